# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""--confirm and the line of progress, through a pseudo-terminal."""

import itertools
import re
import signal
from pathlib import Path

import harness
from harness import expect
from pseudo_terminal import Terminal

PROMPT = b",q,?]? "


def text(*words):
    """Each word is far enough from the next for a hunk of its own."""
    return b"".join(word.encode() + b"\n" + b"-\n" * 7 for word in words)


OLD = text("old", "old", "old")


def converse(answers, files, *arguments):
    """An answer may be a function of the process and the directory, which returns it."""
    answers = list(answers)

    def next_answer():
        answer = answers.pop(0)
        return (answer(process, Path(directory)) if callable(answer) else answer) + "\n"

    with Terminal() as terminal, harness.scratch() as directory:
        for name, content in files.items():
            Path(directory, name).write_bytes(content)
        process = harness.Process(["sed", *arguments, *files], executable=harness.SED,
                                  cwd=directory, stdin=terminal.device, stdout=terminal.device,
                                  stderr=terminal.device, env=harness.environment(NO_COLOR="1"))
        shown = terminal.follow(process, PROMPT, next_answer)
        expect(answers, [], "questions that were not asked")
        return process.returncode, shown, harness.snapshot(directory)


def confirm(answers, files, *options):
    return converse(answers, files, "-i", "--confirm", *options, "s/old/new/")


def test_each_answer():
    status, shown, files = confirm(["y", "what", "n", "y", "n", "a", "y", "d", "d", "y", "q"],
                                   dict.fromkeys("abcdef", OLD), "--summary")
    expect((status, files), (0, {"a": text("new", "old", "new"), "b": text("old", "new", "new"),
                                 "c": text("new", "old", "old"), "d": OLD,
                                 "e": text("new", "old", "old"), "f": OLD}))
    assert shown.startswith(b"--- a\n+++ a\n@@ -1,4 +1,4 @@\n-old\n+new\n -\n"), shown
    assert b"q - stop" in shown and b"@@ -6,7 +6,7 @@" in shown and b"a: 2 of 3 hunks" in shown


def test_answers_in_words_and_capitals():
    _, shown, files = confirm(["Y", "No", "yesterday", "s", " YES ", "quit"], {"a": OLD, "b": OLD})
    expect(files, {"a": text("new", "old", "new"), "b": OLD})
    expect(shown.count(b"q - stop"), 2)


def test_all_the_remaining_files():
    _, _, files = confirm("n!", dict.fromkeys("abc", OLD))
    expect(files, {"a": text("old", "new", "new"), **dict.fromkeys("bc", text(*["new"] * 3))})


def test_a_hunk_is_split_into_its_lines():
    _, shown, files = confirm("synyy", {"f": text("old 1\nold 2\nold 3", "old")}, "--summary")
    expect(files["f"], text("new 1\nold 2\nnew 3", "new"))
    expect(re.findall(rb"\((\d/\d)\) Make this change \[y,n,(s?)", shown),
           [(b"1/2", b"s"), (b"1/4", b""), (b"2/4", b""), (b"3/4", b""), (b"4/4", b"")])
    assert b"@@ -1,5 +1,5 @@\n new 1\n-old 2\n+new 2\n old 3\n" in shown, shown
    assert shown.count(b"--- f") == 1 and b"f: 3 of 4 hunks" in shown, shown


def test_every_choice_among_split_lines():
    parts = [(b"gone\n", b""), (b"one old\n-\n", b"one new\n-\n"), (b"", b"added\n")]
    for choice in itertools.product([0, 1], repeat=len(parts)):
        _, _, files = confirm(["s", *("ny"[side] for side in choice)],
                              {"f": b"".join(old for old, _ in parts)},
                              "-e", "/gone/d;$a added", "-e")
        expect(files["f"], b"".join(part[side] for part, side in zip(parts, choice)))


def test_a_changed_line_is_not_matched_with_its_neighbour():
    for options in [], ["-e", "/none/d", "-e"], ["-z", "-e", "s/old/new/g", "-e"]:
        expect(confirm("syn", {"f": b"old\nnew\nold\n"}, *options)[2]["f"], b"new\nnew\nold\n")
        expect(confirm("yn", {"f": b"old\n" + b"new\n" * 8 + b"old\n"}, *options)[2]["f"],
               b"new\n" * 9 + b"old\n")
    _, _, files = confirm("ysny", {"f": text("gone") + b"old\nnew\nold\n"}, "-e", "/gone/d", "-e")
    expect(files["f"], b"-\n" * 7 + b"old\nnew\nnew\n")
    _, _, files = converse("synn", {"f": b"a\nxa\nxxa\n"}, "-i", "--confirm", "s/^/x/")
    expect(files["f"], b"xa\nxa\nxxa\n")


def test_a_changed_line_keeps_its_place_before_an_added_one():
    _, _, files = confirm("synn", {"f": b"old\nnew\nold\n"}, "-e", "$a end", "-e")
    expect(files["f"], b"new\nnew\nold\n")


def test_lines_that_only_shift_are_not_offered():
    _, _, files = converse("yn", {"f": b"".join(b"%d\n" % n for n in range(20))},
                           "-i", "--confirm", "1d;$a end")
    expect(files["f"], b"".join(b"%d\n" % n for n in range(1, 20)))


def test_a_line_that_becomes_several_is_one_question():
    old = ["a,b\n", "b\n", "c,d,e\n", "gone\n", "-,-\n"]
    for script, made in (r"s/,/\n/g", lambda line: line.replace(",", "\n")), (
            "/,/c x\\\ny", lambda line: "x\ny\n" if "," in line else line):
        for answers in "ynyn", "nyny", "ynny":
            accepted = [answer == "y" for answer in answers[0] + "n" + answers[1:]]
            for options in ["-i"], ["-I", ""]:
                _, _, files = converse("s" + answers, {"e": b"-\n", "f": "".join(old).encode()},
                                       *options, "--confirm", "/gone/d;" + script)
                expect(files["f"].decode(), "".join(
                    made(line).replace("gone\n", "") if is_made else line
                    for line, is_made in zip(old, accepted)), (script, answers))


def test_lines_of_unknown_origin_stay_together():
    for options in ["-z", "-e"], ["-e", "$!N", "-e"]:
        _, shown, files = converse("sy", {"f": b"a,k,b\nk\n"}, "-i", "--confirm", *options,
                                   r"s/,/\n/g")
        expect((files["f"], b"y,n,s" in shown), (b"a\nk\nb\nk\n", False), options)


def test_text_that_takes_the_place_of_lines_stays_with_them():
    for script in "2,4c X", "2,4{4a X\nd}", "2,4{2i X\nd}":
        for answers, result in ("syn", b"1\nX\n5\nold\n"), ("sny", b"1\n2\n3\n4\n5\nnew\n"):
            _, _, files = confirm(answers, {"f": b"1\n2\n3\n4\n5\nold\n"}, "-e", script, "-e")
            expect(files["f"], result, script)


def test_a_split_never_joins_lines():
    for answers, result in ("syn", b"new\nold"), ("sny", b"old\nnew\nadded\n"):
        expect(confirm(answers, {"f": b"old\nold"}, "-e", "$a added", "-e")[2]["f"], result)


def test_a_split_keeps_the_byte_order_mark_first():
    for answers, result in ("syn", "top\nthe old one\n"), ("sny", "the new one\n"):
        _, _, files = confirm(answers, {"f": "the old one\n".encode("utf-8-sig")},
                              "--text", "-e", "1i top", "-e")
        expect(files["f"], result.encode("utf-8-sig"))


def idle_commands(answers, files, *arguments):
    """The numbers of the expressions that --must-change=each names."""
    status, shown, _ = converse(answers, files, "--confirm", "--must-change=each", *arguments)
    idle = [int(number) for number in re.findall(rb"#(\d):.*replaced nothing", shown)]
    expect(status, 3 if idle else 0, shown)
    return idle


def test_a_declined_replacement_is_not_made():
    two = ["-e", "s/old/new/", "-e", "s/far/near/"]
    apart = text("old", "far", "old") + b"-\n" * 5000
    for answers, idle in ("d", [1, 2]), ("yny", [2]), ("nyn", [1]), ("nyy", []), ("yq", [2]):
        expect(idle_commands(answers, {"f": apart}, "-i", *two), idle, answers)
    expect(idle_commands("sny", {"f": b"old\nfar\n"}, "-i", *two), [1])
    expect(idle_commands("n", {"f": b"old\n"}, "-i", "-z", *two), [1, 2])
    for options in ["-i"], ["-I", ""]:
        expect(idle_commands("dnyn", {"a": apart, "b": apart}, *options, *two), [1], options)


def test_a_declined_replacement_that_adds_or_removes_lines():
    for script in r"s/far/&\nmore/", r"s/far/more\n&/", r"/far/{N;s/far\n//}", "s/far//;s/old//2":
        arguments = ["-i", "-e", "s/old/new/", "-e", script]
        never = [2] * script.endswith("2")
        expect(idle_commands("yn", {"f": text("old", "far")}, *arguments), [2, *never], script)
        expect(idle_commands("ny", {"f": text("old", "far")}, *arguments), [1, *never], script)
    expect(idle_commands("", {"f": OLD}, "-i", "s/old/old/"), [])


def test_lines_that_come_and_go():
    _, _, files = converse("nyy", {"f": text("gone", "twice", "gone") + b"twice"},
                           "-i", "--confirm", "/gone/d;/twice/{$!p}")
    expect(files["f"], text("gone", "twice\ntwice") + b"-\n" * 7 + b"twice")


def test_utf16():
    def saved(content):
        return b"\xff\xfe" + content.decode().replace("\n", "\r\n").encode("utf-16-le")

    _, shown, files = confirm("nyn", {"f": saved(OLD)}, "--text")
    expect(files["f"], saved(text("old", "new", "old")))
    assert b"\n+new" in shown


def test_an_interrupt_leaves_the_file():
    def interrupt(process, _):
        process.send_signal(signal.SIGINT)
        process.wait()
        return ""

    status, _, files = confirm(["a", "y", interrupt], {"a": OLD, "b": OLD})
    expect((status, files), (-signal.SIGINT, {"a": OLD.replace(b"old", b"new"), "b": OLD}))


def test_a_file_that_changes_meanwhile_is_not_overwritten():
    def meddle(_, directory):
        (directory / "a").write_bytes(b"somebody's work\n")
        return "a"

    status, shown, files = confirm([meddle, "a"], {"a": OLD, "b": OLD})
    expect((status, files), (4, {"a": b"somebody's work\n", "b": OLD.replace(b"old", b"new")}))
    assert b"couldn't edit a: it changed while" in shown


def test_control_characters_do_not_reach_the_terminal():
    content = "old \033[2J \x9b \r\0 é\n".encode() + b"\x9b\n"
    _, shown, files = confirm("y", {"\033c\x9b": content}, "--summary")
    assert all(letter.isprintable() or letter == "\n" for letter in shown.decode()), shown
    expect(list(files.values()), [content.replace(b"old", b"new")])


def test_a_long_line_is_shown_around_its_changes():
    filler = "é, " * 1000
    content = f"{filler}\n{filler}old {filler}old {'x' * 3000}old{'y' * 3000}\n".encode()
    _, shown, files = converse("y", {"f": content}, "-i", "--confirm", "s/old/new/g")
    expect((shown.count(b"old"), shown.count(b"new"), shown.decode().count(" bytes ...]")),
           (3, 3, 9), shown)
    assert len(shown) < 1200, shown
    expect(files["f"], content.replace(b"old", b"new"))


def test_a_document_is_shown_without_cr():
    assert b"\n-old\n+new\n x\n" in confirm("y", {"f": b"old\r\nx\r\n"}, "--text")[1]
    assert b"\n-old\\r\n+new\\r\n" in confirm("y", {"f": b"old\r\nx\r\n"})[1]
    assert b"\n-a\n+a\\r\n" in confirm("y", {"f": b"a\n"}, "--text", "-e", r"s/a/&\r/", "-e")[1]


def test_progress_is_shown_and_cleared():
    _, shown, _ = converse([], {"a": b"slow\n", "b": b"\n"}, "-i", "/slow/e sleep 1.2")
    assert b"at file " in shown and shown.endswith(b"\r\033[K"), shown
