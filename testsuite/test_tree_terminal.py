# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""What an edit or a preview of a tree says on a terminal."""

import subprocess

import harness
from harness import expect
from pseudo_terminal import Terminal


def shown(command, files, **variables):
    """What a shell command shows, which has to be the same with threads and without."""
    results = set()
    for tuning in {"FRESHET_JOBS": "1"}, {"FRESHET_JOBS": "3", "FRESHET_TUNING": "threads"}:
        with Terminal() as terminal, harness.scratch() as directory:
            harness.write_files(directory, files)
            process = harness.Process(
                ["bash", "-c", command], cwd=directory, stdin=subprocess.DEVNULL,
                stdout=terminal.device, stderr=terminal.device,
                env=harness.environment(**{"NO_COLOR": "1", **tuning, **variables}))
            results.add(terminal.follow(process).decode())
    expect(len(results), 1, results)
    return results.pop()


def copies(count, prefix, content):
    return {f"{prefix}{number}": content for number in range(count)}


def test_a_glob_that_took_no_file_is_noted():
    expect(shown("sed -i --recursive --include='*.c' --include='a.*' --include='*.cc' s/a/b/",
                 {"a.c": b"a\n"}), "sed: note: --include=*.cc took no file\n")


def test_a_diff_shows_control_characters():
    files = {"a\u009b": b"old\r\033[2K\r\n\tsame\a\r\n"}
    heading = '--- "a\\302\\233"\n+++ "a\\302\\233"\n@@ -1,2 +1,2 @@\n'
    expect(shown("sed --diff --recursive s/old/new/", files),
           heading + "-old\\r\\x1b[2K\\r\n+new\\r\\x1b[2K\\r\n \tsame\\a\\r\n")
    expect(shown("sed --diff --recursive --text s/old/new/", files),
           heading + "-old\\r\\x1b[2K\n+new\\r\\x1b[2K\n \tsame\\a\n")
    assert "+new\r\033[2K" in shown("sed --diff --recursive s/old/new/ | cat", files)


def test_no_progress_is_shown_beside_a_pager():
    # The script itself takes longer than the line waits.
    expect(shown("sed -i '/slow/e sleep 1.2' a b | cat", {"a": b"slow\n", "b": b"\n"}), "")


def test_files_that_miss_for_cr_lf_are_counted():
    files = {**copies(20, "crlf", b"x\r\n" * 3000 + b"old\r\n"), **copies(20, "lf", b"old\n"),
             **copies(3, "elsewhere", b"old one\r\n"), "mixed": b"old\r\nold\n"}
    note = "sed: note: nothing matched in 20 files, because their lines end in CR LF; use --text\n"
    for arguments in ("-i --recursive 's/old$/new/'", "-i --recursive -R 's/[l-o]{2}d\\z//'",
                      "-i 's/old$/new/' *", "-i --recursive 's/old$//' crlf*",
                      "'/old$/d' * >/dev/null"):
        expect(shown(f"sed {arguments}", files), note, arguments)
    for arguments in "--text 's/old$/new/'", r"'s/old\r\?$/new/'", "'s/none$//'", "s/old/new/":
        expect(shown(f"sed -i --recursive {arguments}", files), "", arguments)
    expect(shown("sed -i --recursive 's/old$//'", {"a": b"old\r\n"}),
           "sed: note: nothing matched, because the lines end in CR LF; "
           "use --text, or write \\r$\n")


def test_lines_dropped_from_many_files_are_noted():
    files = {**copies(20, "long", b"x\n" * 5 + b"old " * 50 + b"\n"), "short": b"x\nold\n"}
    note = ("sed: note: -n with -i has dropped most lines of 20 files; "
            "without -n, the lines that are not printed stay\n")
    for arguments in "--recursive s/old/new/p", "--copy /old/p *":
        expect(shown(f"sed -n -i {arguments}", files), note, arguments)
    expect(shown("sed -n -i --summary /old/p * 2>&1 | grep note", files), note)
    for command in ("sed -n -i /old/p long0 long1", "sed -n -i '$!p' *", "sed -i /x/d *",
                    "sed -n -i /old/p * 2>&1 | cat", "sed -n -i --diff /old/p * >/dev/null"):
        expect(shown(command, files), "", command)
