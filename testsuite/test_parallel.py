# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Threads change no result, with pieces of the usual size."""

import functools
import os
import random
import select
import signal
import subprocess
from pathlib import Path

import harness
from harness import expect

# Slow enough for threads to pay.
WORK = r"s/\([a-z]*\) \([a-z]*\)/\2 \1/"
LINES = 120000


@functools.cache
def text():
    rng = random.Random(1)
    words = ["one", "two", "three", "été", "<b>", "  ", "a,b"]
    marks = ["BEGIN", "END"]
    return "".join(
        " ".join([*rng.choices(marks if rng.random() < 0.001 else words, k=5), f"#{number}\n"])
        for number in range(1, LINES + 1)).encode()


def outcome(command, files, **variables):
    """The status, the output, the messages and the files; and then the fast paths taken."""
    with harness.scratch() as directory:
        harness.write_files(directory, files)
        result = harness.run(["bash", "-o", "pipefail", "-c", command], cwd=directory, timeout=300,
                             **variables)
        paths, messages = harness.take_paths(result.stderr)
        more_paths, output = harness.take_paths(result.stdout)
        return (result.returncode, output, messages,
                harness.snapshot(directory)), paths + more_paths


def same_as_one_thread(command, files, tuning="threads", status=0, takes="piece"):
    """Return the outcome, which has to be that of the bare cycle on one thread."""
    expected, _ = outcome(command, files, FRESHET_JOBS="1", FRESHET_TUNING="plain")
    expect(expected[0], status, f"the status of {command}: {expected[2]}")
    actual, paths = outcome(command, files, FRESHET_JOBS="3", FRESHET_TUNING=f"{tuning},count")
    expect(actual, expected, command)
    assert not takes or paths[takes], f"the path '{takes}' was not taken, only {paths}"
    return expected


ONE_FILE = {
    "numbers": f"sed -n '{WORK};7~1000{{=;p}};$p' in",
    "a pipe": f"cat in | sed '{WORK};/two/a text'",
    "hold space": f"sed 'h;{WORK};G' in",
    "an empty hold space": f"sed '{WORK};/one/G;/<b>$/g' in",
    "ranges": f"sed '/BEGIN/,/END/!{WORK};50000,60000d' in",
    "a loop outside a range": "sed '/#1$/,/#9$/{:a;/#[0-9][0-9]/ba};/#20$/,$!b' in",
    "w": f"sed -n '{WORK}w out' in",
    "in place": f"sed -i.bak '{WORK}' in",
    "a diff": f"sed --diff '/#[0-9]*000$/{WORK}' in",
    "NUL": f"tr '\\n' '\\0' <in | sed -z '{WORK}'",
    "Perl": r"sed -R 's/(\w+) (?=t)/<\1>/g' in",
    "CR LF": f"sed 's/$/\\r/' in | sed --text '{WORK};s/$/;/'",
    "tags": "sed 's/<[^>]*>//g;s/  */ /g' in",
    "unchanged at first": "sed -i --keep-unchanged '/#100000$/,$s/^/>/' in",
}


def tests():
    for name, command in ONE_FILE.items():
        yield name, lambda command=command: same_as_one_thread(command, {"in": text()})


def test_a_script_with_a_memory():
    same_as_one_thread("head -n 3000 in | sed -n '1!G;h;$p'", {"in": text()}, takes=None)


def test_the_last_line():
    same_as_one_thread("sed -n '$p' in; sed 1d in; sed '$d' in in", {"in": text()},
                       takes="remainder")


def test_a_message_has_its_place_in_the_output():
    _, out, _, _ = same_as_one_thread(f"sed '{WORK}' in gone in 2>&1", {"in": text()}, status=2)
    assert b"#120000\nsed: can't read gone" in out


def test_a_full_disk():
    same_as_one_thread(f"sed '{WORK};1,50000d' in >/dev/full", {"in": text()}, status=4)


def test_the_signals_of_a_closed_pipe_and_of_a_size_limit():
    for command, number in [(f"sed '{WORK}' in | head -n 50000", signal.SIGPIPE),
                            (f"(ulimit -f 1024; sed -i '{WORK}' in; exit) 2>&-", signal.SIGXFSZ)]:
        same_as_one_thread(command, {"in": text()}, status=128 + number, takes=None)


def test_quitting_leaves_the_rest_of_standard_input():
    status, out, _, _ = same_as_one_thread(
        f"{{ sed -n '{WORK};/#100000$/q5'; echo $?; cat; }} <in", {"in": text()})
    expect((status, out), (0, b"5\n" + text().split(b"#100000\n")[1]))


HOPELESS = r"sed -R 's/(\w+) (\w+)/\2 \1/;%s;s/(*LIMIT_MATCH=100)^(x+x+)+y/z/' in"


def with_a_hopeless_line():
    return {"in": text().replace(b"#100001\n", b"#100001\n" + b"x" * 40 + b" y\n")}


def test_an_error_has_its_line_number():
    status, out, err, _ = same_as_one_thread(HOPELESS % "s/^y (x+)$/\\1 y/", with_a_hopeless_line(),
                                             status=4)
    assert b"100002" in err and out.endswith(b"#100001\n"), (status, err)


def test_an_error_after_q_is_not_reported():
    status, _, err, _ = same_as_one_thread(HOPELESS % "s/^y (x+)$/\\1 y/;/#100001$/q",
                                           with_a_hopeless_line())
    expect((status, err), (0, b""))


def test_a_wrong_guess_of_a_range_cannot_start_an_endless_loop():
    lines = b"start\ninside\ninside\ninside\nend\noutside\n" * 2000
    # Whether a guess is made early enough to be wrong is up to the scheduler.
    for _ in range(20):
        result = harness.run(["sed", "/start/,/end/!{/inside/{:a;ba}}"], lines,
                             timeout=harness.PATIENCE, FRESHET_TUNING="parallel,count")
        expect((result.returncode, result.stdout), (0, lines))
        if harness.take_paths(result.stderr)[0]["wrong-guess"]:
            return
    raise AssertionError("no guess was wrong")


def test_a_wrong_guess_of_a_range_cannot_start_a_long_search():
    """Given the lines inside the range, each regex would run for far beyond the time limit."""
    tangle = bytes(random.Random(1).choices(b"ab", k=1000)) + b" .;"
    for option, regex, line, count in [("-R", r"(\w+)\s*\1[;,]", b"abcdefg" * 100000, 3),
                                       ("-R", r"(\w+)\w*\w*\1[;,]", b"abcdefg" * 200, 500),
                                       ("-E", r"(\w+)(\w*)\s*\2\1[;,]", tangle, 400)]:
        block = b"one two\n" * 40000 + b"<data>\n" + (line + b"\n") * count + b"</data>\n"
        same_as_one_thread(f"timeout 60 sed {option} '/^<data>/,/^<.data>/!s/{regex}/X/' in",
                           {"in": block * 4})


def small_files():
    return {f"f{number:03}": b"one two %d\n" % number * 40 for number in range(300)}


def test_a_file_reached_twice_is_edited_twice():
    _, _, _, files = same_as_one_thread("ln -s f200 link; sed -i --follow-symlinks 's/^/>/' "
                                        "f0* f1* f200 ./f200 link", small_files(), takes=None)
    assert files["f200"].startswith(b">>>one")


def test_a_file_named_twice_is_edited_twice():
    _, _, _, files = same_as_one_thread("sed -i 's/^/>/' f0* f200 ./f200 f1* f200",
                                        small_files(), takes=None)
    assert files["f200"].startswith(b">>>one")


def test_no_file_is_touched_after_q_or_a_fatal_error():
    for command, status in [("sed -i 's/one/1/;/ 150$/q' f*", 0),
                            ("mkdir f150.old; sed -i.old 's/one/1/' f???", 4)]:
        _, _, _, files = same_as_one_thread(command, small_files(), status=status,
                                            takes=None)
        expect(files["f151"], small_files()["f151"], command)


def test_messages_keep_the_order_of_the_files():
    for options in "-i --must-change", "--diff", "-s":
        _, out, _, _ = same_as_one_thread(
            f"sed {options} '/7$/s/one/1/' f0* gone f1* lost f2* 2>&1", small_files(), status=2,
            takes=None)
        assert out.index(b"gone") < out.index(b"lost")


def test_a_signal_leaves_whole_files_and_no_litter():
    old = small_files()
    for victim in "f010", "f100":
        with harness.scratch() as directory:
            harness.write_files(directory, old)
            inode = Path(directory, victim).stat().st_ino
            with harness.Process([harness.SED, "-i", "--jobs=3", "s/one/1/", *old], cwd=directory,
                                 env=harness.environment(FRESHET_TUNING="parallel")) as process:
                while Path(directory, victim).stat().st_ino == inode and process.poll() is None:
                    pass
                process.send_signal(signal.SIGTERM)
            files = harness.snapshot(directory)
        expect(sorted(files), sorted(old))
        edited = [files[name] != old[name] for name in old]
        expect(edited, sorted(edited, reverse=True), "the order of the edits")
        assert all(files[name] in (old[name], old[name].replace(b"one", b"1")) for name in old)


def threads_while_waiting_for_input(options, script=WORK, **variables):
    """Also checks that all that has been sent comes out while the pipe stays open."""
    if not Path("/proc/self/task").exists():
        raise harness.Skip("needs /proc")
    with harness.Process([harness.SED, *options, "-n", f"{script};/#{LINES}$/p"],
                         stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                         env=harness.environment(FRESHET_TUNING="parallel", **variables)
                         ) as process:
        process.stdin.write(text()[-5000:])
        process.stdin.flush()
        assert select.select([process.stdout], [], [], 120)[0], "the output is held back"
        return len(os.listdir(f"/proc/{process.pid}/task"))


def test_when_threads_start():
    assert threads_while_waiting_for_input(["--jobs=2"], FRESHET_JOBS="1") > 1
    expect(threads_while_waiting_for_input(["--jobs=1"]), 1)
    expect(threads_while_waiting_for_input([], FRESHET_JOBS="1"), 1)
    expect(threads_while_waiting_for_input(["--jobs=2", "-u"]), 1)
    for command in "e", "r none", "R none", "s/a/b/e", "N", "x":
        expect(threads_while_waiting_for_input(["--jobs=2"], f"/never/{command}\n{WORK}"), 1,
               command)


def threads_on_a_large_file(*wrapper):
    """Counts them halfway through, when the output is not being taken."""
    if not Path("/proc/self/task").exists() or len(os.sched_getaffinity(0)) < 2:
        raise harness.Skip("needs /proc and two cores")
    # sed goes by the clock, so the case has to be clear on a fast machine and on a busy one.
    script = ";".join([WORK + "g"] * 3)
    with harness.scratch() as directory:
        Path(directory, "in").write_bytes(text() * 2)
        with harness.Process([*wrapper, harness.SED, script, "in"], cwd=directory,
                             stdout=subprocess.PIPE, env=harness.environment()) as process:
            expect(len(process.stdout.read(len(text()))), len(text()))
            return len(os.listdir(f"/proc/{process.pid}/task"))


def with_quota(microseconds):
    """A command that runs its arguments under made-up control groups of both versions."""
    harness.need("unshare")
    command = ["unshare", "-Urm", "sh", "-ec", f"""
        mount -t tmpfs none /sys/fs/cgroup; cd /sys/fs/cgroup; mkdir cpu
        echo {microseconds} 100000 >cpu.max; echo {microseconds} >cpu/cpu.cfs_quota_us
        echo 100000 >cpu/cpu.cfs_period_us; cd "$OLDPWD"; exec "$@" """, "-"]
    if harness.run([*command, "true"]).returncode != 0:
        raise harness.Skip("needs mount namespaces")
    return command


def test_threads_start_unasked_within_the_quota():
    assert threads_on_a_large_file(*with_quota(150000)) > 1
    expect(threads_on_a_large_file(*with_quota(100000)), 1)


def test_affinity_is_respected():
    harness.need("taskset")
    expect(threads_on_a_large_file("taskset", "-c", str(min(os.sched_getaffinity(0)))), 1)


def test_only_the_main_thread_opens_and_closes_files():
    harness.need("strace")
    if harness.is_sanitized() or harness.run(["strace", "true"]).returncode != 0:
        raise harness.Skip("needs a working strace, and no sanitizer")
    for arguments in "-i --keep-unchanged '/#100000$/,$s/^/>/'", f"--diff '{WORK}'":
        (status, _, _, files), paths = outcome(
            f"strace -f -o calls -e trace=%file,close sed {arguments} in", {"in": text()},
            FRESHET_TUNING="threads,count")
        callers = {line.split()[0] for line in files["calls"].splitlines() if b"+++" not in line}
        expect((status, len(callers), paths["piece"] > 0), (0, 1, True), arguments)
