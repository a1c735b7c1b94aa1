# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""What all the tests share: the programs under test, locales, and processes."""

import collections
import contextlib
import functools
import os
import re
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from pathlib import Path

SUITE = Path(__file__).resolve().parent
SOURCE = SUITE.parent
BUILD = Path(os.environ.get("FRESHET_BUILD", SOURCE / "build")).resolve()
BIN = BUILD / "testsuite" / "bin"
SED = str(BIN / "sed")
GNU_VERSION = b"sed (GNU sed) 4.9\n"  # the whole line, since ours starts alike

# Every result has to be the same under each of these; see src/tuning.h.
TUNINGS = ["", "eager", "plain", "eager,tiny,portable,nojit,hard", "eager,tiny,parallel"]

LOCALES = {
    "en_US.UTF-8": ("en_US", "UTF-8"),
    "cs_CZ.UTF-8": ("cs_CZ", "UTF-8"),
    "da_DK.UTF-8": ("da_DK", "UTF-8"),
    "da_DK.ISO-8859-1": ("da_DK", "ISO-8859-1"),
    "el_GR.ISO-8859-7": ("el_GR", "ISO-8859-7"),
    "br_FR.UTF-8": ("br_FR", "UTF-8"),
    "de_DE.UTF-8": ("de_DE", "UTF-8"),
    "tr_TR.UTF-8": ("tr_TR", "UTF-8"),
    "en_US.ISO-8859-1": ("en_US", "ISO-8859-1"),
    "ja_JP.EUC-JP": ("ja_JP", "EUC-JP"),
    "ja_JP.SJIS": ("ja_JP", "SHIFT_JIS"),
}
LOCALE_PATH = Path(os.environ.get("FRESHET_LOCALES",
                                  BUILD / "testsuite" / "locales"))
# A call of regex that goes round in circles is left by a jump, and its memory lost.
ABANDONED_REGEX = "detect_leaks=0"
# Seconds after which a wait is taken for a hang, even on a busy machine.
PATIENCE = 300


class Skip(Exception):
    """The machine lacks something that the test needs."""


class Process(subprocess.Popen):
    """A child that is killed with its descendants when its time is up, or its block fails.

    That ends every wait for it, and every read or write of a pipe to it. A descendant that has
    left the process group, as by setsid, survives; only run_to_end does not wait for that one.
    """

    def __init__(self, command, timeout=PATIENCE, **options):
        super().__init__(command, start_new_session=True, **options)
        self.deadline = time.monotonic() + timeout
        self.timed_out = False
        watched_processes().add(self)

    def kill(self):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)

    def wait(self, timeout=None):
        """The watcher keeps the time. With a timeout of its own, Popen would poll."""
        return super().wait()

    def is_over(self):
        pipes = filter(None, [self.stdout, self.stderr])
        return self.returncode is not None and all(pipe.closed for pipe in pipes)

    def __exit__(self, error_type, *details):
        if error_type:
            self.kill()
        super().__exit__(error_type, *details)


@functools.cache
def watched_processes():
    """One thread watches them all, since a timer for each would cost as much as a short run."""
    processes = set()

    def watch():
        while True:
            time.sleep(0.1)
            for process in processes.copy():
                if process.is_over():
                    processes.discard(process)
                elif time.monotonic() > process.deadline:
                    processes.discard(process)
                    process.timed_out = True
                    process.kill()

    threading.Thread(target=watch, daemon=True).start()
    return processes


def run_to_end(command, stdin=b"", **options):
    """Run a Process to its end; after the timeout, its status is None."""
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with Process(command, **{**streams, **options}) as process:
        try:
            out, err = process.communicate(stdin, process.deadline - time.monotonic())
        except subprocess.TimeoutExpired:
            process.timed_out = True
            process.kill()
    if process.timed_out:
        return subprocess.CompletedProcess(command, None, b"", b"timed out")
    return subprocess.CompletedProcess(command, process.returncode, out, err)


def reset_signals():
    """Give children the default for each signal, though a background job ignores SIGINT.

    A child inherits that a signal is ignored, but not a handler that does nothing.
    """
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    for number in signal.valid_signals():
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


def end_children_with_us():
    """Each child has a session of its own, so Ctrl-C does not reach it."""
    def end(number, _):
        for process in watched_processes().copy():
            process.kill()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    for number in signal.SIGHUP, signal.SIGINT, signal.SIGTERM:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, end)


def prepare():
    """Give the program its four names, and compile the locales."""
    reset_signals()
    BIN.mkdir(parents=True, exist_ok=True)
    for name in ("sed", "ssed", "psed", "s2p"):
        if not (BIN / name).is_symlink():
            (BIN / name).symlink_to("../../src/sed")
    LOCALE_PATH.mkdir(parents=True, exist_ok=True)
    for name, (source, charmap) in LOCALES.items():
        if not (LOCALE_PATH / name / "LC_CTYPE").exists() and shutil.which("localedef"):
            run_to_end(["localedef", "-i", source, "-f", charmap, LOCALE_PATH / name])


@functools.cache
def is_configured(definition):
    return f"\n#define {definition}" in (BUILD / "config.h").read_text()


def has_locale(name):
    if name not in LOCALES:
        return True
    if LOCALES[name][1] != "UTF-8" and "legacy-encodings" in os.environ.get("FRESHET_WITHOUT", ""):
        return False
    return is_configured("HAVE_GLIBC") and (LOCALE_PATH / name / "LC_CTYPE").exists()


# What a test may need of the build.
FEATURES = {
    "glibc": lambda: is_configured("HAVE_GLIBC"),
    "libc-regex": lambda: not is_configured("re_search rpl_"),
    "linux-features": lambda: is_configured("ENABLE_LINUX"),
}


def need(*things):
    """Skip unless each is there: a locale, a program, or one of the FEATURES."""
    for thing in things:
        if thing in FEATURES:
            present = FEATURES[thing]()
        else:
            present = has_locale(thing) if thing in LOCALES else shutil.which(thing)
        if not present:
            raise Skip(f"needs {thing}" + " from glibc" * (thing in LOCALES))


@functools.cache
def other_program(name, version_start):
    """The path of an installed program whose --version starts so, or None."""
    for directory in os.get_exec_path():
        path = shutil.which(name, path=directory)
        if path and run_to_end([name, "--version"], executable=path,
                               env={}).stdout.startswith(version_start):
            return path
    return None


def gnu_sed():
    path = other_program("sed", GNU_VERSION)
    if not path:
        raise Skip("needs GNU sed 4.9")
    return path


@functools.cache
def is_sanitized():
    program = Path(SED).read_bytes()
    return b"__asan_init" in program or b"__tsan_init" in program


def available_memory():
    return os.sysconf("SC_AVPHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


@functools.cache
def base_environment():
    kept = {name: value for name, value in os.environ.items()
            if name.endswith("SAN_OPTIONS") or name.startswith("GCOV")}
    return {**kept, "PATH": f"{BIN}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8",
            "LOCPATH": f"{LOCALE_PATH}:/usr/lib/locale"}


def environment(**extra):
    return {**base_environment(), **extra}


def run(command, stdin=b"", cwd=None, timeout=60, program=None, **variables):
    """Like run_to_end(), in the environment of the tests."""
    return run_to_end(command, stdin, timeout=timeout, executable=program, cwd=cwd,
                      env=environment(**variables))


def take_paths(stderr):
    """Split what the tuning "count" has printed off stderr: (the counts by path, the rest)."""
    counts = collections.Counter()
    for line in re.findall(rb"paths:(.*)\n", stderr):
        for name, count in re.findall(r"([\w-]+)=(\d+)", line.decode()):
            counts[name] += int(count)
    return counts, re.sub(rb"paths:.*\n", b"", stderr)


def write_program(path, content):
    """Were it open here, another thread's child could inherit it and keep it from running."""
    expect(run_to_end(["sh", "-c", 'cat >"$0" && chmod 755 "$0"', path], content).returncode, 0)


def scratch():
    return tempfile.TemporaryDirectory(prefix="freshet-")


def write_files(directory, files):
    for name, content in files.items():
        Path(directory, name).parent.mkdir(parents=True, exist_ok=True)
        Path(directory, name).write_bytes(content)


def snapshot(directory):
    return {path.name: path.read_bytes() for path in Path(directory).iterdir()
            if path.is_file()}


def expect(actual, expected, context=""):
    if actual != expected:
        raise AssertionError(f"{context}\n  expected {expected!r:.2000}"
                             f"\n       got {actual!r:.2000}")


def expect_lines(actual, expected, context):
    """The same for two outputs, of which it shows only the first line that differs."""
    for found, right in zip(actual.split(b"\n") + [None], expected.split(b"\n") + [None]):
        expect(found, right, context)


def run_seeds(check, arguments):
    """Run a seeded test at length; the arguments are FIRST_SEED and COUNT."""
    prepare()
    first, count = map(int, arguments)
    compared = failed = 0
    for seed in range(first, first + count):
        try:
            compared += check(seed)
        except AssertionError as error:
            failed += 1
            print(error, flush=True)
    print(f"{compared} passed, {failed} failed")
    raise SystemExit(failed > 0)
