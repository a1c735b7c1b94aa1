# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Work done ahead leaves no trace beside other processes, under limits, or after an error.

Each test runs on one thread and on several, and compares both with what GNU
sed's way of working would give. They wait for events, never for a set time.
"""

import fcntl
import itertools
import mmap
import os
import random
import re
import signal
import socket
import subprocess
import sys
import time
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
    return harness.Process([program, *arguments], cwd=directory,
                           env=harness.environment(**variables),
                           **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams})


def finish(process, takes=None):
    """The status, output and messages. The fast path `takes` has to have been taken."""
    with process:
        out, err = process.communicate()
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
                    expect(finish(process, "skip"), (0, None, b""))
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
    reasons = [b"Input/output error"] + [b"I/O error"] * (not harness.FEATURES["glibc"]())
    with harness.scratch() as directory:
        Path(directory, "in").write_bytes(text())
        for has_threads, variables in ways():
            status, out, messages = finish(
                start([WORK, "in"], directory, {**variables, "FAULT": "20 5", "FAULT_ONLY": "read"},
                      FAULTY_SED), has_threads and "piece")
            assert status == 4 and messages.endswith(
                tuple(b"on in: %s\n" % reason for reason in reasons)), messages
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
    "files that are cut into pieces": (["-s", "s/.*/&&&&&&&&&&/"],
                                       lambda: files_of(text()[:1000000], 40)),
    "long lines": (["s/o/&&&/g"], lambda: files_of((b"foo " * 400000 + b"\n") * 20, 1)),
    "a deep stack": (["-R", "s/^(?:(a)|b)*$/X/"],
                     lambda: files_of((b"ab" * 100000 + b"\n") * 100, 1)),
    "many regexes": ([";".join(rf"s/\(\w\)\w*[ #]\{{1,{n}\}}\(x\|y$\)/\1/"
                               for n in range(1, 400))], lambda: files_of(text()[:200000], 1)),
    "many lists of letters": ([";".join(rf"s/[[:upper:]{chr(0x100 + n)}]\+\(x\|$\)/\1/"
                                        for n in range(400))],
                              lambda: files_of(text()[:200000], 1)),
    "many states of an automaton": (["-E", r"s/(a|b|\xff)*a[ab]{10}$/x/"], lambda: files_of(
        b"".join(bytes(random.Random(n).choices(b"ab", k=60)) + b"\n" for n in range(2000)), 1)),
    "many y commands": (["y/éo/oé/;" * 2500], lambda: files_of((b"a" * 999 + b"\n") * 60, 1)),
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


def test_threads_add_little_memory_under_a_large_parent():
    """The peak that getrusage reports is then the parent's."""
    harness.need("linux-features")
    if harness.is_sanitized():
        raise harness.Skip("the sanitizers keep memory of their own")
    arguments, make_files = GREEDY["many states of an automaton"]
    launcher = "import os, sys; ballast = b'x' * 300000000; os.execvp('sed', sys.argv[1:])"
    with harness.scratch() as directory:
        harness.write_files(directory, make_files())
        sizes = []
        for jobs in "1", "8":
            with start(["-c", launcher, "sed", *arguments, "f000", "-"], directory,
                       {"FRESHET_JOBS": jobs, "FRESHET_TUNING": "threads"}, sys.executable,
                       stdin=subprocess.PIPE) as process:
                for _ in range(2000):
                    process.stdout.readline()
                status = Path(f"/proc/{process.pid}/status").read_text()
                sizes.append(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024)
    assert sizes[1] <= sizes[0] + 16 + 8, sizes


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


def small_files(prefix=""):
    return {f"{prefix}f{number}": b"old %d\n" % number for number in range(100, 140)}


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "an event has not come"
        os.sched_yield()


def is_asleep(process):
    return all(path.read_text().rpartition(") ")[2][0] == "S"
               for path in Path(f"/proc/{process.pid}/task").glob("*/stat"))


def take_lease(file):
    """A child that another test has just forked may hold the file open for a moment."""
    if not hasattr(fcntl, "F_SETLEASE"):
        raise harness.Skip("needs leases")
    fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)  # which is ignored

    def attempt():
        try:
            return fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_WRLCK) == 0
        except BlockingIOError:
            return False
        except OSError:
            raise harness.Skip("needs leases")
    wait_for(attempt)


def while_held_up(arguments, files, change, variables, prepare=lambda _: None,
                  wrapper=()):
    """Run sed on a file "a" and then on `files`, and call change(directory) in between.

    A lease on "a" stops sed from opening it. The change is made once sed is asleep.
    """
    with harness.scratch() as directory:
        harness.write_files(directory, {"a": b"", **files})
        prepare(Path(directory))
        with open(Path(directory, "a"), "rb") as leased:
            take_lease(leased)
            process = start([*wrapper, harness.SED, *arguments], directory, variables, "env")
            wait_for(lambda: fcntl.fcntl(leased, fcntl.F_GETLEASE) != fcntl.F_WRLCK)
            wait_for(lambda: is_asleep(process))
            change(Path(directory))
        status, out, messages = finish(process)
        left = {str(path.relative_to(directory)): path.read_bytes()
                for path in Path(directory).rglob("*") if path.is_file() and path.name != "a"}
        private = [name for name in left if not Path(directory, name).stat().st_mode & 0o077]
        return status, out, messages.partition(b": ")[2], left, private


def change_five_files(directory):
    with open(directory / "f101", "ab") as file:
        file.write(b"old and appended\n")
    (directory / "f102").unlink()
    (directory / "f103").chmod(0o600)
    (directory / "other").write_bytes(b"old and replaced\n")
    (directory / "other").rename(directory / "f104")
    before = (directory / "f105").stat()
    (directory / "f105").write_bytes(b"old 555\n")
    os.utime(directory / "f105", ns=(before.st_atime_ns, before.st_mtime_ns))


def five_files_changed():
    files = {**small_files(), "f101": b"old 101\nold and appended\n",
             "f104": b"old and replaced\n", "f105": b"old 555\n"}
    del files["f102"]
    return files


def renewed(files):
    return {name: content.replace(b"old", b"new") for name, content in files.items()}


MISSING = b"can't read f102: No such file or directory\n"


def test_files_that_change_before_they_are_read():
    for _, variables in ways():
        outcome = while_held_up(["-s", "s/old/new/", "a", *small_files()], small_files(),
                                change_five_files, variables)
        expect(outcome[:3], (2, b"".join(renewed(five_files_changed()).values()), MISSING))


def test_files_that_change_before_they_are_edited():
    for operands in ["a", *small_files()], ["--recursive"]:
        for _, variables in ways():
            expect(while_held_up(["-i", "s/old/new/", *operands], small_files(), change_five_files,
                                 variables),
                   (2, b"", MISSING, renewed(five_files_changed()), ["f103"]))


def test_a_directory_that_changes_before_it_is_entered():
    def change(directory):
        change_five_files(directory / "d")
        (directory / "d/f100-new").write_bytes(b"old\n")
        (directory / "d/.gitignore").write_bytes(b"f106\n")
        (directory / "d/e").write_bytes(b"now it has old\n")

    changed = {f"d/{name}": content for name, content in five_files_changed().items()}
    expected = {**renewed(changed), "d/f100-new": b"new\n", "d/.gitignore": b"f106\n",
                "d/f106": b"old 106\n", "d/e": b"now it has new\n"}
    for _, variables in ways():
        expect(while_held_up(["-i", "--recursive", "s/old/new/"],
                             {**small_files("d/"), "d/e": b"no match yet\n"}, change, variables),
               (0, b"", b"", expected, ["d/f103"]))


def test_a_directory_that_is_replaced():
    def change(directory):
        (directory / "d").rename(directory / "was")
        (directory / "d").mkdir()
        for name, content in small_files("d/").items():
            (directory / name).write_bytes(content)

    for _, variables in ways():
        outcome = while_held_up(["-i", "s/old/new/", "d/f100", "a", *small_files("d/")],
                                small_files("d/"), change, variables)
        expect(outcome[3], {**small_files("was/"), "was/f100": b"new 100\n",
                            **renewed(small_files("d/"))})


def test_a_write_through_mmap_is_not_undone():
    for _, variables in ways():
        maps = []

        def map_and_dirty(directory):
            with open(directory / "f101", "r+b") as file:
                maps.append(mmap.mmap(file.fileno(), 0))
            maps[0][4:7] = b"111"

        def write_again(_):
            maps[0][4:7] = b"222"

        outcome = while_held_up(["-i", "s/old/new/", "a", *small_files()], small_files(),
                                write_again, variables, map_and_dirty)
        expect(outcome[3], {**renewed(small_files()), "f101": b"new 222\n"})


def test_times_follow_the_order_of_the_operands():
    files = {"f000": text()[:1000000], **small_files()}
    for _, variables in ways():
        with harness.scratch() as directory:
            harness.write_files(directory, files)
            expect(finish(start(["-i", WORK + "g", *files], directory, variables)), (0, b"", b""))
            times = [Path(directory, name).stat().st_mtime_ns for name in files]
        expect(times, sorted(times))


def test_a_small_volume():
    harness.need("unshare")
    if harness.run(["unshare", "-Urm", "true"]).returncode != 0:
        raise harness.Skip("needs mount namespaces")
    for options in "size=12m", "size=500m,nr_inodes=104":
        for _, variables in ways():
            with harness.scratch() as directory:
                harness.write_files(directory, files_of(b"old\n" * 20000, 100))
                result = harness.run(["unshare", "-Urm", "sh", "-ec", f"""
                    mkdir v; mount -t tmpfs -o {options} none v; cp f* v; cd v
                    sed -i s/old/new/ f*; cat f* | uniq -c"""], cwd=directory, **variables)
            expect((result.returncode, result.stdout.split()), (0, [b"2000000", b"new"]),
                   result.stderr)


def test_few_descriptors_are_left():
    files = {f"d{number % 50}/f{number}": b"old\n" for number in range(300)}
    for free, operands in itertools.product([16, 70], ["*/*", "--recursive"]):
        with harness.scratch() as directory:
            harness.write_files(directory, files)
            result = harness.run(["bash", "-c", f"""ulimit -n 1024
                for ((fd = 3 + {free}; fd < 1024; fd++)); do eval "exec $fd<&0"; done
                exec sed -i s/old/new/ {operands}"""], cwd=directory,
                                 FRESHET_TUNING="threads,count")
            expect((result.returncode, harness.take_paths(result.stderr)[1]), (0, b""))
            assert all(Path(directory, name).read_bytes() == b"new\n" for name in files)


def test_messages_for_a_closed_standard_error_land_in_no_file():
    old = {f"f{number}": b"old\n" for number in range(1500)}
    operands = " ".join(f"{name} missing-{name}" for name in old)
    for options, (_, variables) in itertools.product(["", "--summary"], ways()):
        with harness.scratch() as directory:
            harness.write_files(directory, old)
            result = harness.run(["sh", "-c", f"sed -i {options} s/old/new/ {operands} 2>&-"],
                                 cwd=directory, **variables)
            expect((result.returncode, harness.snapshot(directory)), (2, renewed(old)), options)


def test_a_large_directory_takes_no_more_memory_with_more_jobs():
    harness.need("time")
    with harness.scratch() as directory:
        harness.write_files(directory, {f"d/{number:0200}": b"old\n" for number in range(10000)})
        (alone, _, _), (peak, paths, outcome) = (
            peak_memory(["-i", "--recursive", script, "d"], directory, variables)
            for script, (_, variables) in zip(["s/old/new/", "s/new/old/"], ways()))
    expect((outcome[0], paths["thread"]), (0, 0))
    assert peak < alone * 1.25, (alone, peak)


def test_a_script_that_has_been_edited_runs_while_a_later_file_waits():
    scripts = {name: b"#!/bin/sh\necho old\n" for name in small_files()}

    def make_executable(directory):
        for name in scripts:
            (directory / name).chmod(0o755)

    def run_them(directory):
        for name in scripts:
            expect(harness.run([directory / name]).stdout, b"new\n")

    for _, variables in ways():
        expect(while_held_up(["-i", "s/old/new/", *scripts, "a"], scripts, run_them, variables,
                             make_executable)[0], 0)


def test_no_file_is_opened_after_q():
    """Opening one would break its lease, and wait."""
    for options, (_, variables) in itertools.product(["-s", "-i"], ways()):
        with harness.scratch() as directory:
            harness.write_files(directory, {**small_files(), "f100": text()})
            with open(Path(directory, "f101"), "rb") as leased:
                take_lease(leased)
                process = start([options, f"{WORK};/#100000$/q", *small_files()], directory,
                                variables)
                expect(finish(process)[0], 0)
                expect(fcntl.fcntl(leased, fcntl.F_GETLEASE), fcntl.F_WRLCK)


def test_a_directory_that_has_become_read_only_is_not_edited():
    as_user = ["setpriv", "--bounding-set=-dac_override"] * (os.geteuid() == 0)
    harness.need(*as_user[:1])
    if harness.run([*as_user, "true"]).returncode != 0:
        raise harness.Skip("needs to give up privileges")
    for _, variables in ways():
        outcome = while_held_up(["-i", "s/old/new/", "a", *small_files("d/")],
                                small_files("d/"), lambda top: (top / "d").chmod(0o555), variables,
                                wrapper=as_user)
        expect((outcome[0], outcome[3]), (4, small_files("d/")))
        assert outcome[2].startswith(b"couldn't open temporary file d/sed"), outcome[2]


def test_a_terminal_is_read_without_threads():
    """In the background, a worker's read would fail instead of stopping the job."""
    with Terminal() as terminal:
        terminal.type("one two\n" * 100 + "\x04")
        process = start([WORK], None, {"FRESHET_TUNING": "parallel,count"}, stdin=terminal.device)
        with process:
            out, err = process.communicate()
    expect((out, harness.take_paths(err)[0]["thread"]), (b"two one\n" * 100, 0))


def test_the_data_limit_that_freebsd_always_has_allows_threads():
    if harness.is_sanitized():
        raise harness.Skip("the sanitizers reserve terabytes")
    for gibibytes, has_threads in (31, False), (32, True):
        result = harness.run(["bash", "-c", f"ulimit -d {gibibytes << 20}; sed '{WORK}'"],
                             b"one two\n" * 100, FRESHET_TUNING="parallel,count")
        expect(harness.take_paths(result.stderr)[0]["thread"] > 0, has_threads, gibibytes)


def test_a_script_can_be_run_as_soon_as_it_has_been_replaced():
    """sed is stopped just before the rename, when the new file still has its temporary name."""
    need_faults()
    with harness.scratch() as directory:
        script = Path(directory, "script")
        harness.write_program(script, b"#!/bin/sh\necho old\n")
        with start(["-i", "s/old/new/", "script"], directory,
                   {"FAULT": f"1 -{signal.SIGSTOP:d}", "FAULT_ONLY": "renameat"},
                   FAULTY_SED) as process:
            os.waitpid(process.pid, os.WUNTRACED)
            (new,) = Path(directory).glob("sed*")
            expect(harness.run([new]).stdout, b"new\n")
            process.send_signal(signal.SIGCONT)
            expect(process.wait(), 0)


# Each is done to the file f while its first line is being edited.
CHANGES = {"echo more >>f": b"old\nmore\n", "rm f": None, "echo other >g; mv g f": b"other\n",
           "chmod 600 f": b"old\n", "touch -r f g; echo OLD >f; touch -r g f; rm g": b"OLD\n"}


def edit_while(change, *options):
    """The status, the messages and the files, after an edit of f and then of z."""
    with harness.scratch() as directory:
        harness.write_files(directory, {"f": b"old\n", "z": b"old z\n"})
        # A change within the same tick of the file system's clock would move no time.
        harness.run(["sh", "-c", "until [ g -nt z ]; do touch g; done; rm g"], cwd=directory)
        result = harness.run(["sed", "-i", *options, f"/^old$/e {change}\ns/old/new/;/more/d", "f",
                              "z"], cwd=directory)
        return result.returncode, result.stderr.decode(), harness.snapshot(directory)


def test_a_file_that_changes_during_a_careful_edit_is_left():
    for (change, left), options in itertools.product(CHANGES.items(), [
            ["--summary"], ["--recursive"], ["--save-diff=/dev/null"], ["--summary", "--copy"]]):
        status, messages, files = edit_while(change, *options)
        expect((status, files.get("f"), files["z"]), (4, left, b"new z\n"), (change, options))
        assert messages.startswith("sed: couldn't edit f: it changed during the edit\n"), messages


def test_a_file_that_changes_during_a_plain_edit_is_replaced_with_a_warning():
    for change in CHANGES:
        expect(edit_while(change), (
            0, "sed: warning: f changed during the edit, and that change has been overwritten\n",
            {"f": b"new\n", "z": b"new z\n"}), change)


def test_a_new_link_to_a_file_is_no_change():
    expect(edit_while("ln f g", "--recursive", "-i.bak")[:2], (0, ""))


def test_a_file_that_changes_while_a_report_waits_for_its_pipe_is_left():
    if not hasattr(fcntl, "F_SETPIPE_SZ"):
        raise harness.Skip("needs pipes of a known size")
    for option, stream in ("--summary", "stderr"), ("--save-diff=-", "stdout"):
        reader, writer = os.pipe()
        os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 1)))
        with harness.scratch() as directory, open(reader, "rb") as pipe:
            Path(directory, "f").write_bytes(b"old\n")
            with start(["-i.bak", option, "s/old/new/", "f"], directory, {},
                       **{stream: writer}) as process:
                os.close(writer)
                wait_for(lambda: is_asleep(process))
                Path(directory, "f").write_bytes(b"changed\n")
                pipe.read()
                expect((process.wait(), harness.snapshot(directory)), (4, {"f": b"changed\n"}))


def test_a_plain_edit_does_not_undo_a_chmod():
    with harness.scratch() as directory:
        harness.run(["sh", "-c", "echo old >f; chmod 644 f; sed -i '1e chmod 600 f' f"],
                    cwd=directory)
        expect(Path(directory, "f").stat().st_mode & 0o777, 0o600)
