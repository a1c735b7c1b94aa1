"""What shows only on a terminal, and in a pipeline that stays open."""

import os
import pty
import select
import subprocess
from pathlib import Path

import harness
from harness import expect


def on_terminal(*arguments, content=b"a b\n", **variables):
    """What sed shows when its stdout and stderr are a terminal."""
    master, terminal = pty.openpty()
    with harness.scratch() as directory:
        Path(directory, "file").write_bytes(content)
        process = subprocess.Popen(
            ["sed", *arguments], executable=harness.SED, cwd=directory,
            stdin=subprocess.DEVNULL, stdout=terminal, stderr=terminal,
            env=harness.environment(**{"NO_COLOR": "1", **variables}))
        os.close(terminal)
        shown = b""
        try:
            while chunk := os.read(master, 4096):
                shown += chunk
        except OSError:
            pass  # how Linux says that the other side has closed
        os.close(master)
        process.wait()
    return shown.decode(errors="replace").replace("\r\n", "\n")


def test_a_caret_marks_the_fault():
    expect(on_terminal("-e", "p", "-e", "p\n\t/日/k;p"),
           "sed: -e expression #2, char 9: unknown command: `k'\n"
           "   /日/k;p\n"
           "       ^\n")


def test_a_long_line_is_cut_around_the_fault():
    lines = on_terminal("p;" * 100 + "k" + ";\033" * 100).split("\n")
    expect((lines[1].index("k"), lines[1][:5], lines[1][-5:]),
           (lines[2].index("^"), "  ...", "?;..."))


def test_hints():
    for arguments, hint in [
        (["s/x//usr/lib/"], "use another delimiter"),
        (["/usr/lib/d"], "use another delimiter"),
        ([r"s/(a)/\1/"], "only with -E"),
        ([r"/(a)\1/p"], "only with -E"),
        (["-E", r"s/\(a\)/\1/"], "without backslashes"),
        (["-E", "s/a(?=b)//"], "put -R before"),
        (["-i", ".bak", "p", "file"], "without a space: -i.bak"),
        (["-i", "bak", "p", "file"], "without a space: -ibak"),
        (["-i", ".bak", "-e", "", "file"], "without a space: -i.bak"),
        ([":again;:loop;b lop"], "the nearest label is `loop'"),
        (["/a/{w out}"], "runs to the end of the line"),
        (["p\r\np\n"], "end in CR LF"),
        (["1\u00a0p"], "no-break space"),
    ]:
        last = on_terminal(*arguments).split("\n")[-2]
        assert last.startswith("hint: ") and hint in last, (arguments, last)


def test_no_hint_is_made_up():
    for script in "s/a/b/k", "k", "b x", "{p", r"s/a/\1/":
        assert "hint" not in on_terminal(script), script


def test_colour_is_for_terminals():
    diff = ["--diff", "s/b/c/", "file"]
    assert "+a \033[7mc\033[27m" in on_terminal(*diff, NO_COLOR="")
    assert "\033[1;31m^" in on_terminal("k", NO_COLOR="")
    assert "\033" in on_terminal("--color=always", *diff)
    assert "\033" not in on_terminal(*diff)
    assert "\033" not in on_terminal(*diff, NO_COLOR="", TERM="dumb")
    assert "\033" not in on_terminal("--color=never", *diff, NO_COLOR="")


def test_debug_names_the_engines():
    shown = on_terminal("--debug", "-nEe", "s/ab//;s/[0-9]+$//;s/.*x(.)//;s/a|ab//",
                        "-Re", "/a/p")
    expect([line.removeprefix("sed: engine for ") for line in shown.split("\n")[:5]], [
        "/ab/: literal search",
        "/[0-9]+$/: character class search",
        "/.*x(.)/: search for a required literal, then PCRE2 JIT",
        "/a|ab/: search for a required literal, then PCRE2 JIT, keeping the longest match",
        "/a/: PCRE2"])


def test_a_diff_of_utf16_is_readable():
    expect(on_terminal("--text", "--diff", "s/b/ж/", "file", content="a\né b\n".encode("utf-16")),
           "--- file\n+++ file\n@@ -1,2 +1,2 @@\n a\n-é b\n+é ж\n")


def test_a_terminal_cannot_be_edited():
    expect(on_terminal("-i", "p", "/dev/stdout"),
           "sed: couldn't edit /dev/stdout: is a terminal\n")


def test_output_does_not_wait_for_more_input():
    with subprocess.Popen([harness.SED, "s/a/b/"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, bufsize=0,
                          env=harness.environment()) as process:
        for _ in range(3):
            process.stdin.write(b"a\n")
            assert select.select([process.stdout], [], [], 30)[0], "it waits"
            expect(process.stdout.read(100), b"b\n")
