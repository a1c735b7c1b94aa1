# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""An in-place edit survives the failure of each of its system calls.

If it fails, every file is as it was. If only a nicety is refused, it succeeds.
"""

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
    "named temporary, no links": (["-i.old"], {"FAULT_REFUSE": f"{errno.EPERM} tmpfile linkat"}),
    "no /proc": (["-i.bak"], {"FAULT_REFUSE": f"{errno.ENOENT} proclink"}),
    "copy": (["-i.old", "--copy", "--sync"], {}),
}
NICETIES = ["tmpfile", "proclink", "linkat", "fchown", "fchmod", "futimens", "fsync",
            "flistxattr", "fgetxattr", "fsetxattr", "fremovexattr"]
REFUSALS = [errno.EPERM, errno.EACCES, errno.EINVAL, errno.ENOTSUP, errno.ENOSYS, errno.EXDEV,
            errno.EMLINK]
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
                             cwd=directory, FAULT=fault, FRESHET_JOBS="1", **variables)
        struck = re.match(rb"struck (\w+)\n", result.stderr)
        if struck:
            result.stderr = result.stderr[struck.end():]
        return struck and struck[1].decode(), result, harness.snapshot(directory)


def check_files(files, result, options, may_litter):
    copies = [files.pop(name) for name in list(files) if name.startswith("sed")]
    text = files.pop("file")
    failed = result.returncode > 0 and b"close stdout" not in result.stderr
    # --copy is not atomic: until it is over, the old text is in another file.
    if "--copy" in options and OLD in copies:
        assert may_litter or b"kept in ./sed" in result.stderr, "the recovery copy is not named"
    else:
        assert text in (OLD, NEW), "the file is damaged"
        assert may_litter or not copies, "a temporary file is left"
        assert text == OLD or not failed, "a failed edit changed the file"
    assert text == NEW or result.returncode != 0, "a failure went unnoticed"
    if result.returncode == -signal.SIGKILL:
        assert {OLD, OLDER} & {files.get("file.old"), *copies}
    elif text == NEW and not failed:
        backups = {f"file{option[2:]}": OLD for option in options if option.startswith("-i.")}
        harness.expect(files, {"file.old": OLDER, **backups})
    else:
        harness.expect(files, {"file.old": OLDER})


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
                    "renameat", "ftruncate", "fsetxattr")):
                harness.expect((result.returncode, result.stderr), (0, b""))
            elif result.returncode != 0:
                assert result.returncode in (2, 4) and result.stderr
            else:
                # What could not be done is said, unless there was another way.
                assert result.stderr or name == "no /proc" or call in (
                    "close", "fstat", "linkat", "openat", "fchmod", "fgetxattr")
        except AssertionError as error:
            raise AssertionError(f"call {number}, {call}: {error} {result}")
    assert number > 10, "hardly anything was struck"
    harness.expect((result.returncode, files["file"]), (0, NEW))
    # The temporary file has a name only while it is closed and then renamed.
    if fault == -signal.SIGKILL and name == "plain" and harness.FEATURES["linux-features"]():
        assert littered <= 2


def check_refusal(calls):
    if not FAULTY_SED.exists():
        raise harness.Skip("needs a linker with --wrap")
    for (options, _), number in itertools.product(EDITS.values(), REFUSALS):
        _, result, files = edit(options, {"FAULT_REFUSE": f"{number} {calls}"}, "0 0")
        context = f"{options}, {errno.errorcode[number]}: {result.stderr}"
        harness.expect((result.returncode, files["file"]), (0, NEW), context)
        check_files(files, result, options, False)
        # libacl has another way to set the mode.
        if calls == "fchmod" and "--copy" not in options and harness.FEATURES["linux-features"]():
            assert b"preserving permissions for 'file'" in result.stderr, context


def tests():
    for calls in *NICETIES, " ".join(NICETIES):
        yield f"refusing {calls}", lambda calls=calls: check_refusal(calls)
    for name, (label, fault) in itertools.product(EDITS, FAULTS.items()):
        yield f"{name}: {label}", lambda name=name, fault=fault: check(name, fault)


def test_a_busy_file_suggests_copy():
    if not FAULTY_SED.exists():
        raise harness.Skip("needs a linker with --wrap")
    for number in range(1, 100):
        call, result, files = edit(["-i.old"], {}, f"{number} {errno.EBUSY}")
        if call == "renameat" and b"use --copy" in result.stderr:
            harness.expect(files, {"file": OLD, "file.old": OLDER})
            return
    raise AssertionError("there was no rename")


def test_faults_while_threads_edit_several_files():
    if not FAULTY_SED.exists():
        raise harness.Skip("needs a linker with --wrap")
    old, new, names = b"line\n" * 9, b"longer line\n" * 9, list("abcd")
    for fault in errno.EIO, "memory", -signal.SIGTERM:
        for number in itertools.count(1):
            with harness.scratch() as directory:
                harness.write_files(directory, dict.fromkeys(names, old))
                result = harness.run([FAULTY_SED, "-i", "--jobs=2", "s/line/longer &/", *names],
                                     cwd=directory, FAULT=f"{number} {fault}",
                                     FRESHET_TUNING="parallel")
                files = harness.snapshot(directory)
            assert sorted(files) == names or b"struck unlinkat" in result.stderr, (files, result)
            allowed = [new] if result.returncode == 0 else [old, new]
            assert all(files[name] in allowed for name in names), (files, result)
            if b"struck" not in result.stderr:
                break
        assert number > 10, "hardly anything was struck"
