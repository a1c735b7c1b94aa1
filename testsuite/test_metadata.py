# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""An in-place edit keeps who may do what with the file."""

import contextlib
import os
import stat
import struct
import subprocess
import sys
from pathlib import Path

import harness
from harness import expect
from pseudo_terminal import Terminal

NOBODY = 65534
ACL = "system.posix_acl_access"
# The owner may read and write, user 7 may read, and no one else may do either.
ENTRIES = [(1, 6, -1), (2, 4, 7), (4, 0, -1), (16, 4, -1), (32, 0, -1)]
ACL_VALUE = struct.pack("<I", 2) + b"".join(
    struct.pack("<HHi", *entry) for entry in ENTRIES)


@contextlib.contextmanager
def a_file(mode=0o644, owner=None):
    if owner and os.geteuid() != 0:
        raise harness.Skip("needs root")
    with harness.scratch() as directory:
        file = Path(directory, "inner", "file")
        file.parent.mkdir()
        file.write_text("old\n")
        if owner:
            os.chown(file, *owner)
        file.chmod(mode)
        yield file


def set_attribute(path, name, value):
    try:
        os.setxattr(path, name, value)
    except OSError:
        raise harness.Skip(f"needs a file system with {name}")


def edit(file, *options):
    result = harness.run([harness.SED, "-i", *options, "s/old/new/", file])
    expect((result.returncode, result.stderr, file.read_text()),
           (0, b"", "new\n"))


def edit_as_nobody(file, *options, stderr=subprocess.PIPE):
    top = file.parent.parent
    top.chmod(0o777)
    # The build directory may be out of that user's reach.
    harness.write_program(top / "sed", Path(harness.SED).read_bytes())
    return harness.run_to_end(
        ["sed", "-i", *options, "s/old/new/", "file"], cwd=file.parent,
        executable=top / "sed", user=NOBODY, group=NOBODY,
        extra_groups=[], stderr=stderr,
        env=harness.environment(TMPDIR=str(top), GCOV_PREFIX=str(top)))


def facts(file):
    status = file.stat()
    return stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid


def test_the_mode_is_kept():
    for mode in 0o400, 0o640, 0o755:
        with a_file(mode) as file:
            edit(file)
            expect(facts(file)[0], mode)


def test_owner_group_and_set_id_bits_are_kept():
    for options in [], ["--copy"]:
        with a_file(0o6750, (7, 8)) as file:
            edit(file, *options)
            expect(facts(file), (0o6750, 7, 8))


def test_the_acl_is_kept():
    with a_file() as file:
        set_attribute(file, ACL, ACL_VALUE)
        edit(file)
        expect(os.getxattr(file, ACL), ACL_VALUE)


def test_extended_attributes_are_kept():
    harness.need("linux-features")
    with a_file() as file:
        set_attribute(file, "user.note", b"a\0b")
        set_attribute(file, ACL, ACL_VALUE)
        edit(file)
        expect((os.getxattr(file, "user.note"), os.getxattr(file, ACL)), (b"a\0b", ACL_VALUE))


def test_the_directory_hands_down_no_acl():
    with a_file(0o640) as file:
        set_attribute(file.parent, "system.posix_acl_default", ACL_VALUE)
        edit(file)
        assert ACL not in os.listxattr(file)


def test_under_another_owner_nobody_gains_access():
    with a_file(0o6775, (7, 8)) as file:
        file.parent.chmod(0o777)
        result = edit_as_nobody(file)
        expect((result.returncode, result.stderr.decode()),
               (0, "sed: preserving the owner of 'file': Operation not permitted\n"
                   "sed: preserving the group of 'file': Operation not permitted\n"))
        expect(facts(file), (0o755, NOBODY, NOBODY))


def test_an_unwritable_directory():
    with a_file(0o666, (7, 8)) as file:
        result = edit_as_nobody(file)
        assert result.stderr.startswith(
            b"sed: couldn't open temporary file ./sed"), result
        assert result.stderr.endswith(b": Permission denied\n"), result
        expect((result.returncode, file.read_text()), (4, "old\n"))

        expect(edit_as_nobody(file, "--copy").returncode, 0)
        expect((file.read_text(), facts(file)), ("new\n", (0o666, 7, 8)))


def test_on_a_terminal_an_unwritable_directory_suggests_copy():
    for mode, suggested in (0o666, True), (0o644, False):
        with Terminal() as terminal, a_file(mode, (7, 8)) as file:
            edit_as_nobody(file, stderr=terminal.device)
            shown = terminal.finish()
        expect(b"hint: " in shown and b"--copy" in shown, suggested, shown)


def test_an_unchanged_file_needs_no_room():
    with a_file(0o666, (7, 8)) as file:
        file.write_text("other\n")
        result = edit_as_nobody(file, "--keep-unchanged")
        expect((result.returncode, result.stderr), (0, b""))


def under(*wrapper):
    """A function that runs sed under a program which takes privileges away."""
    harness.need(wrapper[0])
    if harness.run([*wrapper, "true"]).returncode != 0:
        raise harness.Skip(f"needs leave to run {wrapper[0]}")
    # The leak checker needs privileges of its own.
    return lambda *arguments: harness.run([*wrapper, "sed", *arguments],
                                          LSAN_OPTIONS="detect_leaks=0")


def test_with_few_capabilities():
    for capabilities in "+chown,+setuid,+setgid", "+chown,+dac_override":
        for mode, kept in (0o755, 0o755), (0o644, 0o644), (0o4755, 0o755):
            with a_file(mode, (1000, 1000)) as file:
                sed = under("setpriv", f"--bounding-set=-all,{capabilities}")
                result = sed("-i.bak", "s/old/new/", file)
                expect((result.returncode, bool(result.stderr)), (0, mode != kept), result.stderr)
                expect(facts(file), (kept, 1000, 1000))
                expect(harness.snapshot(file.parent), {"file": b"new\n", "file.bak": b"old\n"})


def test_an_acl_that_cannot_be_copied_gives_nobody_more():
    with a_file() as file:
        set_attribute(file, ACL, ACL_VALUE)
        result = under("unshare", "-Ur")("-i", "s/old/new/", file)
        assert b"preserving permissions for" in result.stderr, result
        expect((result.returncode, file.read_text(), facts(file)[0]), (0, "new\n", 0o600))


def test_capabilities_are_dropped():
    with a_file(0o755) as file:
        set_attribute(file, "security.capability", struct.pack("<5I", 0x2000001, 1 << 13, 0, 0, 0))
        edit(file)
        assert "security.capability" not in os.listxattr(file)


def test_a_failed_edit_in_a_sticky_directory_changes_nothing():
    for older_owner in NOBODY, 7:
        with a_file(0o666, (7, 8)) as file:
            file.parent.chmod(0o1777)
            older = file.with_suffix(".bak")
            older.write_text("older\n")
            older.chmod(0o666)
            os.chown(older, older_owner, 8)
            expect(edit_as_nobody(file, "-i.bak").returncode, 4)
            expect(harness.snapshot(file.parent), {"file": b"old\n", "file.bak": b"older\n"})


def test_a_failed_edit_of_a_bind_mount_changes_nothing():
    with a_file() as file:
        file.with_suffix(".bak").write_text("older\n")
        sed = under("unshare", "-Urm", "sh", "-c", 'mount --bind "$0" "$0" && exec "$@"', file)
        result = sed("-i.bak", "s/old/new/", file)
        assert result.returncode == 4 and b"use --copy" in result.stderr, result
        expect(harness.snapshot(file.parent), {"file": b"old\n", "file.bak": b"older\n"})


# Takes a lease, and gives it up a little after being asked to.
LEASE_HOLDER = """
import fcntl, os, signal, sys, time
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGIO])
fcntl.fcntl(os.open(sys.argv[1], os.O_RDONLY), fcntl.F_SETLEASE, getattr(fcntl, sys.argv[2]))
print("held", flush=True)
signal.sigtimedwait([signal.SIGIO], 30)
time.sleep(0.1)
"""


def test_a_lease_is_waited_for():
    for options, lease in (["-i"], "F_WRLCK"), (["--diff"], "F_WRLCK"), (["-ci"], "F_RDLCK"):
        with a_file() as file, harness.Process(
                [sys.executable, "-c", LEASE_HOLDER, file, lease],
                stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as holder:
            if not holder.stdout.readline():
                raise harness.Skip("needs leases")
            result = harness.run([harness.SED, *options, "s/old/new/", file])
            expect((result.returncode, result.stderr), (0, b""))
            assert b"new\n" in result.stdout + file.read_bytes()


def test_what_patch_would_drop_gets_a_note():
    harness.need("linux-features")
    for name, value in (ACL, ACL_VALUE), ("user.note", b"a"):
        with a_file() as file:
            set_attribute(file, name, value)
            result = harness.run(["sed", "-i", "--save-diff=-", "p", file.name], cwd=file.parent)
            expect(result.stderr.decode(), "sed: note: patch -R will drop the ACL and extended "
                   f"attributes of {file.name}\n")
