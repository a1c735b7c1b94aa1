# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Run the test suite, or the tests whose names contain one of the arguments.

Each module test_*.py has functions named test_*, or a function tests() that
yields names and functions.
"""

import importlib
import os
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

import harness


def collect():
    for path in sorted(harness.SUITE.glob("test_*.py")):
        module = importlib.import_module(path.stem)
        topic = path.stem.removeprefix("test_")
        for name, function in vars(module).items():
            if name.startswith("test_") and callable(function):
                yield f"{topic}: {name[5:].replace('_', ' ')}", function
        for name, function in getattr(module, "tests", list)():
            yield f"{topic}: {name}", function


def attempt(test):
    name, function = test
    try:
        function()
    except harness.Skip as reason:
        return "skipped", f"SKIP {name}: {reason}"
    except AssertionError as error:
        return "failed", f"FAIL {name}: {str(error) or traceback.format_exc()}"
    except Exception:
        return "failed", f"FAIL {name}: {traceback.format_exc()}"
    return "passed", None


def main(filters):
    harness.end_children_with_us()
    harness.prepare()
    chosen = [test for test in collect()
              if not filters or any(text in test[0] for text in filters)]
    counts = {"passed": 0, "failed": 0, "skipped": 0}
    # One more than there are cores, since a test often waits for its child or for Python's lock.
    with ThreadPoolExecutor((os.cpu_count() or 1) + 1) as pool:
        for verdict, report in pool.map(attempt, chosen):
            counts[verdict] += 1
            if report:
                print(report, flush=True)
    if counts["skipped"]:
        print(f"{counts['skipped']} skipped")
    print(f"{counts['passed']} passed, {counts['failed']} failed")
    return counts["failed"] > 0 or counts["passed"] == 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
