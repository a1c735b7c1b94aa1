# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Generated scripts give the same result here as under GNU sed 4.9.

To run at length:  python3 testsuite/test_differential.py FIRST_SEED COUNT
"""

import random
import re
import shlex
import sys
from pathlib import Path

import harness
from generate import Generator, is_harmless

# Scripts that meet one of the differences in doc/compatibility.md.
DELIBERATE = re.compile(
    r"(\*|\\[+?}])\*"  # a**
    r"|(^|[^\\])L"  # the L command
    r"|\A[^\n]*\r\n([^\n]*\r\n)*[^\n]*\Z"  # CR LF on every line
)


def outcome(program, job, tuning="", arguments=None, seconds=60):
    """Status, output, first diagnostic and files; None if it takes more processor time."""
    with harness.scratch() as directory:
        for name, content in job.files.items():
            Path(directory, name).write_bytes(content)
        # Output goes to a file, where a script that loops is cut short.
        result = harness.run(
            ["/bin/bash", "-c", f'ulimit -f 2000 -t {seconds}; exec -a sed "$@" >>stdout',
             "-", program, *(arguments or job.arguments())],
            job.stdin, directory, PATH="/nonexistent", FRESHET_TUNING=tuning, **job.variables)
        if result.returncode is None or result.returncode < 0:
            return None
        return result.returncode, result.stderr.split(b"\n")[0], harness.snapshot(directory)


def reference(program, job):
    """The outcome to compare with. A script that takes a second on so few lines is looping."""
    return outcome(program, job, seconds=1)


def is_comparable(job):
    script = job.script()
    if not is_harmless(job) or DELIBERATE.search(script):
        return False
    # GNU sed stops converting case at a NUL, and spoils high bytes in C.
    if re.search(r"\\[ULul]", script) and (
            "-z" in job.options or re.search(r"\\[cdox][^26]|é", script)):
        return False
    # Running e overwrites a byte of the command that GNU sed then shows.
    if "--debug" in job.options and re.search("e.", script):
        return False
    # Opened a second time, stdout holds whichever was flushed last.
    strict = "--posix" in job.options or "POSIXLY_CORRECT" in job.variables
    return not (strict and "/dev/std" in script)


def compare(seed):
    job = Generator(random.Random(seed)).job(broken=seed % 2 == 1)
    if not harness.has_locale(job.variables["LC_ALL"]):
        job.variables["LC_ALL"] = "C.UTF-8"
    expected = is_comparable(job) and reference(harness.gnu_sed(), job)
    if expected and b"not a single-byte character" in expected[1]:
        return False  # such a delimiter works here
    for tuning in harness.TUNINGS if expected else []:
        harness.expect(outcome(harness.SED, job, tuning), expected,
                       f"seed {seed}, tuning '{tuning}', {job.variables}: "
                       f"sed {shlex.join(job.arguments())}"
                       + job.from_file * f"\n  script {job.script()!r}")
    return bool(expected)


def tests():
    def batch(first):
        compared = sum(compare(seed) for seed in range(first, first + 50))
        assert compared > 25, "too few scripts were comparable"

    for first in range(0, 400, 50):
        yield f"seeds from {first}", lambda first=first: batch(first)


if __name__ == "__main__":
    harness.run_seeds(compare, sys.argv[1:])
