# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Generated Perl-style regexes match the same with our prefilter and engines as with PCRE2 alone,
which is what the tuning "plain" leaves. Those in the common syntax match the same in perl.

To run at length:  python3 testsuite/test_perl_style.py FIRST_SEED COUNT
"""

import random
import sys

import harness

ATOMS = [*"aaabbbks1 ,", "ab", "ba", ".", ".", ".", "[ab]", "[^a]", "[^ ,]", "[a-z]", "[^a-z]",
         r"\w", r"\W", r"\d", r"\s", r"\S", r"\n", r"\x61", r"\.", "[[:alpha:]]", r"[\d,]"]
RARE_ATOMS = ["é", "[é1]", "[^é]", r"\h", r"\N", r"\R", r"\X", r"\pL", r"\p{Lu}", r"\xe9",
              r"\x{62}", r"\141", r"\012", r"\cJ", r"\Qa.\E", "[[:upper:]]", "[[:^lower:]]",
              r"[\]a]", "{", "]", r"\1", r"\g1", r"\g{-1}", r"\k<n>", "(?P=n)", "(a|bb)(?-1)",
              r"[\Q\\E]", "[^k]"]
ASSERTIONS = ["^", "$", "$", r"\b", r"\b", r"\B", r"\A", r"\z", r"\Z"]
RARE_ASSERTIONS = [r"\K", r"\G", "(?i)", "(?-i)", "(?s)", "(?m)", "(?x)", "(?#)", "(?<=a)",
                   "(?<!b)", "[[:<:]]", "(*SKIP)", "(?U)", r"\E"]
OPENINGS = ["(", "(", "(?:"]
RARE_OPENINGS = ["(?<n>", "(?=", "(?!", "(?>", "(?i:", "(?-i:", "(?s:", "(?|", "(?(1)"]
REPEATS = ["*", "*", "*", "+", "+", "?", "{2}", "{1,2}", "{2,}"]
RARE_REPEATS = ["*?", "+?", "??", "*+", "++", "{,2}", "{0}", "{0,40}", "+ ?"]
TEXT = [char.encode() for char in "aaaaabbbABks11  ,.@"]
RARE_TEXT = [*(char.encode() for char in "éÉſ\u212a٣\u00a0"), b"\xe9", b"\xed\xa0\xbd"]


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.rarity = self.random.choice([0, 0.1, 0.3])

    def pick(self, common, rare):
        return self.random.choice(rare if self.random.random() < self.rarity else common)

    def piece(self, depth):
        kind = self.random.random()
        if kind < 0.15:
            return self.pick(ASSERTIONS, RARE_ASSERTIONS)
        atom = (f"{self.pick(OPENINGS, RARE_OPENINGS)}{self.choice(depth + 1)})"
                if kind < 0.35 and depth < 2 else self.pick(ATOMS, RARE_ATOMS))
        return atom + self.pick(REPEATS, RARE_REPEATS) * (self.random.random() < 0.4)

    def choice(self, depth):
        return "|".join(
            "".join(self.piece(depth) for _ in range(self.random.randint(1, 2 if depth else 4)))
            for _ in range(self.random.choice([1, 1, 2, 3] if depth else [1] * 7 + [2])))

    def lines(self):
        pieces = TEXT * 2 + RARE_TEXT[:self.random.choice([0, 6, 8]) * (self.rarity > 0)]
        return b"".join(b"".join(self.random.choices(pieces, k=self.random.randint(0, 9))) + b"\n"
                        for _ in range(60))


def compare(seed):
    generator = Generator(seed)
    rng, regex, lines = generator.random, generator.choice(0), generator.lines()
    flags = "".join(flag for flag in "IMS" if rng.random() < 0.2)
    locale = rng.choice(["C", "C.UTF-8", "C.UTF-8"])
    edit = rng.choice([f"s/{regex}/<&>/{flags}", f"s/{regex}/<&>/g{flags}", f"/{regex}/{flags}d",
                       f"s/{regex}/<&>/2g{flags}", rf"s/({regex})/<\1>/g{flags}",
                       rf"s/{regex}(.?)/<\1>/{flags}", f"/{regex}/{flags}{{=;h}}",
                       f"N;s/{regex}/_/{flags};N;s/{regex}/_/{flags}"])
    # An @ stands for a newline inside the pattern space.
    records = lines.replace(b"\n", b"\0").replace(b"@", b"\n")
    arguments, data = rng.choice([(["-R", edit], lines), (["-R", rf"y/@/\n/;{edit}"], lines),
                                  (["-Rz", edit], records)])

    def run(tuning, arguments=arguments, data=data):
        result = harness.run(["sed", *arguments], data, LC_ALL=locale, FRESHET_TUNING=tuning)
        return result.returncode, result.stdout

    context = f"seed {seed}, {locale}: sed {arguments}"
    expected = run("plain")
    if expected[0] != 0:
        return False
    for tuning in harness.TUNINGS:
        same_lines(run(tuning), expected, f"{context} under '{tuning}'")
    if generator.rarity == 0 and "M" not in flags:
        program = rf"BEGIN {{ $re = shift }} y/@/\n/; s/$re/<$&>/{flags.lower()}"
        perl = harness.run(["perl", "-lpe", program, regex], lines)
        same_lines(run("", ["-R", rf"y/@/\n/;s/{regex}/<&>/{flags}"], lines),
                   (perl.returncode, perl.stdout), f"{context} against perl")
    return True


def same_lines(found, expected, context):
    harness.expect_lines(found[1], expected[1], context)
    harness.expect(found[0], expected[0], context)


def check(first):
    harness.need("perl")
    assert sum(compare(seed) for seed in range(first, first + 200)) > 130


def tests():
    for first in range(0, 600, 200):
        yield f"seeds from {first}", lambda first=first: check(first)


if __name__ == "__main__":
    harness.run_seeds(compare, sys.argv[1:])


def on_many_lines(script, line):
    """The distinct results, for syntax that is valid only from PCRE2 10.43 on."""
    result = harness.run(["sed", "-R", script], f"{line}\n".encode() * 500)
    if result.returncode == 1:
        raise harness.Skip("needs PCRE2 10.43")
    return set(result.stdout.decode().splitlines())


def test_an_assertion_in_a_look_behind_of_varying_length():
    harness.expect(on_many_lines(r"s/(?<=ab?\b) ?c/X/g", "a c ac abc"), {"aX ac abc"})


def test_a_code_point_with_blanks():
    harness.expect(on_many_lines(r"s/f\N{ U+e9 }/X/", "café"), {"caX"})
