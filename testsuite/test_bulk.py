# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Scripts of the kinds that the shortcuts take give GNU sed's results on hundreds of lines.

To run at length:  python3 testsuite/test_bulk.py FIRST_SEED COUNT
"""

import collections
import random
import shlex
import sys

import harness

ATOMS = ["a", "b", "_", ",", " ", "1", "[ab]", "[a-z]", "[0-9]", "[^,]", "[^ ]", ".", r"\w", r"\s"]
REPEATS = ["", "", "", "*", "*", "+", "+", "?", "{2}", "{1,3}", "{70}"]
# GNU sed is unreliable with anchors anywhere else.
STARTS = ["", "", "", "", "^", "^", r"\<", r"\b"]
ENDS = ["", "", "", "", "$", r"\>", r"\b"]
LATIN1 = ["\udce9", "\udce9", "\udcd7", "\udcf7", " \udcab", " \udcb5"]  # letters, and signs
LOCALES = ["C", "C.UTF-8", "C.UTF-8", "en_US.UTF-8"]


def chain(rng):
    pieces = [rng.choice(ATOMS) + rng.choice(REPEATS) for _ in range(rng.randint(1, 4))]
    first = rng.randrange(len(pieces))
    pieces[first] = "(" + pieces[first]
    pieces[rng.randrange(first, len(pieces))] += ")"
    return rng.choice(STARTS) + "".join(pieces) + rng.choice(ENDS)


def address(rng):
    return rng.choice([f"/{chain(rng)}/", f"/{chain(rng)}/", f"/{chain(rng)}/!", "$!", "40,90"])


def substitution(rng):
    replacement = rng.choice(["", "X", "<&>", r"[\1]", r"\1\n"])
    return f"s/{chain(rng)}/{replacement}/{rng.choice(['', 'g', 'g', 'Ig'])}"


def command(rng):
    simple = rng.choice(["=", "G", "p", "a after", "i before", "1h", "H", "h"])
    return rng.choice([substitution(rng), substitution(rng), address(rng) + substitution(rng),
                       address(rng) + rng.choice(["d", "p", "a after", "i before", "c instead"]),
                       simple, simple,
                       address(rng) + rng.choice(["{x;p;x};h", "{G;b};h", "h;${x;G}"])])


def window(rng):
    height = rng.randint(2, 30)
    return rng.choice([f":a;$q;N;{height},$D;ba", f":a;$d;N;2,{height}ba;P;D", "$!N;D",
                       "$!N;/b\\n1/d;D"])


def by_place(rng):
    """A script that goes by a line's place in a group."""
    def every():
        return f"{rng.choice([0, 1, 2, 3, 50])}~{rng.choice([1, 2, 2, 3, 4, 5, 12, 13])}"

    def join():
        replacement = rng.choice(["", " ", ", ", r"\n\n", "&&", r"\Uab", "-" * 70])
        return rf"s/\n/{replacement}/{rng.choice(['', '', 'g', '2', '2g', 'p', 'M'])}"

    return "\n".join(
        rng.choice(["", "", "", "", every(), every() + "!", "$!", "40,90", "7", f"5,{every()}"])
        + rng.choice(["n", "n", "N", "N", "N", join(), join(), "d", "p", "G", "=", "a after",
                      "i before", rng.choice(["h", "b", "t", "T", "s//+/", "s/a/b/"])])
        for _ in range(rng.randint(1, 5)))


def text(rng):
    symbols = rng.choice([["a", "b", "B", " ", ",", "_", "1"], ["a", "ab", "aaaa" * 9, ", "]])
    odd = rng.choice([[], [], ["é"], ["é", "日"], ["\udcff"], LATIN1, [*LATIN1, "é"]])
    rarity = rng.choice([0.001, 0.1])
    return "".join(
        "".join(rng.choice(odd if odd and rng.random() < rarity else symbols)
                for _ in range(rng.choices([0, 1, 5, 20, 400], [5, 5, 30, 30, 1])[0])) + "\n"
        for _ in range(300)).encode(errors="surrogateescape")


def compare(seed, paths=None):
    """Add to `paths` the fast paths that the script takes without any tuning."""
    rng = random.Random(seed)
    script = by_place(rng) if seed % 4 == 1 else window(rng) if seed % 20 == 0 else "\n".join(
        command(rng) for _ in range(rng.choice([1, 1, 2, 3])))
    arguments = ["-E", *["-n"] * (rng.random() < 0.1), script]
    locale = rng.choice(LOCALES)
    # gnulib's own regex orders a range otherwise than the one in GNU sed does.
    if locale == "en_US.UTF-8" and not (harness.has_locale(locale)
                                        and harness.FEATURES["libc-regex"]()):
        locale = "C.UTF-8"
    lines = text(rng)
    expected = harness.run([harness.gnu_sed(), *arguments], lines, LC_ALL=locale, timeout=5)
    # After an empty match, GNU sed steps into a character.
    comparable = expected.returncode == 0 and (
        locale == "C" or all(expected.stdout.count(wide[:1]) == expected.stdout.count(wide)
                             for wide in ("é".encode(), "日".encode())))
    for tuning in harness.TUNINGS if comparable else []:
        result = harness.run([harness.SED, *arguments], lines, LC_ALL=locale,
                             FRESHET_TUNING=tuning or "count")
        if paths is not None:
            paths.update(set(harness.take_paths(result.stderr)[0]))
        context = f"seed {seed}, tuning '{tuning}', {locale}: sed {shlex.join(arguments)}"
        harness.expect(result.returncode, 0, context)
        harness.expect_lines(result.stdout, expected.stdout, context)
    return comparable


def tests():
    def batch(first):
        paths = collections.Counter()
        assert sum(compare(seed, paths) for seed in range(first, first + 50)) > 40
        for path in "skip", "filter", "template", "group", "chain":
            assert paths[path], f"no script took the path '{path}'"

    for first in range(0, 200, 50):
        yield f"seeds from {first}", lambda first=first: batch(first)


if __name__ == "__main__":
    harness.run_seeds(compare, sys.argv[1:])
