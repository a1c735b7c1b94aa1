# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""The suite comes to an end, with the same result however it was started."""

import os
import re
import sys

import harness
from harness import expect


def test_children_get_the_signals_that_a_background_job_ignores():
    program = """import harness
harness.prepare()
for name in "HUP", "INT", "TERM":
    print(harness.run(["sh", "-c", f"kill -{name} $$"]).returncode)"""
    result = harness.run_to_end(["sh", "-c", 'trap "" HUP TERM; "$@" & wait', "-", sys.executable,
                                 "-B", "-c", program], cwd=harness.SUITE,
                                env={**os.environ, "FRESHET_BUILD": str(harness.BUILD),
                                     "FRESHET_LOCALES": str(harness.LOCALE_PATH.resolve())})
    expect((result.stdout, result.stderr), (b"-1\n-2\n-15\n", b""))


def test_a_child_that_never_ends_is_killed_with_its_descendants():
    for command in "sleep 1000 | cat", "sleep 1000 &":
        expect(harness.run(["sh", "-c", command], timeout=0.2).returncode, None, command)


def test_a_descendant_that_has_left_the_group_is_not_waited_for():
    harness.need("setsid")
    with harness.scratch() as directory:
        # It ends once the directory has gone, which is after run has returned.
        command = ["setsid", "-w", "sh", "-c", 'while [ -d "$0" ]; do sleep 1; done', directory]
        expect(harness.run(command, timeout=0.2).returncode, None)


def test_children_end_with_the_runner():
    program = """import harness, os
harness.end_children_with_us()
harness.Process(["sleep", "1000"])
os.kill(os.getpid(), 15)"""
    # Were the child to live on, it would keep the pipes open until the time is up.
    result = harness.run_to_end([sys.executable, "-B", "-c", program], cwd=harness.SUITE)
    expect(result.returncode, -15)


def test_every_child_has_a_time_limit():
    unlimited = re.compile(r"subprocess\.(Popen|run|call|check_\w+)\(|os\.(system|popen)\(")
    expect([path.name for path in harness.SUITE.glob("test_*.py")
            if unlimited.search(path.read_text(encoding="utf-8"))], [])
