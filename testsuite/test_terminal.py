# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""What shows only on a terminal, and in a pipeline that stays open."""

import select
import subprocess
from pathlib import Path

import harness
from harness import expect
from pseudo_terminal import Terminal


def on_terminal(*arguments, content=b"a b\n", shell=False, columns=0, **variables):
    """What sed shows when its stdout and stderr are a terminal; or a shell command."""
    with Terminal(columns) as terminal, harness.scratch() as directory:
        Path(directory, "file").write_bytes(content)
        process = harness.Process(
            ["sh", "-c", *arguments] if shell else ["sed", *arguments], cwd=directory,
            stdin=subprocess.DEVNULL, stdout=terminal.device, stderr=terminal.device,
            env=harness.environment(**{"NO_COLOR": "1", **variables}))
        shown = terminal.follow(process).decode(errors="replace")
    assert process.returncode >= 0, f"{arguments} died of signal {-process.returncode}: {shown}"
    return shown


def test_a_caret_marks_the_fault():
    expect(on_terminal("-e", "p", "-e", "p\n\t/日/k;p"),
           "sed: -e expression #2, char 9: unknown command: `k'\n"
           "   /日/k;p\n"
           "       ^\n")


def test_a_long_line_is_cut_around_the_fault():
    lines = on_terminal("p;" * 100 + "k" + ";\033" * 100).split("\n")
    expect((lines[1].index("k"), lines[1][:5], lines[1][-5:]),
           (lines[2].index("^"), "  ...", ";?..."))


def test_an_excerpt_fits_the_terminal():
    lines = on_terminal("/日本/p;" * 20 + "k" + ";p" * 50, columns=30).split("\n")
    columns = lines[1].replace("日", "..").replace("本", "..")
    assert 25 < len(columns) < 30 and columns.index("k") == lines[2].index("^"), lines


def test_an_unclosed_bracket_is_pointed_at():
    expect(on_terminal("s/[a]b[c/d/").split("\n")[2], "        ^")


def test_notes_on_why_nothing_matched():
    for script, content, remedy in [
        ("s/b$/c/", b"a b\r\n" * 500, "CR LF"), ("/^a/d", b"\xef\xbb\xbfa\n", "byte-order mark"),
        ("s/a.*z//", b"x\na\xe9z\n", "LC_ALL=C"), (r"s/b\n//", b"a b\n", "join lines with N"),
    ]:
        for command in f"sed '{script}' file >out", f"cat file | sed '{script}' >out":
            shown = on_terminal(command, content=content, shell=True)
            assert shown.startswith("sed: note: nothing matched") and remedy in shown, shown
        expect(harness.run(["sed", script], content).stderr, b"")
        assert remedy.encode() in harness.run(["sed", "--summary", script], content).stderr


def test_no_note_without_a_sure_cause():
    content = b"a b\r\n" * 3000 + b"b\n" + b"a \xff\r\n" * 3000
    for script in "s/b$/c/", "/b$/d", "s/none$//", "s/^none.//", r"N;s/x\ny//", r"s/x\n*y//", "p":
        expect(on_terminal(f"sed '{script}' file >out", content=content, shell=True), "", script)


def test_a_note_on_input_that_is_also_output():
    assert "file is both input and output" in on_terminal("sed p file >file", shell=True)


def test_a_file_emptied_by_n_is_kept():
    lines = on_terminal("mkdir t; TMPDIR=t sed -n -i s/a/b/ file; cat file t/*; ls -l t/*",
                        shell=True).split("\n")
    assert "leaves file empty" in lines[0] and lines[3].startswith("-rw-------"), lines
    expect((lines[1].split()[-1], lines[2]), (lines[3].split()[-1], "a b"))
    expect(on_terminal("-n", "-i", "s/a/b/p", "file"), "")
    assert on_terminal("mkdir t; TMPDIR=t sed -n -i /x/p file; cat t/*",
                       shell=True).endswith("\na b\n")


def test_a_note_on_a_replaced_link():
    assert "--follow-symlinks" in on_terminal("ln -s file link; sed -i p link", shell=True)
    expect(on_terminal("ln -s file link; sed -i --follow-symlinks p link", shell=True), "")


def test_a_script_whose_lines_end_in_cr():
    for script, start in (b"# all\rd\r", "sed: note: file: "), (b"p\rp\r", "hint: "):
        last = on_terminal("-f", "file", content=script).split("\n")[-2]
        assert last.startswith(start) and "end in CR alone" in last, last


def test_hints():
    for arguments, hint in [
        (["s/x//usr/lib/"], "use another delimiter"),
        (["/usr/lib/d"], "use another delimiter"),
        ([r"s/(a)/\1/"], "only with -E"),
        ([r"/(a)\1/p"], "only with -E"),
        (["-E", r"s/\(a\)/\1/"], "without backslashes"),
        (["-E", "s/a(?=b)//"], "put -R before"),
        (["-i", "~", "p", "file"], "without a space: -i~"),
        (["-i", "bak", "p", "file"], "without a space: -ibak"),
        (["-e", "", "-i", ".bak", "file"], "without a space: -i.bak"),
        (["s/a/b"], "the closing / is missing"),
        (["y,a,b"], "the closing , is missing"),
        (["s§a§b"], "the closing § is missing"),
        (["s§a§b\nc§"], "a newline ends the command"),
        (["s/a/b/\ns/c/d\ns/e/f/"], "the closing / is missing"),
        (["s/a/one\ntwo/g"], "a newline ends the command"),
        (["file", "s/a/b/"], "the script comes first"),
        (["-i", "file"], "the name of a file"),
        (["-n", "/a/"], "needs a command"),
        (["1,3;p"], "needs a command"),
        (["1-3p"], "with a comma"),
        (["0p"], "counted from 1"),
        (["%s/a/b/"], "leave out the %"),
        (["\u2013n", "p", "file"], "long dash"),
        (["s/[a/b/"], "never closed"),
        (["-l", "s/a/b/"], "use -u"),
        (["-l", "s/a/b/", "file"], "use -u"),
        (["-ri", "s/a/b/", "."], "use --recursive"),
        (["--diff", "s/a/b/", "./"], "use --recursive"),
        (["-R", "s/a/b/", "file", "."], "use --recursive"),
        (["--dry-run", "p"], "--diff"),
        (["-nP", "p"], "-R is for"),
        (["-iE", r"s/(a)/\1/", "file"], "write -i -E"),
        ([":again;:loop;b lop"], "the nearest label is `loop'"),
        (["/a/{w out}"], "runs to the end of the line"),
        (["p\r\np\n"], "end in CR LF"),
        (["1\u00a0p"], "no-break space"),
    ]:
        last = on_terminal(*arguments).rstrip("\n").split("\n")[-1]
        assert last.startswith("hint: ") and hint in last, (arguments, last)


def test_a_mistyped_option_does_not_scroll_away():
    expect(on_terminal("--inplce", "p").split("\n")[1:], ["hint: sed --help lists the options", ""])
    assert b"-i[SUFFIX]" in harness.run(["sed", "--inplce", "p"]).stderr


def test_ranges_that_a_collating_locale_refuses():
    harness.need("en_US.UTF-8", "libc-regex")
    for script in "s/[A-z]//", r"s/[\x80-\xff]//":
        assert "hint: the locale refuses" in on_terminal(script, LC_ALL="en_US.UTF-8"), script
    assert "hint: the locale refuses" in on_terminal("s/[а-я]//", LC_ALL="C.UTF-8")


def test_no_hint_is_made_up():
    for script in "s/a/b/k", "k", "b x", "{p", r"s/a/\1/", "s/a/b/k;s/c/d/", "s/[z-a]//", "s/a":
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
    shown = on_terminal("--debug", "-nEe", "s/ab//;s/[0-9]+$//;s/.*x(.)//;s/a|ab//;s/<[^>]*>//g",
                        "-Re", "/(?=a)bc/p")
    expect([line.removeprefix("sed: engine for ") for line in shown.split("\n")[:6]], [
        "/ab/: literal search",
        "/[0-9]+$/: character class search",
        "/.*x(.)/: search for a required literal, then backtracker",
        "/a|ab/: search for a required literal, then backtracker",
        "/<[^>]*>/: chain of character classes, or for a short text backtracker",
        "/(?=a)bc/: search for a required literal, then PCRE2"])


def test_a_diff_of_utf16_is_readable():
    expect(on_terminal("--text", "--diff", "s/b/ж/", "file", content="a\né b\n".encode("utf-16")),
           "--- file\n+++ file\n@@ -1,2 +1,2 @@\n a\n-é b\n+é ж\n")


def test_a_terminal_cannot_be_edited():
    expect(on_terminal("-i", "p", "/dev/stdout"),
           "sed: couldn't edit /dev/stdout: is a terminal\n")


def test_output_does_not_wait_for_more_input():
    with harness.Process([harness.SED, "s/a/b/"], stdin=subprocess.PIPE,
                         stdout=subprocess.PIPE, bufsize=0,
                         env=harness.environment()) as process:
        for _ in range(3):
            process.stdin.write(b"a\n")
            assert select.select([process.stdout], [], [], 30)[0], "it waits"
            expect(process.stdout.read(100), b"b\n")
