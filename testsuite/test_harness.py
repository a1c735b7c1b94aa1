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
    result = harness.complete(["sh", "-c", 'trap "" HUP TERM; "$@" & wait', "-", sys.executable,
                               "-B", "-c", program], cwd=harness.SUITE,
                              env={**os.environ, "FRESHET_BUILD": str(harness.BUILD),
                                   "FRESHET_LOCALES": str(harness.LOCALE_PATH.resolve())})
    expect((result.stdout, result.stderr), (b"-1\n-2\n-15\n", b""))


def test_a_child_that_never_ends_is_killed_with_its_own():
    for command in "sleep 1000 | cat", "sleep 1000 &":
        expect(harness.run(["sh", "-c", command], timeout=0.2).returncode, None, command)


def test_every_child_has_a_time_limit():
    unlimited = re.compile(r"subprocess\.(Popen|run|call|check_\w+)\(|os\.(system|popen)\(")
    expect([path.name for path in harness.SUITE.glob("test_*.py")
            if unlimited.search(path.read_text(encoding="utf-8"))], [])
