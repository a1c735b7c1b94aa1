# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Wherever an edit of a tree is struck, its saved diff and its summary agree with the files."""

import errno
import itertools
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


def tests():
    for (name, fault), options in itertools.product(FAULTS.items(), [[], ["--copy"]]):
        yield " ".join([name, *options]), lambda f=fault, o=options: check(f, o)
