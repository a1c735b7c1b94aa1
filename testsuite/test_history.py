# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""What a regex makes of a line does not depend on the lines before it, nor on the tuning.

Each line is run alone. Then all are run after lines that are hard to match, lines in other
scripts, and lines with invalid bytes, which make the matcher change its engines.

To run at length:  python3 testsuite/test_history.py FIRST_SEED COUNT
"""

import sys

import harness
import test_oracle

LOCALES = ["C", "C.UTF-8", "C.UTF-8", "en_US.UTF-8", "cs_CZ.UTF-8", "tr_TR.UTF-8"]
COMMON = [char.encode() for char in "aaaaabbbA1  _"]
RARE = [text.encode() for text in ["é", "É", "ı", "ſ", "ж", "日", "क", "ก", "½", "l·", "ch", "😀"]]
INVALID = [b"\xe9", b"\xd7", b"\xed\xa0\xbd"]
LINES = 8


def some_text(rng, pieces, length):
    return b"".join(rng.choices(pieces, k=length))


def history(rng):
    kinds = [lambda: some_text(rng, COMMON, 8), lambda: some_text(rng, [b"a", b"a", b"b"], 24),
             lambda: some_text(rng, COMMON + RARE, 10), lambda: some_text(rng, COMMON + INVALID, 8),
             lambda: "".join(chr(rng.randrange(0x100, 0x1100)) for _ in range(6)).encode()]
    return [kind() for kind in rng.sample(kinds, 3) for _ in range(rng.choice([1, 30, 120]))]


def compare(seed):
    generator = test_oracle.Generator(seed)
    rng, regex, flags = generator.random, generator.choice(0).spell(), generator.flags
    marks = "".join(f",\\{number + 1}" for number in range(generator.groups))
    script = rng.choice([f"s/{regex}/<&{marks}>/{flags}", f"s/{regex}/<&{marks}>/g{flags}",
                         f"s/{regex}/<&>/2{flags}", f"/{regex}/{flags}s/^/>/"])
    locale = rng.choice([name for name in LOCALES
                         if name not in harness.LOCALES or harness.has_locale(name)])
    pieces = COMMON * 3 + RARE * rng.randint(0, 1) + INVALID * rng.randint(0, 1)
    lines = [some_text(rng, pieces, rng.randint(0, 9)) for _ in range(LINES)]

    def run(lines, tuning=""):
        result = harness.run(["sed", "-E", script], b"\n".join(lines) + b"\n", LC_ALL=locale,
                             FRESHET_TUNING=tuning, LSAN_OPTIONS=harness.ABANDONED_REGEX)
        return result.stdout.split(b"\n")[:-1] if result.returncode == 0 else None

    alone = [run([line]) for line in lines]
    earlier = history(rng)
    if None in alone or run(earlier) is None:
        return False  # the regex is not valid in this locale, or is beyond gnulib
    for tuning in test_oracle.TUNINGS:
        found = run(earlier + lines, tuning) or []
        harness.expect(list(zip(lines, found[-LINES:])), list(zip(lines, sum(alone, []))),
                       f"seed {seed}, '{tuning}', {locale}: {script}")
    return True


def check(first):
    assert sum(compare(seed) for seed in range(first, first + 75)) > 60


def tests():
    for first in range(0, 300, 75):
        yield f"seeds from {first}", lambda first=first: check(first)


if __name__ == "__main__":
    harness.run_seeds(compare, sys.argv[1:])
