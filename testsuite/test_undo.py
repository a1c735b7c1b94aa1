# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Wherever an edit of a tree is struck, its saved diff and its summary agree with the files."""

import errno
import fcntl
import itertools
import os
import re
import signal
from pathlib import Path

import harness
from harness import expect
from test_faults import FAULTY_SED

FILES = {"a": b"old\n", "b": b"same\n", "c": b"1\nold\n2\n"}
FAULTS = {"SIGINT": -signal.SIGINT, "ENOSPC": errno.ENOSPC, "no memory": "memory"}


def check(fault, options):
    harness.need("patch")
    if not FAULTY_SED.exists():
        raise harness.Skip("needs a linker with --wrap")
    counts = set()
    for number in itertools.count(1):
        with harness.scratch() as top:
            tree, undo = Path(top, "tree"), Path(top, "undo")
            tree.mkdir()
            undo.touch()
            for name, content in FILES.items():
                (tree / name).write_bytes(content)
            result = harness.run([FAULTY_SED, "-i", "--recursive", "--summary", "--jobs=1",
                                  "--save-diff=../undo", *options, "s/old/new/"],
                                 cwd=tree, FAULT=f"{number} {fault}")
            changed = [name for name in FILES if (tree / name).read_bytes() != FILES[name]]
            counts.add(len(changed))
            expect(sorted(re.findall(r"^--- (.*)", undo.read_text(), re.MULTILINE)), changed,
                   result)
            if fault != "memory":
                expect(re.findall(r"^(\w): 1 r", result.stderr.decode(), re.MULTILINE), changed,
                       result)
            harness.run(["patch", "-R", "-p0"], undo.read_bytes(), cwd=tree)
            expect({name: (tree / name).read_bytes() for name in FILES}, FILES, result)
        if b"struck" not in result.stderr:
            break
    expect(counts, {0, 1, 2})


def wait_until_asleep(process):
    status = Path(f"/proc/{process.pid}/stat")
    while process.poll() is None and status.read_text().rpartition(")")[2].split()[0] != "S":
        os.sched_yield()


def check_full_pipe(option, stream, listing):
    if not Path("/proc/self/stat").exists():
        raise harness.Skip("needs /proc")
    reader, writer = os.pipe()
    capacity = fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 1)
    names = [f"{number:0100}" for number in range(capacity // 50)]
    with harness.scratch() as tree, open(reader) as pipe:
        harness.write_files(tree, dict.fromkeys(names, b"old\n"))
        with harness.Process(["sed", "-i", "--recursive", "--jobs=1", option, "s/old/new/"],
                             executable=harness.SED, cwd=tree, env=harness.environment(),
                             **{stream: writer}) as process:
            os.close(writer)
            first = os.read(reader, 1).decode()
            wait_until_asleep(process)
            process.terminate()
            try:
                expect(process.wait(60), -signal.SIGTERM)
            finally:
                process.kill()
        expect(re.findall(listing, first + pipe.read(), re.MULTILINE),
               [name for name in names if Path(tree, name).read_text() == "new\n"])


def test_a_summary_that_waits_for_its_pipe_can_be_interrupted():
    check_full_pipe("--summary", "stderr", r"^(\d+): 1 r")


def test_a_saved_diff_that_waits_for_its_pipe_can_be_interrupted():
    check_full_pipe("--save-diff=-", "stdout", r"^--- (.*)")


def tests():
    for (name, fault), options in itertools.product(FAULTS.items(), [[], ["--copy"]]):
        yield " ".join([name, *options]), lambda f=fault, o=options: check(f, o)
