# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""A script translated by s2p does what it does under our sed.

To run at length:  python3 testsuite/test_s2p.py FIRST_SEED COUNT
"""

import random
import re
import shutil
import sys
from pathlib import Path

import harness
import test_cases
from generate import Generator
from test_differential import outcome, reference
from test_properties import paragraphs

S2P = str(harness.BIN / "s2p")
REFUSED = {"-u", "-i", "--debug"}

# Stands in for sed in a case: translates the script, and runs the program.
# Where s2p declines or warns, it hands over to the real sed.
STAND_IN = """#!/bin/bash
options=() files=() script=
for word; do
  case $script:$word in
    next:*) options+=("$word"); script=seen ;;
    *:-e | *:-f) options+=("$word"); script=next ;;
    *:-?*) options+=("$word") ;;
    :*) options+=("$word"); script=seen ;;
    *) files+=("$word") ;;
  esac
done
if program=$(s2p "${options[@]}" 2>&1) && [[ $program == '#!'* ]]; then
  echo >>"$(readlink "$0").used"
  exec perl <(printf '%s\\n' "$program") "${files[@]}"
fi
exec -a sed REAL_SED "$@"
"""


def compare(seed):
    job = Generator(random.Random(seed)).job()
    job.options = [option for option in job.options if option not in REFUSED]
    job.variables = {"LC_ALL": job.variables["LC_ALL"].replace("en_US", "C")}
    job.pieces, job.from_file = [job.script()], False
    translation = harness.run([S2P, *job.options, job.script()], **job.variables)
    # The listed differences: a warning was given, gnulib errs with this regex,
    # or a command's result decides whether the last line ends.
    if translation.stderr or re.search(r"\\[1B`']|[$^]\\?[)|]|/e", job.script()):
        return False
    job.files["program"] = translation.stdout
    expected = reference(harness.SED, job)
    if expected:
        actual = outcome(shutil.which("perl"), job, "", ["program", *job.operands])
        harness.expect((actual[0], bool(actual[1]), actual[2]),
                       (expected[0], bool(expected[1]), expected[2]),
                       f"seed {seed}: {job.arguments()} {actual[1]}")
    return bool(expected)


def generated(first):
    harness.need("perl")
    compared = sum(compare(seed) for seed in range(first, first + 100))
    assert compared > 20, "too few scripts were comparable"


def cases_of(name):
    harness.need("perl")
    with harness.scratch() as directory:
        stand_in = Path(directory, "sed")
        harness.write_program(stand_in, STAND_IN.replace("REAL_SED", harness.SED).encode())
        for case in test_cases.parse(harness.SUITE / "cases" / f"{name}.txt"):
            # A program's messages start with its own name.
            if not any(line[0] == "!" for step in case.steps for line in step.expected):
                for step, transcript in test_cases.play(case, stand_in):
                    harness.expect(transcript, step.expected, step.command)
        assert Path(directory, "sed.used").exists()


def test_l_fills_alike():
    harness.need("perl")
    for seed in range(30):
        rng = random.Random(seed)
        script = f"H;$!d;x;s/.//;L {rng.randint(0, 70)}"
        text = paragraphs(rng).replace(b"an", "日é".encode())
        program = harness.run([S2P, "-n", script]).stdout
        harness.expect(harness.run(["perl", "-e", program], text).stdout,
                       harness.run([harness.SED, "-n", script], text).stdout,
                       f"seed {seed}")


def tests():
    for first in 0, 100, 200:
        yield f"seeds from {first}", lambda first=first: generated(first)
    for name in ("gnu/addresses", "gnu/commands", "gnu/regex", "gnu/substitute",
                 "gnu/syntax", "freshet/perl"):
        yield f"the cases of {name}", lambda name=name: cases_of(name)


if __name__ == "__main__":
    harness.run_seeds(compare, sys.argv[1:])
