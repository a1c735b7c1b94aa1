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


def peak_memory(arguments, directory, variables):
    """In megabytes, with what the run did. A child of ours would inherit our own peak."""
    result = harness.run(["bash", "-o", "pipefail", "-c", 'command time -f %M -o peak "$@" | cksum',
                          "-", "sed", *arguments], cwd=directory, timeout=300, **variables)
    paths, messages = harness.take_paths(result.stderr)
    return (int(Path(directory, "peak").read_text().split()[-1]) / 1024, paths,
            (result.returncode, result.stdout, messages))


def files_of(content, count):
    return {f"f{number:03}": content for number in range(count)}


# The arguments, and a function that gives the files.
GREEDY = {
    "large files": (["-s", "s/one/1/"], lambda: files_of(text()[:900000], 60)),
    "a script that expands its text": (["s/.*/&&&&&&&&/;" * 2], lambda: files_of(text(), 1)),
    "one that expands each file": (["-s", "H;$!d;x;s/.*/&&&&&&&&/"],
                                   lambda: files_of(text()[:300000], 40)),
    "long lines": (["s/o/&&&/g"], lambda: files_of((b"foo " * 400000 + b"\n") * 20, 1)),
    "a deep stack": (["-R", "s/^(?:(a)|b)*$/X/"],
                     lambda: files_of((b"ab" * 100000 + b"\n") * 100, 1)),
    "many regexes": ([";".join(rf"s/\(\w\)\w*[ #]\{{1,{n}\}}\(x\|y$\)/\1/"
                               for n in range(1, 400))], lambda: files_of(text()[:200000], 1)),
    "diffs of short lines": (["--diff", "s/1/2/"], lambda: files_of(b"1\n" * 100000, 40)),
}


def check_memory(arguments, make_files):
    harness.need("time")
    if harness.is_sanitized():
        raise harness.Skip("the sanitizers keep memory of their own")
    with harness.scratch() as directory:
        files = make_files()
        harness.write_files(directory, files)
        alone, _, expected = peak_memory([*arguments, *files], directory, {"FRESHET_JOBS": "1"})
        expect(expected[0], 0)
        for jobs in 2, 8, 64:
            peak, paths, actual = peak_memory(
                [*arguments, *files], directory,
                {"FRESHET_JOBS": str(jobs), "FRESHET_TUNING": "threads,count"})
            expect(actual, expected)
            assert paths["thread"] and peak <= alone + 16 + paths["thread"], (alone, peak, paths)


def tests():
    for name, case in GREEDY.items():
        yield f"threads add little memory: {name}", lambda case=case: check_memory(*case)


def test_no_more_threads_than_cores():
    with harness.scratch() as directory:
        Path(directory, "in").write_bytes(text() * 2)
        result = harness.run(["sed", "--jobs=256", WORK + "g", "in"], cwd=directory,
                             FRESHET_TUNING="count")
    expect(result.returncode, 0)
    assert harness.take_paths(result.stderr)[0]["thread"] <= len(os.sched_getaffinity(0))


def test_each_limit_that_one_thread_keeps_within():
    if harness.is_sanitized():
        raise harness.Skip("the sanitizers reserve terabytes")
    old = {"big": text(), **files_of(text()[:80000], 100)}
    new = {name: swapped(old[name]) for name in ("big", "f000")}
    for limit in ("-d 8000", "-d 40000", "-v 24000", "-v 2000000", "-t 20", "-n 12", "-n 70",
                  "-s 256", "-u 1", "-f 8000"):
        for _, variables in ways():
            with harness.scratch() as directory:
                harness.write_files(directory, old)
                result = harness.run(["bash", "-c", f"ulimit {limit}; exec sed -i '{WORK}' *"],
                                     cwd=directory, **variables)
                expect((result.returncode, harness.take_paths(result.stderr)[1]), (0, b""), limit)
                assert harness.snapshot(directory) == {
                    name: new.get(name, new["f000"]) for name in old}, limit


def test_threads_that_cannot_be_started():
    need_faults()
    expected = (0, swapped(text()), b"")
    with harness.scratch() as directory:
        Path(directory, "in").write_bytes(text())
        for number in 1, 2, 3:
            variables = {"FRESHET_TUNING": "threads,count", "FAULT": f"{number} 11",
                         "FAULT_ONLY": "pthread_create"}
            status, out, messages = finish(start([WORK, "in"], directory, variables, FAULTY_SED),
                                           number > 1 and "piece")
            expect((status, out, messages.replace(b"struck pthread_create\n", b"")), expected)
            assert b"struck" in messages
