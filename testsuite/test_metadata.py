"""An in-place edit keeps who may do what with the file."""

import contextlib
import os
import shutil
import stat
import struct
import subprocess
from pathlib import Path

import harness
from harness import expect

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


def edit_as_nobody(file, *options):
    top = file.parent.parent
    top.chmod(0o777)
    # The build directory may be out of that user's reach.
    return subprocess.run(
        ["sed", "-i", *options, "s/old/new/", "file"], cwd=file.parent,
        executable=shutil.copy(harness.SED, top), user=NOBODY, group=NOBODY,
        extra_groups=[], capture_output=True,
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


def test_the_acl_and_extended_attributes_are_kept():
    with a_file() as file:
        set_attribute(file, "user.note", b"a\0b")
        set_attribute(file, ACL, ACL_VALUE)
        edit(file)
        expect(os.getxattr(file, "user.note"), b"a\0b")
        expect(os.getxattr(file, ACL), ACL_VALUE)


def test_the_directory_hands_down_no_acl():
    with a_file(0o640) as file:
        set_attribute(file.parent, "system.posix_acl_default", ACL_VALUE)
        edit(file)
        assert ACL not in os.listxattr(file)


def test_under_another_owner_nobody_gains_access():
    with a_file(0o6775, (7, 8)) as file:
        file.parent.chmod(0o777)
        expect(edit_as_nobody(file).returncode, 0)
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
