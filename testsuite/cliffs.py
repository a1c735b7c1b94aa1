# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Hunt for cliffs: generated regexes and scripts that take longer than under GNU sed.

Each runs beside GNU sed, or with -R beside perl, on one kind of text, at the
sizes n and 10n. It is reported if it takes over 1.5 times as long, if its time
grows faster, or if it streams in more than 24 MB beyond a few copies of the
longest line.
"""

import itertools
import os
import random
import shlex
import subprocess
import time
from pathlib import Path

import bench_inputs
import bench_real
import harness

ATOMS = ["e", "t", "a", " ", " ", "the", "then", "or", ",", r"\.", "=", "x", "q", ".", ".", ".",
         "[a-z]", "[a-z]", "[a-z ]", "[^ ]", "[^,]", "[0-9]", "[=:]", "[aeiou]", r"\w", r"\W",
         "[[:upper:]]", "[[:alpha:]]"]
WORDS = bench_inputs.rare_words()
ANCHORS = ["^", "$", r"\b", r"\<", r"\>"]
REPEATS = ["*", "*", "*", "+", "+", "?", "{2}", "{1,3}", "{2,}", "{0,20}"]
SCRIPTS = ["/RE/d", "/RE/d", "s/RE/X/", "s/RE/X/g", "s/RE/X/g", r"s/RE/<\1>/", r"s/RE/\1/g",
           "/RE/Id", "s/RE/X/Ig", "s/RE/&&/3", "/RE/,/RE/s/^/>/", "/RE/{s//X/;G}", "/RE/!h;/RE/g",
           r"$!N;/RE/d;s/RE\n/y/;P;D", "$!N;s/RE/X/Mg", "/RE/p;/RE/=;9q"]
# For sed -R, and the same for perl -pe.
PERL_SCRIPTS = {"/RE/d": "$_ = '' if /RE/", "s/RE/X/": "s/RE/X/", "s/RE/X/g": "s/RE/X/g",
                r"s/RE/<\1>/": "s/RE/<$1>/", "s/RE/X/Ig": "s/RE/X/ig"}
# name: the generator of lines, what joins them, and n in bytes
TEXTS = {"long line": ("prose", " ", 30000), "short lines": ("prose", "\n", 300000),
         "tiny lines": ("numbers", "\n", 200000), "accented": ("accented", "\n", 200000),
         "long accented line": ("accented", " ", 30000),
         "Chinese": ("chinese", "\n", 5000), "long Chinese line": ("chinese", " ", 5000)}
REAL_SIZE = 100000
LOCALES = ["C", "C.UTF-8", "en_US.UTF-8", "en_US.UTF-8"]
NOTICEABLE = 0.02
PATIENCE = 2  # seconds for GNU sed
SPARE_MEMORY = (8 + 16) * 2**20  # the second part is what threads may add


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.groups = 0
        self.is_perl = seed % 5 == 4

    def word_list(self):
        words = self.random.sample(WORDS, self.random.choice([5, 20, 100, 1000]))
        return f"({'|'.join(words)})"

    def piece(self, depth):
        kind = self.random.random()
        if kind < 0.1:
            return self.random.choice(ANCHORS[:3] if self.is_perl else ANCHORS)
        if kind < 0.12 and depth == 0:
            self.groups += 1
            return self.word_list()
        if kind < 0.35 and depth < 2:
            atom = f"({self.choice(depth + 1)})"
            self.groups += depth == 0
        elif kind < 0.42 and depth == 0 and self.groups:
            atom = r"\1"
        else:
            atom = self.random.choice(ATOMS)
        if self.random.random() < 0.5:
            return atom
        return atom + self.random.choice(REPEATS + ["*?", "+?"] * self.is_perl)

    def choice(self, depth):
        return "|".join(
            "".join(self.piece(depth) for _ in range(self.random.randint(1, 2 if depth else 5)))
            for _ in range(self.random.choice([1, 1, 2, 3]) if depth else 1))

    def regex(self):
        self.groups = 0
        regex = self.choice(0)
        return regex if self.groups else f"({regex})"

    def commands(self, locale):
        """Ours, and the one that it is compared with."""
        if self.is_perl:
            regex, (ours, theirs) = self.regex(), self.random.choice(list(PERL_SCRIPTS.items()))
            encoding = "-C0" if locale == "C" else "-CS"
            return ([harness.SED, "-R", ours.replace("RE", regex)],
                    ["perl", encoding, "-lpe", theirs.replace("RE", regex)])
        first, *rest = self.random.choice(SCRIPTS).split("RE")
        script = first + "".join(self.regex() + part for part in rest)
        return [harness.SED, "-E", script], [harness.gnu_sed(), "-E", script]


def write_text(path, kind, joint, size):
    lines = bench_inputs.GENERATORS[kind](random.Random(kind))
    with open(path, "wb") as file:
        while size > 0:
            size -= file.write((next(lines) + joint).encode())
        file.write(b"\n")


def measure(command, path, locale, patience):
    """Processor seconds, bytes of memory, and whether it finished."""
    with open(path, "rb") as stdin:
        process = subprocess.Popen(
            ["time", "-f", "%M", "timeout", str(patience), *command], stdin=stdin,
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
            env=harness.environment(LC_ALL=locale))
        report = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    process.stderr.close()
    process.returncode = status
    return usage.ru_utime + usage.ru_stime, int(report.split()[-1]) * 1024, status == 0


def faults_of(commands, paths, locale, longest_line):
    gnu, ours = [], []
    for path in paths:
        gnu.append(measure(commands[1], path, locale, PATIENCE))
        ours.append(measure(commands[0], path, locale, PATIENCE * 2 if gnu[-1][2] else 0.5))
        if not gnu[-1][2]:
            return []  # there is nothing to compare with
        if not ours[-1][2] or ours[-1][0] > max(1.5 * gnu[-1][0], NOTICEABLE):
            return [f"{ours[-1][0] * 1000:.0f} ms against {gnu[-1][0] * 1000:.0f}"]
    growth, gnu_growth = (times[1][0] / times[0][0] for times in (ours, gnu))
    return ([f"grows {growth:.0f} times against {gnu_growth:.0f}"]
            * (ours[1][0] > NOTICEABLE and growth > 2 * max(gnu_growth, 10))
            + [f"{ours[1][1] >> 20} MB"] * (ours[1][1] > SPARE_MEMORY + 8 * longest_line))


def hunt(directory, first_seed, seconds):
    """Print each cliff, and return how many there were."""
    for name, (kind, joint, size) in TEXTS.items():
        for factor in 1, 10:
            write_text(Path(directory, f"{name}-{factor}"), kind, joint, size * factor)
    real = bench_real.texts()
    for (name, lines), factor in itertools.product(real.items(), (1, 10)):
        bench_real.write(Path(directory, f"{name}-{factor}"), lines, REAL_SIZE * factor)
    deadline = time.monotonic() + seconds
    cliffs = 0
    for seed in itertools.count(first_seed):
        generator = Generator(seed)
        name, locale = generator.random.choice([*TEXTS, *real]), generator.random.choice(LOCALES)
        commands = generator.commands(locale)
        case = (commands, [Path(directory, f"{name}-{factor}") for factor in (1, 10)], locale,
                TEXTS[name][2] * 10 if name in TEXTS and TEXTS[name][1] == " " else 0)
        # A second run tells a cliff from a busy machine.
        if faults_of(*case) and (faults := faults_of(*case)):
            cliffs += 1
            print(f"seed {seed}, {name}, {locale}: {', '.join(faults)}: "
                  f"sed {commands[0][1]} {shlex.quote(commands[0][2]):.200}", flush=True)
        if time.monotonic() > deadline:
            print(f"{seed + 1 - first_seed} scripts, {cliffs} cliffs")
            return cliffs
