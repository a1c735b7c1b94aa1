"""An in-place edit survives the failure of each of its system calls."""

import errno
import itertools
import os
import re
import signal
from pathlib import Path

import harness

FAULTY_SED = harness.BUILD / "testsuite" / "faulty-sed"
OLD = b"".join(b"line %d\n" % number for number in range(15000))
NEW = OLD.replace(b"line", b"longer line")
OLDER = b"an older backup\n"

EDITS = {
    "plain": (["-i"], {}),
    "backup, synced": (["-i.bak", "--sync"], {}),
    "second backup": (["-i.old", "--follow-symlinks", "--keep-unchanged"], {}),
    "named temporary, no links": (["-i.bak"], {"FAULT_NO_TMPFILE": "1",
                                               "FAULT_NO_LINKS": "1"}),
    "copy": (["-i", "--copy", "--sync"], {}),
}
FAULTS = {"ENOSPC": errno.ENOSPC, "EIO": errno.EIO, "EINTR": errno.EINTR,
          "short transfers": "short", "no memory": "memory",
          "SIGINT": -signal.SIGINT, "SIGTERM": -signal.SIGTERM,
          "SIGKILL": -signal.SIGKILL}


def edit(options, variables, fault):
    """The call that was struck, the result, and the directory afterwards."""
    with harness.scratch() as directory:
        file = Path(directory, "file")
        file.write_bytes(OLD)
        Path(directory, "file.old").write_bytes(OLDER)
        try:
            os.setxattr(file, "user.note", b"kept")
            os.chown(file, 1, 1)
        except OSError:
            pass  # fewer calls to strike, that is all
        result = harness.run([FAULTY_SED, *options, "s/line/longer &/", "file"],
                             cwd=directory, FAULT=fault, **variables)
        struck = re.match(rb"struck (\w+)\n", result.stderr)
        if struck:
            result.stderr = result.stderr[struck.end():]
        return struck and struck[1].decode(), result, harness.snapshot(directory)


def check_files(files, result, options, may_litter):
    copies = [files.pop(name) for name in list(files) if name.startswith("sed")]
    text = files.pop("file")
    # --copy is not atomic: until it is over, the old text is in another file.
    if "--copy" in options and copies == [OLD]:
        assert (may_litter or b"kept in ./sed" in result.stderr
                or text == NEW), "the recovery copy is not named"
    else:
        assert text in (OLD, NEW), "the file is damaged"
        assert may_litter or not copies, "a temporary file is left"
    assert text == NEW or result.returncode != 0, "a failure went unnoticed"
    assert files.pop("file.old") in (OLD, OLDER)
    assert files.pop("file.bak", OLD) == OLD and not files


def check(name, fault):
    if not FAULTY_SED.exists():
        raise harness.Skip("needs a linker with --wrap")
    options, variables = EDITS[name]
    is_signal = isinstance(fault, int) and fault < 0
    littered = 0
    for number in itertools.count(1):
        call, result, files = edit(options, variables, f"{number} {fault}")
        if not call:
            break
        littered += any(name.startswith("sed") for name in files)
        try:
            # Nothing can clean up after SIGKILL or a failure to remove.
            check_files(files, result, options, fault == -signal.SIGKILL
                        or (call == "unlinkat" and not is_signal))
            if is_signal:
                harness.expect(result.returncode, fault)
            elif fault == "short" or (fault == errno.EINTR and call in (
                    "read", "pread", "write", "openat", "close", "fsync",
                    "renameat", "ftruncate")):
                harness.expect((result.returncode, result.stderr), (0, b""))
            elif result.returncode != 0:
                assert result.returncode in (2, 4) and result.stderr
            else:
                assert call in ("close", "fstat", "linkat", "unlinkat")
        except AssertionError as error:
            raise AssertionError(f"call {number}, {call}: {error} {result}")
    assert number > 10, "hardly anything was struck"
    harness.expect((result.returncode, files["file"]), (0, NEW))
    # The temporary file has a name only between two calls.
    if fault == -signal.SIGKILL and name == "plain":
        assert littered <= 1


def tests():
    for name, (label, fault) in itertools.product(EDITS, FAULTS.items()):
        yield f"{name}: {label}", lambda name=name, fault=fault: check(name, fault)


def test_a_busy_file_suggests_copy():
    if not FAULTY_SED.exists():
        raise harness.Skip("needs a linker with --wrap")
    for number in range(1, 100):
        call, result, files = edit(["-i.bak"], {}, f"{number} {errno.EBUSY}")
        if call == "renameat":
            assert b"use --copy" in result.stderr
            harness.expect(files, {"file": OLD, "file.old": OLDER})
            return
    raise AssertionError("there was no rename")
