# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Work done ahead leaves no trace beside other processes, under limits, or after an error.

Each test runs on one thread and on several, and compares both with what GNU
sed's way of working would give. They wait for events, never for a set time.
"""

import os
import socket
import subprocess
from pathlib import Path

import harness
from harness import expect
from pseudo_terminal import Terminal
from test_parallel import WORK, text

# The jobs, and the tuning that makes their threads start on any machine.
WAYS = [("1", "count"), ("3", "threads,count"), ("64", "threads,count")]
FAULTY_SED = harness.BUILD / "testsuite" / "faulty-sed"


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


def swapped(content):
    return harness.run(["sed", WORK], content, FRESHET_TUNING="plain", FRESHET_JOBS="1").stdout


def test_a_connection_that_is_reset_is_an_error():
    for _, variables in ways():
        ours, theirs = socket.socketpair()
        with harness.scratch() as directory, open(Path(directory, "out"), "wb") as out:
            theirs.send(b"closing a socket with this unread resets it")
            process = start([WORK], directory, variables, stdin=theirs, stdout=out)
            theirs.close()
            ours.sendall(text())
            ours.close()
            status, _, messages = finish(process)
            expect((status, messages.partition(b": ")[2]),
                   (4, b"read error on stdin: Connection reset by peer\n"))
            expect(Path(directory, "out").read_bytes(), swapped(text()))


def need_faults():
    if not FAULTY_SED.exists():
        raise harness.Skip("needs a linker with --wrap")


def test_a_read_error_that_comes_only_once():
    need_faults()
    whole = swapped(text())
    with harness.scratch() as directory:
        Path(directory, "in").write_bytes(text())
        for has_threads, variables in ways():
            status, out, messages = finish(
                start([WORK, "in"], directory, {**variables, "FAULT": "20 5", "FAULT_ONLY": "read"},
                      FAULTY_SED), has_threads and "piece")
            assert status == 4 and messages.endswith(b"on in: Input/output error\n"), messages
            assert out and whole.startswith(out)


def test_outputs_that_lead_to_one_place_keep_their_order():
    lines = text().splitlines(keepends=True)[:20000]
    expected = b"".join(b"> " + line + line for line in lines)
    with harness.scratch() as directory:
        Path(directory, "in").write_bytes(b"".join(lines))
        for _, variables in ways():
            with Terminal() as terminal:
                process = start(["h;s/^/> /w /dev/stderr\ng", "in"], directory, variables,
                                stdout=terminal.device, stderr=terminal.device)
                expect(harness.take_paths(terminal.follow(process))[1], expected)
            for options in [], ["-a"]:
                process = start([*options, "-n", "h;s/^/> /w /dev/fd/1\ng;w /proc/self/fd/1", "in"],
                                directory, variables)
                expect(finish(process), (0, expected, b""))


def test_a_file_of_w_that_is_read_shows_each_line_at_once():
    for _, variables in ways():
        with harness.scratch() as directory:
            Path(directory, "in").write_bytes(b"x" * 500 + b"\n")
            status, out, _ = finish(start(["s/x//w again", "in", "again"], directory, variables))
        expect((status, out), (0, b"".join(b"x" * max(n, 0) + b"\n" for n in range(499, -2, -1))))
