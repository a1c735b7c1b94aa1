# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Runs scans.c, the test of the vector kernels, here and on an emulated ARM processor."""

from pathlib import Path

import harness
from harness import BUILD, SOURCE, expect

NO_KERNELS = 77


def test_the_kernels_of_this_processor():
    result = harness.run([BUILD / "testsuite" / "scans"])
    if result.returncode == NO_KERNELS:
        raise harness.Skip("needs vector instructions")
    expect((result.returncode, result.stdout, result.stderr), (0, b"", b""))


def test_the_neon_kernels():
    harness.need("aarch64-linux-gnu-gcc", "qemu-aarch64")
    with harness.scratch() as directory:
        Path(directory, "config.h").write_text("#define _GNU_SOURCE 1\n#define ENABLE_VECTOR 1\n")
        Path(directory, "minmax.h").write_text("#include <sys/param.h>\n")
        for command in (["aarch64-linux-gnu-gcc", "-O2", "-Wall", "-Wextra", "-Werror", "-static",
                         "-I.", "-iquote", SOURCE / "lib", *SOURCE.glob("lib/scan*.c"),
                         SOURCE / "testsuite/scans.c", "-o", "scans"],
                        ["qemu-aarch64", "scans"]):
            result = harness.run(command, cwd=directory, timeout=300)
            expect((result.returncode, result.stdout, result.stderr), (0, b"", b""), command[0])
