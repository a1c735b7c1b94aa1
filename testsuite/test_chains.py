# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""A chain finds what the other engines do, on text with wide characters and invalid bytes.

The tuning "plain" gives the expected result: gnulib's, or PCRE2's for a Perl-style pattern.

To run at length:  python3 testsuite/test_chains.py FIRST_SEED COUNT
"""

import collections
import random
import sys

import harness

ATOMS = [*"abs1, жé日", ".", ".", "[^,]", "[^ ]", "[^ж]", "[a-z]", "[жяé]", "[aж日]", "[0-9]",
         r"\w", r"\w", r"\W", r"\s", "[[:upper:]]"]
REPEATS = [""] * 5 + ["*", "*", "+", "+", "?", "{2}", "{1,3}", "{2,}", "{11}", "{0,40}"]
STARTS = [""] * 5 + ["^", r"\b", r"\B", "(^|,)", r"(\W|^)", "(^|ж)"]
ENDS = [""] * 5 + ["$", r"\b", r"\B", "(,|$)", r"($|\W)", r"\1", r"\1\b", r"\s+\1"]
WIDE = [char.encode() for char in "жжжяЖéÉ日ſ\u00a0😀"]
INVALID = [b"\xe9", b"\xd7", b"\x85", b"\xe6\x97"]


def chain(rng):
    pieces = [rng.choice(ATOMS) + rng.choice(REPEATS) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
    first = rng.randrange(len(pieces))
    pieces[first] = "(" + pieces[first]
    pieces[rng.randrange(first, len(pieces))] += ")"
    regex = rng.choice(STARTS) + "".join(pieces) + rng.choice(ENDS)
    return f"({regex}){{2}}" if "\\1" not in regex and rng.random() < 0.1 else regex


def text(rng):
    pieces = [b"a", b"a", b"b", b"B", b"s", b"1", b" ", b" ", b",", b"aa aa"]
    pieces += rng.choice([[], WIDE, WIDE, WIDE + INVALID, INVALID, WIDE * 20 + [b"\xed\xa0\xbd"]])
    return b"".join(b"".join(rng.choices(pieces, k=rng.choice([0, 1, 4, 12, 12, 60]))) + b"\n"
                    for _ in range(120))


def compare(seed, paths=None):
    rng = random.Random(seed)
    regex, lines, case = chain(rng), text(rng), rng.choice(["", "", "I"])
    script = rng.choice([rf"s/{regex}/<&|\1>/{case}{rng.choice(['', 'g', 'g', '2', '3g'])}"] * 4
                        + [f"/{regex}/{case}d", f"/{regex}/{case}s/{chain(rng)}/<&>/g"])
    arguments = [rng.choice(["-E", "-E", "-R"]), script]
    locale = rng.choice(["C", "C.UTF-8", "C.UTF-8", "C.UTF-8"])
    expected = harness.run(["sed", *arguments], lines, LC_ALL=locale, FRESHET_TUNING="plain")
    for tuning in "count", "eager,count", "eager,tiny,portable":
        result = harness.run(["sed", *arguments], lines, LC_ALL=locale, FRESHET_TUNING=tuning)
        if paths is not None and tuning == "count":
            paths.update(set(harness.take_paths(result.stderr)[0]))
        context = f"seed {seed}, '{tuning}', {locale}: sed {arguments}"
        harness.expect((result.returncode, expected.returncode), (0, 0), context)
        harness.expect_lines(result.stdout, expected.stdout, context)
    return True


def check(first):
    paths = collections.Counter()
    for seed in range(first, first + 200):
        compare(seed, paths)
    assert paths["chain"] > 60 and paths["wide-chain"] > 25, paths


def tests():
    for first in range(0, 400, 200):
        yield f"seeds from {first}", lambda first=first: check(first)


if __name__ == "__main__":
    harness.run_seeds(compare, sys.argv[1:])
