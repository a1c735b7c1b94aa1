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

WORDS = bench_inputs.rare_words()
RULES = "\n".join(f"s/{word}/{word.upper()}/g" for word in WORDS[:500])
WORD_RULES = "\n".join(rf"s/\b{word}\b/<&>/g" for word in WORDS[:500])
# Adds two decimal numbers digit by digit, by way of tally marks.
ADDER = r"""s/$/=;/
:digit
s/^+/0+/;s/+=/+0=/
s/\(.\)+\(.*\)\(.\)=\(.*\)/+\2=\4\1\3/
:tally
s/\(;i*\)9/\1i8/;s/\(;i*\)8/\1i7/;s/\(;i*\)7/\1i6/;s/\(;i*\)6/\1i5/
s/\(;i*\)5/\1i4/;s/\(;i*\)4/\1i3/;s/\(;i*\)3/\1i2/;s/\(;i*\)2/\1i1/
s/\(;i*\)1/\1i0/;s/\(;i*\)0/\1/
/;i*[0-9]/b tally
s/$/,/;s/;i\{10\}\(i*\),/;\1,i/
s/$/ 9876543210/
:count
s/;i\(.*\).$/;\1/;t count
s/=\(.*\);,\(i*\) .*\(.\)/=\3\1;\2/
/^+=/!b digit
s/^+=\(.*\);i/1\1/;s/^+=\(.*\);/\1/"""

# Hundreds of regexes, each used a little: a table look-up for every pair of letters.
PAIR_RULES = "s/$/;aAeEiIoOtTnNsShHrRdDlLcCuUmMwWfFgGyYpPbB/\n" + "\n".join(
    rf"s/\({first}\)\([{second}]\)\([^;]*;.*\2\(.\)\)/\1\4\3/"
    for first in "aeiotnshrdlcumwfgypb" for second in "aeiotnshrdlcumwfgypb")


def program(name):
    return ["-f", str(harness.SUITE / "programs" / f"{name}.sed")]


# group, name, input, its share of the size, arguments
ROWS = [
    ("scan", "absent literal", "log", 1, ["s/zebra/horse/"]),
    ("scan", "rare literal", "log", 1, ['/" 503 /d']),
    ("scan", "-n /re/p", "log", 1, ["-n", '/POST.*" 404/p']),
    ("scan", "$p", "prose", 1, ["-n", "$p"]),
    ("scan", "$=", "numbers", 1, ["-n", "$="]),
    ("scan", "1d", "csv", 1, ["1d"]),
    ("scan", "N,Mp", "code", 1, ["-n", "900000,900100p"]),
    ("scan", "/re/,/re/p", "log", 1, ["-n", '/" 503 /,/HEAD/p']),
    ("edit", "dense literal", "prose", 1, ["s/the/THE/g"]),
    ("edit", "byte to byte", "csv", 1, ["s/,/;/g"]),
    ("edit", "s/^/x/", "code", 1, ["s/^/> /"]),
    ("edit", "s/$/x/", "numbers", 1, ["s/$/,/"]),
    ("edit", "s/$/x/, long lines", "log", 1, ["s/$/;/"]),
    ("edit", "CR LF to LF", "crlf", 1, [r"s/\r$//"]),
    ("edit", "trim blanks", "code", 1, [r"s/^[ \t]*//;s/[[:space:]]*$//"]),
    ("edit", "comments, empty lines", "code", 1, ["/^ *#/d;/^$/d"]),
    ("edit", "y", "prose", 1, ["y/abcdefghij/ABCDEFGHIJ/"]),
    ("edit", "N;P;D", "prose", 1, [r"$!N;s/,\n/, /;P;D"]),
    ("edit", "join pairs", "numbers", 1, [r"$!N;s/\n/ /"]),
    ("regex", "swap fields", "csv", 1,
     ["-E", r"s/^([^,]*),([^,]*),([^,]*)/\3,\1,\2/"]),
    ("regex", "swap words", "prose", 1,
     [r"s/^\([A-Za-z]*\) \([a-z]*\)/\2 \1/"]),
    ("regex", "reorder dates", "csv", 1,
     ["-E", r"s/([0-9]{4})-([0-9]{2})-([0-9]{2})/\3.\2.\1/"]),
    ("regex", "extract a name", "csv", 1, [r"s/.*,\(.*\)@.*/\1/"]),
    ("regex", "extract a path", "log", 1, ["-n", r's/.*"GET \([^ ]*\) .*/\1/p']),
    ("regex", "IP addresses", "log", 1,
     ["-E", r"s/([0-9]{1,3}\.){3}[0-9]{1,3}/x.x.x.x/g"]),
    ("regex", "word alternation", "prose", 1,
     ["-E", r"s/\b(water|people|little|words)\b/<\1>/g"]),
    ("regex", "I flag", "prose", 1, ["s/people/folk/Ig"]),
    ("regex", "I flag, alternation", "log", 1,
     ["-E", "s/post|head|linux/-/Ig"]),
    ("regex", "\\U, whole lines", "mixed", 0.5, [r"s/.*/\U&/"]),
    ("regex", "[a-z] words", "prose", 0.5, [r"s/[a-z]\+/w/g"]),
    ("regex", "\\u, each word", "mixed", 0.5, [r"s/\w\+/\u&/g"]),
    ("regex", "\\U, first word", "mixed", 0.5, [r"s/[^ ]*/\U&/"]),
    ("regex", "[a-z] ranges", "code", 1, [r"s/[a-z]\+_[a-z]\+/name/g"]),
    ("regex", "duplicate lines", "numbers", 0.25,
     [r"$!N;/^\(.*\)\n\1$/!P;D"]),
    ("script", "500 rules", "prose", 0.125, [RULES]),
    ("script", "500 rules with \\b", "prose", 0.125, [WORD_RULES]),
    ("script", "slurp with N", "code", 1, [r":a;N;$!ba;s/\n/ /g"]),
    ("script", "slurp with -z", "prose", 1, ["-z", r"s/\n\n\+/\n/g"]),
    ("script", "t loop", "numbers", 0.25,
     ["-E", r":a;s/([0-9])([0-9]{3})($|,)/\1,\2\3/;ta"]),
    ("script", "paragraphs", "prose", 1, ["/./{H;$!d};x;/water/!d"]),
    ("script", "calculator", "sums", 0.004, [ADDER]),
    ("anchors", "quote fields", "csv", 0.25, ["-E", r's/(^|,)([^,"]*)/\1"\2"/g']),
    ("anchors", "whole word", "prose", 1,
     ["-E", r"s/(^|[^a-z])water($|[^a-z])/\1ice\2/g"]),
    ("anchors", "check addresses", "addresses", 0.25, ["-nE", r"/^([0-9]+(\.|$)){4}$/p"]),
    ("anchors", "first or later word", "prose", 0.25, ["-E", r"s/(^| )([a-z ]{3})/\1\u\2/g"]),
    ("tables", "look-up", "numbers", 0.02,
     [r"s/$/;1x2y3z/;s/\([0-9]\)\(.*;.*\1\(.\)\)/\3\2/"]),
    ("tables", "sort", "sums", 0.0003, program("sort")),
    ("tables", "add", "sums", 0.001, program("add")),
    ("tables", "Hanoi", "sums", 0.0001, program("hanoi")),
    ("tables", "factorise", "prose", 0.0002, program("factor")),
    ("tables", "expand", "prose", 0.001, program("expand")),
    ("tables", "400 look-ups", "prose", 0.0005, [PAIR_RULES]),
    ("invalid", "swap fields", "latin1", 0.25, ["-E", r"s/^([^,]*),([^,]*),/\2,\1,/"]),
    ("invalid", "words", "latin1", 0.25, ["-E", r"s/\b[a-z]+\b/<&>/g"]),
    ("invalid", "recode a byte", "latin1", 1, [r"s/\xe9/é/g"]),
    ("invalid", "blobs", "binary", 0.25, ["-E", r"s/([^,]*)@([^,]*)/\2 \1/"]),
]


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
