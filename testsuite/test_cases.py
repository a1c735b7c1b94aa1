# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""The transcripts in cases/; doc/architecture.md describes their format.

Every case runs under each tuning. Those in cases/gnu/ also run under GNU sed,
which keeps their expected values honest.

To fill in what the commands of a file print (then read it!):
    python3 testsuite/test_cases.py FILE...
"""

import codecs
import os
import re
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

import harness

FIXTURES = {"three": b"1\n2\n3\n", "unended": b"4\n5", "empty": b""}
LONG_INPUT = re.compile(r"\bseq \d{5}")
LATE_ADDRESS = re.compile(r"sed (-n )?'\d{5}")
# Keeps about the first and the last thousand lines. Their number stays the same modulo 12, so that
# an odd last line, or a last group that is short, is still one.
SHORT_SEQ = """seq() {
    local count=$(command seq "$@" | wc -l)
    command seq "$@" | head -n 996
    command seq "$@" | tail -n +997 | tail -n $((996 + count % 12))
}
"""


@dataclass
class Step:
    command: str
    expected: list = field(default_factory=list)


@dataclass
class Case:
    name: str
    notes: list = field(default_factory=list)
    steps: list = field(default_factory=list)

    def words_after(self, directive):
        return [word for note in self.notes if note.startswith(directive)
                for word in note.split()[1:]]


def parse(path):
    cases = []
    for line in path.read_text(encoding="utf-8").split("\n"):
        if line.startswith("## "):
            cases.append(Case(line[3:]))
        elif line.startswith(("#", "@")):
            cases[-1].notes.append(line)
        elif line.startswith("$ "):
            cases[-1].steps.append(Step(line[2:]))
        elif line.startswith(">"):
            cases[-1].steps[-1].command += "\n" + line[2:]
        elif line:
            cases[-1].steps[-1].expected.append(line)
    return cases


def transcribe(mark, data):
    """Plain lines follow the mark and a space; others, the mark and a ~."""
    *lines, rest = data.split(b"\n")
    for line in [line + b"\n" for line in lines] + [rest] * bool(rest):
        text = line[:-1].decode(errors="surrogateescape")
        if line.endswith(b"\n") and text.isprintable() and text[-1:] != " ":
            yield f"{mark} {text}".rstrip()
        else:
            yield f"{mark}~ {codecs.escape_encode(line)[0].decode()}"


def play(case, sed=None, tuning=""):
    """Yield each step with what it did; `sed` may stand in for ours."""
    harness.need(*case.words_after("@needs"))
    with harness.scratch() as directory, harness.scratch() as programs:
        for name, content in FIXTURES.items():
            Path(directory, name).write_bytes(content)
        if sed:
            Path(programs, "sed").symlink_to(sed)
        path = f"{programs}:{harness.BIN}:{os.environ['PATH']}"
        for step in case.steps:
            result = harness.run(["bash", "-c", step.command], cwd=directory,
                                 PATH=path, FRESHET_TUNING=tuning)
            yield step, [*transcribe("|", result.stdout),
                         *transcribe("!", result.stderr),
                         *[f"? {result.returncode}"] * (result.returncode != 0)]


def check_paths(case):
    """Each step has to take the fast paths that its case names."""
    for step, transcript in play(case, tuning="count"):
        counts, _ = harness.take_paths("".join(f"{line}\n" for line in transcript).encode())
        for path in case.words_after("@takes"):
            assert counts[path], f"the path '{path}' was not taken\n  $ {step.command}"


def check_shortened(case, tunings):
    """With less input, the case has to give what it gives under the tuning "plain"."""
    short = replace(case, steps=[Step(SHORT_SEQ + step.command) for step in case.steps])
    plain = list(play(short, tuning="plain"))
    for tuning in tunings:
        for (step, transcript), (_, expected) in zip(play(short, tuning=tuning), plain):
            harness.expect(transcript, expected, f"under tuning '{tuning}'\n  $ {step.command}")


def check(case, is_gnu):
    tunings = [""] if "@untuned" in case.notes else harness.TUNINGS
    # Blocks and pieces of a few bytes cost system calls for every line, and cross the same
    # boundaries each time. So a long input gets those at its ends, and the usual ones throughout.
    commands = "\n".join(step.command for step in case.steps)
    if len(tunings) > 1 and LONG_INPUT.search(commands) and not LATE_ADDRESS.search(commands):
        check_shortened(case, [tuning for tuning in tunings if "tiny" in tuning])
        tunings = [tuning.replace("tiny,", "").replace("parallel", "threads") for tuning in tunings]
    runs = [(None, tuning) for tuning in tunings]
    if is_gnu and harness.other_program("sed", harness.GNU_VERSION):
        runs.append((harness.gnu_sed(), ""))
    assert any(step.expected for step in case.steps), "it expects nothing"
    if case.words_after("@takes"):
        check_paths(case)
    for sed, tuning in runs:
        for step, transcript in play(case, sed, tuning):
            under = "GNU sed" if sed else f"tuning '{tuning}'"
            harness.expect(transcript, step.expected,
                           f"under {under}\n  $ {step.command}")


def all_files():
    return sorted(harness.SUITE.glob("cases/*/*.txt"))


def tests():
    for path in all_files():
        for case in parse(path):
            yield (f"{path.parent.name}/{path.stem}: {case.name}",
                   lambda case=case, is_gnu=path.parent.name == "gnu":
                   check(case, is_gnu))


def record(path):
    sed = harness.gnu_sed() if path.parent.name == "gnu" else None
    blocks = []
    for case in parse(path):
        lines = [f"## {case.name}", *case.notes]
        for step, transcript in play(case, sed):
            first, *others = step.command.split("\n")
            lines += [f"$ {first}", *(f"> {line}".rstrip() for line in others),
                      *transcript]
        blocks.append("\n".join(lines) + "\n")
    path.write_text("\n".join(blocks), encoding="utf-8")


if __name__ == "__main__":
    harness.prepare()
    for argument in sys.argv[1:]:
        record(Path(argument).resolve())
