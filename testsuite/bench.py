# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Time this sed, on one core and on all, beside GNU sed, other tools and a plain copy.

Every figure is the best of several runs of the whole process, with input and
output in memory. The outputs have to be equal.
"""

import argparse
import contextlib
import collections
import filecmp
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import bench_inputs
import bench_real
import cliffs
import harness
from bench_rows import FOR_GNU, REPLACEMENTS, ROWS, WORDS

MEGABYTE = 2**20
SMALL_FILES = 10000
LOCALES = ["C", "C.UTF-8", "en_US.UTF-8"]
COPY = ["dd", "bs=128k", "status=none"]
OTHER_SEDS = {"ssed": ["ssed"], "busybox": ["busybox", "sed"],
              "minised": ["minised"], "toybox": ["toybox", "sed"]}
REPLACERS = {
    "sd": lambda regex, text: ["sd", regex, text],
    "rg": lambda regex, text: ["rg", "--passthru", "-e", regex, "-r", text],
    "perl": lambda regex, text: ["perl", "-pe", f"s\x01{regex}\x01{text}\x01g"],
}

Time = collections.namedtuple("Time", "wall processor")


def processor_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@contextlib.contextmanager
def one_core():
    """Programs that take turns tend to get a core each, and one core may be the busier."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    yield
    os.sched_setaffinity(0, cores)


def environment_for(locale):
    return harness.environment(LC_ALL=locale, PATH=os.environ["PATH"])


class Bench:
    def __init__(self, directory, options):
        self.directory = Path(directory)
        self.options = options
        self.with_others = options.others

    def input(self, kind, share):
        path = self.directory / f"{kind}-{share}"
        if not path.exists():
            size = share * self.options.megabytes * MEGABYTE
            bench_inputs.write(kind, path, size)
        return path

    def once(self, command, source, locale, piped, output):
        (self.directory / output).unlink(missing_ok=True)
        with open(source, "rb") as stdin, open(self.directory / output, "wb") as stdout:
            start = Time(time.perf_counter(), processor_time())
            feeder = piped and subprocess.Popen(["cat"], stdin=stdin, stdout=subprocess.PIPE)
            subprocess.run(command, stdin=feeder.stdout if piped else stdin, stdout=stdout,
                           stderr=subprocess.DEVNULL, env=environment_for(locale))
            elapsed = Time(time.perf_counter() - start.wall, processor_time() - start.processor)
        if feeder:
            feeder.stdout.close()
            feeder.wait()
        return elapsed

    def best(self, *arguments):
        times = []
        while len(times) < 7 and sum(run.wall for run in times) < 0.3:
            times.append(self.once(*arguments))
        return min(times)

    def same_as_gnu(self, output):
        return filecmp.cmp(self.directory / "gnu", self.directory / output, shallow=False)

    def ours(self, arguments, case):
        elapsed = self.best([harness.SED, *arguments], *case, "ours")
        if not self.same_as_gnu("ours"):
            sys.exit(f"bench: the outputs differ in {case[1]} for {arguments}")
        return elapsed

    def rivals(self, name, arguments):
        """The commands of the other installed tools that may be able to do a row's job."""
        commands = {}
        if self.options.other_seds:
            commands = {tool: [*start, *arguments] for tool, start in OTHER_SEDS.items()}
        if name in REPLACEMENTS:
            commands.update((tool, make(*REPLACEMENTS[name])) for tool, make in REPLACERS.items())
        return {tool: command for tool, command in commands.items() if shutil.which(command[0])}

    def lead_over_rivals(self, name, arguments, case, ours):
        leads = []
        for tool, command in self.rivals(name, arguments).items():
            other = self.best(["timeout", "10", *command], *case, "other")
            if self.same_as_gnu("other"):
                leads.append(f"{tool} {other.wall / ours.wall:.1f}")
        return ", ".join(leads)

    def row(self, row, locale, piped):
        """Print the row, and return its ratios by the heading of their column."""
        group, name, kind, share, arguments = row
        case = self.input(kind, share), locale, piped
        gnu = self.best([harness.gnu_sed(), *FOR_GNU.get(name, arguments)], *case, "gnu")
        one = self.ours(["--jobs=1", *arguments], case)
        many = self.ours(arguments, case)
        copy = self.best(COPY, *case, "other")
        ratios = {"GNU/one": gnu.wall / one.wall, "GNU/all": gnu.wall / many.wall,
                  "one/copy": one.wall / copy.wall, "one/all": one.wall / many.wall,
                  "cpu": many.processor / one.processor}
        if self.options.baseline:
            base = self.best([self.options.baseline, *arguments], *case, "other")
            ratios.update({"base/one": base.wall / one.wall, "base/all": base.wall / many.wall})
        leads = self.lead_over_rivals(name, arguments, case, many) if self.with_others else ""
        print(f"{group:8}{name:23}{gnu.wall * 1000:7.0f}"
              + "".join(f"{ratio:9.2f}" for ratio in ratios.values()), leads, flush=True)
        return ratios

    def table(self, locale, piped):
        # In the C locale, GNU sed's \U spoils text that is not ASCII.
        rows = [row for row in ROWS if self.options.only in f"{row[0]} {row[1]}"
                and (locale != "C" or row[2] not in ("mixed", "cyrillic"))]
        headings = ["GNU/one", "GNU/all", "one/copy", "one/all", "cpu"]
        headings += ["base/one", "base/all"] if self.options.baseline else []
        print(f"\n{locale}, from a {'pipe' if piped else 'file'}\n{'':31} GNU ms"
              + "".join(f"{heading:>9}" for heading in headings))
        groups = collections.defaultdict(list)
        for row in rows:
            groups[row[0]].append(self.row(row, locale, piped))
        if len(groups) > 1:
            groups["all"] = sum(groups.values(), [])
        for group, results in groups.items():
            means = (statistics.geometric_mean(ratios[heading] for ratios in results)
                     for heading in headings)
            print(f"{group:8}{'geometric mean':30}" + "".join(f"{mean:9.2f}" for mean in means))

    def real_gain(self, arguments, source):
        """The two take turns, since a short run varies more with the machine's load."""
        case = source, bench_real.LOCALE, False
        commands = {"gnu": [harness.gnu_sed()], "ours": [harness.SED, "--jobs=1"]}
        times = {name: [] for name in commands}
        while len(times["gnu"]) < 2 or sum(times["gnu"]) < 0.02:
            for name, command in commands.items():
                times[name].append(self.once([*command, *arguments], *case, name).wall)
        if not self.same_as_gnu("ours"):
            print(f"\nbench: the outputs differ for {arguments}")
        return min(times["gnu"]) / min(times["ours"])

    def small_files(self, locale):
        lines = self.input("code", 1).read_bytes().splitlines(keepends=True)
        directory = self.directory / "small"
        directory.mkdir(exist_ok=True)
        names = [f"{number}.py" for number in range(SMALL_FILES)]
        for number, name in enumerate(names):
            first = number * 60 % len(lines)
            (directory / name).write_bytes(b"".join(lines[first:first + 60]))
        commands = [harness.gnu_sed()], [harness.SED, "--jobs=1"], [harness.SED]
        times = [[], [], []]
        for _ in range(3):
            for command, runs in zip(commands, times):
                start = time.perf_counter()
                subprocess.run([*command, "-i", "s/if /fi /;t;s/fi /if /", *names], check=True,
                               cwd=directory, env=environment_for(locale))
                runs.append(time.perf_counter() - start)
        gnu, one, many = map(min, times)
        print(f"-i on {SMALL_FILES} small files in {locale}: GNU {gnu * 1000:.0f} ms, "
              f"GNU/one {gnu / one:.2f}, GNU/all {gnu / many:.2f}")

    def tree(self, locale):
        if not (shutil.which("rg") and shutil.which("sd") and shutil.which("git")):
            return
        lines = self.input("code", 1).read_bytes().splitlines(keepends=True)
        top = self.directory / "tree"
        for number in range(SMALL_FILES):
            path = top / str(number % 20) / str(number % 500) / f"{number}.py"
            path.parent.mkdir(parents=True, exist_ok=True)
            first = number * 200 % len(lines)
            path.write_bytes(b"".join(lines[first:first + 200])
                             + (b"old_name()\n" if number % 167 == 0 else b""))
        environment = harness.environment(LC_ALL=locale)
        subprocess.run("git init -q && git add .", shell=True, check=True, cwd=top, env=environment)
        back = "rg -l new_name . | xargs sd new_name old_name"
        commands = [f"sed -i --{option} s/old_name/new_name/g" for option in ("recursive", "git")]
        times = {command: [] for command in (*commands, back)}
        for command in [commands[0], back, commands[1], back] * 7:
            start = time.perf_counter()
            subprocess.run(command, shell=True, check=True, cwd=top, env=environment)
            times[command].append(time.perf_counter() - start)
        walk, git, theirs = (min(runs) * 1000 for runs in times.values())
        print(f"renaming in 60 of {SMALL_FILES} files in {locale}: --recursive {walk:.0f} ms, "
              f"--git {git:.0f} ms, rg and sd {theirs:.0f} ms")

    def pairs(self, locale):
        """A hundred keys occur in the text. Each of the others starts like one of its words."""
        table, text = self.directory / "pairs", self.input("prose", 1)
        for count in 100, 10_000, 100_000:
            keys = WORDS[:100] + [f"{WORDS[n % len(WORDS)]}{n}" for n in range(count - 100)]
            table.write_text("".join(f"{key}\t{key.upper()}\n" for key in keys))
            times = []
            for syntax, source in ("-E", os.devnull), ("-E", text), ("-R", text):
                command = [harness.SED, "--jobs=1", syntax, f"--arg-table=t={table}",
                           r"s/\b\V{t}\b/\V{t}/g"]
                times.append(self.best(command, source, locale, False, "ours").wall * 1000)
            print("{} pairs in {}: loading {:.0f} ms, the whole run {:.0f} ms, with -R {:.0f} ms"
                  .format(count, locale, *times))

    def start_up(self, locale):
        source = self.directory / "line"
        source.write_text("hello world\n")
        times = {harness.gnu_sed(): [], harness.SED: []}
        environment = harness.environment(LC_ALL=locale)
        quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
        for program in list(times) * 1000:
            start = time.perf_counter()
            os.waitpid(os.posix_spawn(
                program, ["sed", r"s/\(hello\) [a-z]*/\1 there/", source],
                environment, file_actions=quiet), 0)
            times[program].append(time.perf_counter() - start)
        gnu, ours = (statistics.median(values) for values in times.values())
        print(f"start-up in {locale}: GNU {gnu * 1e6:.0f} us, "
              f"ours {ours * 1e6:.0f} us, {gnu / ours:.2f} times as fast")


def main():
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--only", default="", metavar="TEXT",
                        help="rows whose group and name contain TEXT; "
                             "or real, small_files, tree, pairs or start_up")
    parser.add_argument("--locale", action="append", choices=LOCALES)
    parser.add_argument("--input", action="append", choices=["file", "pipe"])
    parser.add_argument("--megabytes", type=int, default=32)
    parser.add_argument("--no-others", dest="others", action="store_false",
                        help="leave out sd, rg and perl, whose times over ours end a row")
    parser.add_argument("--other-seds", action="store_true",
                        help="add the other installed seds to those")
    parser.add_argument("--baseline", metavar="PATH", help="also time this build of Freshet")
    parser.add_argument("--cliffs", type=int, metavar="SECONDS",
                        help="instead, hunt so long for scripts that are slower than under GNU sed")
    parser.add_argument("--seed", type=int, default=0, help="the first of that hunt")
    options = parser.parse_args()
    harness.prepare()
    in_memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
    with tempfile.TemporaryDirectory(dir=in_memory) as directory:
        if options.cliffs:
            sys.exit(cliffs.hunt(directory, options.seed, options.cliffs) > 0)
        bench = Bench(directory, options)
        if options.only in "real":
            with one_core():
                bench_real.report(bench.directory, bench.real_gain)
        if options.only == "real":
            return
        for locale in options.locale or LOCALES:
            for source in options.input or ["file", "pipe"]:
                bench.table(locale, source == "pipe")
                bench.with_others = False  # once is enough to place them
            for figure in bench.small_files, bench.tree, bench.pairs, bench.start_up:
                if options.only in figure.__name__:
                    figure(locale)


if __name__ == "__main__":
    main()
