"""Time this sed beside GNU sed, any other installed sed, and a plain copy.

Every figure is the best of several runs of the whole process, with input and
output in memory. The outputs have to be equal.
"""

import argparse
import filecmp
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import bench_inputs
import cliffs
import harness

MEGABYTE = 2**20
LOCALES = ["C", "C.UTF-8", "en_US.UTF-8"]
COPY = ["dd", "bs=128k", "status=none"]
OTHERS = {"ssed": ["ssed"], "busybox": ["busybox", "sed"],
          "minised": ["minised"], "toybox": ["toybox", "sed"]}

class Bench:
    def __init__(self, directory, options):
        self.directory = Path(directory)
        self.options = options
        self.others = {name: command for name, command in OTHERS.items()
                       if options.others and shutil.which(command[0])}

    def input(self, kind, share):
        path = self.directory / f"{kind}-{share}"
        if not path.exists():
            size = share * self.options.megabytes * MEGABYTE
            bench_inputs.write(kind, path, size)
        return path

    def once(self, command, source, locale, piped, output):
        (self.directory / output).unlink(missing_ok=True)
        environment = harness.environment(LC_ALL=locale,
                                          PATH=os.environ["PATH"])
        with open(source, "rb") as stdin, \
                open(self.directory / output, "wb") as stdout:
            start = time.perf_counter()
            feeder = piped and subprocess.Popen(["cat"], stdin=stdin,
                                                stdout=subprocess.PIPE)
            subprocess.run(command, stdin=feeder.stdout if piped else stdin,
                           stdout=stdout, stderr=subprocess.DEVNULL,
                           env=environment)
            elapsed = time.perf_counter() - start
        if feeder:
            feeder.stdout.close()
            feeder.wait()
        return elapsed

    def best(self, *arguments):
        times = []
        while len(times) < 7 and sum(times) < 0.4:
            times.append(self.once(*arguments))
        return min(times)

    def same_as_gnu(self, output):
        return filecmp.cmp(self.directory / "gnu", self.directory / output,
                           shallow=False)

    def row(self, row, locale, piped):
        """Print the row, and return GNU sed's time over ours."""
        group, name, kind, share, arguments = row
        case = self.input(kind, share), locale, piped
        gnu = self.best([harness.gnu_sed(), *arguments], *case, "gnu")
        ours = self.best([harness.SED, *arguments], *case, "ours")
        if not self.same_as_gnu("ours"):
            sys.exit(f"bench: the outputs differ for '{name}' in {locale}")
        copy = self.best(COPY, *case, "other")
        line = (f"{group:8}{name:23}{gnu * 1000:8.0f}{ours * 1000:8.1f}"
                f"{gnu / ours:8.1f}{ours / copy:8.1f}")
        for command in self.others.values():
            other = self.once(["timeout", "10", *command, *arguments], *case,
                              "other")
            line += f"{gnu / other:9.1f}" if self.same_as_gnu("other") \
                else f"{'-':>9}"
        print(line, flush=True)
        return gnu / ours

    def table(self, locale, piped):
        print(f"\n{locale}, from a {'pipe' if piped else 'file'}\n"
              f"{'':31}  GNU ms our ms  faster  / copy"
              + "".join(f"{name:>9}" for name in self.others))
        ratios = {}
        for row in ROWS:
            # In the C locale, GNU sed's \U spoils text that is not ASCII.
            if self.options.only in f"{row[0]} {row[1]}" and (
                    locale != "C" or row[2] != "mixed"):
                ratio = self.row(row, locale, piped)
                ratios.setdefault(row[0], []).append(ratio)
                ratios.setdefault("all", []).append(ratio)
        print("geometric means: " + ", ".join(
            f"{group} {statistics.geometric_mean(values):.1f}"
            for group, values in sorted(ratios.items()))
            + f"; lowest {min(ratios.get('all', [0])):.1f}")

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
                        help="rows whose group and name contain TEXT")
    parser.add_argument("--locale", action="append", choices=LOCALES)
    parser.add_argument("--input", action="append", choices=["file", "pipe"])
    parser.add_argument("--megabytes", type=int, default=32)
    parser.add_argument("--no-others", dest="others", action="store_false",
                        help="leave out the seds that are not GNU's")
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
        for locale in options.locale or LOCALES:
            for source in options.input or ["file", "pipe"]:
                bench.table(locale, source == "pipe")
                bench.others = {}  # once is enough to place them
            bench.start_up(locale)


if __name__ == "__main__":
    main()
