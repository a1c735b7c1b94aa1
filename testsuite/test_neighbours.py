# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Work done ahead leaves no trace beside other processes, under limits, or after an error.

Each test runs on one thread and on several, and compares both with what GNU
sed's way of working would give. They wait for events, never for a set time.
"""

import os
import subprocess
from pathlib import Path

import harness
from harness import expect
from test_parallel import text

# The jobs, and the tuning that makes their threads start on any machine.
WAYS = [("1", "count"), ("3", "threads,count"), ("64", "threads,count")]


def ways():
    for jobs, tuning in WAYS:
        yield jobs != "1", {"FRESHET_JOBS": jobs, "FRESHET_TUNING": tuning}


def start(arguments, directory, variables, program=harness.SED, **streams):
    return subprocess.Popen([program, *arguments], cwd=directory,
                            env=harness.environment(**variables),
                            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams})


def finish(process, takes=None):
    """The status, output and messages. The fast path `takes` has to have been taken."""
    try:
        out, err = process.communicate(timeout=120)
    finally:
        process.kill()
    paths, messages = harness.take_paths(err)
    assert not takes or paths[takes], f"the path '{takes}' was not taken, only {paths}: {messages}"
    return process.returncode, out, messages


def test_processes_that_share_an_output_lose_nothing():
    content = text() * 4
    for _, variables in ways():
        with harness.scratch() as directory:
            Path(directory, "in").write_bytes(content)
            with open(Path(directory, "out"), "wb") as out:
                processes = [start(["1d", "in"], directory, variables, stdout=out)
                             for _ in range(6)]
                for process in processes:
                    expect(finish(process, "remainder"), (0, None, b""))
                expect(os.fstat(out.fileno()).st_size, 6 * len(content.partition(b"\n")[2]))
