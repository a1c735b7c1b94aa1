# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Generated regexes match what oracle.py says they do.

Whether there is a match, and its span, are checked against the oracle. The
groups have to be set in one of the ways that it finds, and in GNU sed's way
wherever that is one of them, with the exceptions in doc/compatibility.md.

To run at length:  python3 testsuite/test_oracle.py FIRST_SEED COUNT
"""

import random
import re
import sys

import harness
from oracle import (Anchor, Backref, Chars, Choice, Group, Repeat, Sequence,
                    Subject, search)

LETTERS = [Chars(char, char * 2) for char in "aaaabbbA1 _"] + [Chars(r"\n", "\n\n")]
SETS = [Chars(".", "", True), Chars(".", "", True), Chars("[ab]", "ab"),
        Chars("[^a]", "aa", True), Chars("[^ ]", "  ", True), Chars("[0-9]", "09"),
        Chars("[a-z]", "az"), Chars(r"\w", "azAZ09__ééÉÉ")]
# With the I flag, gnulib turns these into other ranges.
MIXED_RANGES = [Chars("[A-z]", "Az"), Chars("[^A-z]", "Az", True), Chars("[ -a]", " a"),
                Chars("[^`-{]", "`{", True), Chars("[@-_]", "@_")]
ANCHORS = ["^", "$", "^", "$", r"\b", r"\b", r"\<", r"\>", r"\B", r"\`", r"\'"]
BOUNDS = [(0, None)] * 4 + [(1, None), (1, None), (0, 1), (0, 1), (2, 2), (3, 3), (1, 2),
                            (0, 2), (2, None), (1, 3), (0, 0)]
MOST_GROUPS = 5
SUBJECTS = 24
LEAST_WITH_GNU = 200  # matches in 100 seeds
TUNINGS = harness.TUNINGS + ["eager,hard"]


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.wide = self.chance(0.3)
        self.flags = "I" * self.chance(0.2) + "M" * self.chance(0.15)
        self.anchors = self.random.choice([0, 0.15, 0.3])
        self.backrefs = self.random.choice([0, 0, 0.3])
        self.groups = 0
        self.closed = []  # the groups that a back-reference may name here

    def chance(self, probability):
        return self.random.random() < probability

    def group(self, depth):
        self.groups += 1
        group = Group(self.groups, None)
        group.content = self.choice(depth + 1)
        self.closed.append(group.number)
        return group

    def atom(self, depth):
        if depth < 2 and self.groups < MOST_GROUPS and self.chance(0.4 - 0.2 * depth):
            return self.group(depth)
        if self.closed and self.chance(self.backrefs):
            return Backref(self.random.choice(self.closed))
        if self.chance(0.4):
            return self.random.choice(SETS + MIXED_RANGES * ("I" in self.flags))
        return self.random.choice(LETTERS + [Chars("é", "éé")] * 2 * self.wide)

    def piece(self, depth):
        if self.chance(self.anchors):
            return Anchor(self.random.choice(ANCHORS))
        atom = self.atom(depth)
        return Repeat(atom, *self.random.choice(BOUNDS)) if self.chance(0.4) else atom

    def choice(self, depth):
        before, alternatives, closed = list(self.closed), [], []
        for _ in range(self.random.choice([1, 1, 1, 2, 2, 3] if depth else [1] * 6 + [2])):
            self.closed = list(before)
            count = self.random.choice([0, 1, 1, 1, 1, 2, 2, 2, 3] if depth else [1, 2, 3, 3, 4, 5])
            alternatives.append(Sequence([self.piece(depth) for _ in range(count)]))
            closed += self.closed
        self.closed = sorted(set(closed))
        return Choice(alternatives)

    def text(self):
        rare = ["é", "É", "é", "\udce9", "\udcd7"] if self.wide else []
        return "".join(self.random.choices([*"aaaaabbbA1  _\n", *rare],
                                           k=self.random.randint(0, 7)))


class RowGenerator(Generator):
    """Patterns in which only single characters repeat, and longer texts."""

    def __init__(self, seed):
        super().__init__(seed)
        self.flags = self.flags.replace("M", "")
        self.anchors /= 2

    def piece(self, depth):
        if self.chance(self.anchors):
            return Anchor(self.random.choice(ANCHORS))
        atom = self.atom(depth)
        repeats = isinstance(atom, Chars) and self.chance(0.6)
        return Repeat(atom, *self.random.choice(BOUNDS)) if repeats else atom

    def choice(self, depth):
        count = self.random.randint(1, 2 if depth else 4)
        return Choice([Sequence([self.piece(depth) for _ in range(count)])])

    def text(self):
        return super().text() + " " * self.random.choice([0, 0, 12]) + super().text()


def as_basic(extended):
    """The same regex, unless an anchor stands where it would be a character."""
    if re.search(r"[^(|[]\^|\$[^)|]", extended):
        return None
    return re.sub(r"\[\^?.[^]]*\]|[(){}|+?]",
                  lambda item: item[0] if item[0][0] == "[" else "\\" + item[0], extended)


def answers(program, arguments, texts, **variables):
    """For each text: whether it is selected, its first match, and all its matches."""
    data = "".join(text.replace("\n", "@") + "\n" for text in texts)
    result = harness.run(["sed", *arguments], data.encode(errors="surrogateescape"),
                         program=program, **variables)
    lines = result.stdout.decode(errors="surrogateescape").split("\n")[:-1]
    lines = [line.replace("@", "\n") for line in lines]
    return result, list(zip(lines[0::3], lines[1::3], lines[2::3]))


def first_matches(pattern, groups, subject):
    """Each text that s/.../<&,\\1,...>/ may give."""
    text, match = subject.text, search(pattern, groups, subject)
    if not match:
        return {text}
    start, end, ways = match
    return {text[:start] + "<" + ",".join(text[slice(*span or (0, 0))]
                                          for span in ((start, end), *way)) + ">" + text[end:]
            for way in ways}


def all_matches(pattern, groups, subject):
    """What s/.../<&>/g gives."""
    text, result, copied, start, last_end = subject.text, "", 0, 0, None
    while start <= len(text) and (match := search(pattern, groups, subject, start)):
        if match[0] < match[1] or match[0] != last_end:
            result += f"{text[copied:match[0]]}<{text[match[0]:match[1]]}>"
            copied = last_end = match[1]
        start = match[1] + (match[0] == match[1])
    return result + text[copied:]


def arguments_for(generator, pattern):
    basic = generator.chance(0.3) and as_basic(pattern.spell())
    regex, flags = basic or pattern.spell(), generator.flags
    marks = "".join(f",\\{number + 1}" for number in range(generator.groups))
    return ["-n" if basic else "-nE",
            rf"y/@/\n/;h;/{regex}/{flags}{{z;s/^/yes/;bp}};z;:p;p;g;s/{regex}/<&{marks}>/{flags};"
            rf"y/\n/@/;p;g;s/{regex}/<&>/g{flags};y/\n/@/;p"]


def may_choose_otherwise(regex):
    repeats_group_or_has_anchor = re.search(r"\)[*+{]|[^[]\^|\$|\\[`'<>bB]", regex)
    return (repeats_group_or_has_anchor and re.search(r"\\\d", regex)) or any(
        chars.spelling in regex for chars in MIXED_RANGES)


def gnu_choices(pattern, arguments, texts, locale):
    """GNU sed's first matches, as far as it gets before it crashes or hangs."""
    is_asked = not may_choose_otherwise(pattern.spell())
    found = answers(harness.gnu_sed(), arguments, texts, timeout=1,
                    LC_ALL=locale)[1] if is_asked else []
    return [answer[1] for answer in found] + [None] * (len(texts) - len(found))


def compare(seed, asks_gnu=True):
    """Returns how many matches with groups were held against GNU sed's."""
    generator = (RowGenerator if seed % 5 == 0 else Generator)(seed)
    pattern = generator.choice(0)
    arguments = arguments_for(generator, pattern)
    texts = [generator.text() for _ in range(SUBJECTS)]
    locale = "C.UTF-8" if generator.wide else "C"
    expected, with_gnu = [], 0
    choices = gnu_choices(pattern, arguments, texts, locale) if asks_gnu else [None] * SUBJECTS
    for text, gnu in zip(texts, choices):
        subject = Subject(text, "I" in generator.flags, "M" in generator.flags)
        firsts = first_matches(pattern, generator.groups, subject)
        with_gnu += gnu in firsts and gnu != text and generator.groups > 0
        expected.append(("yes" * (firsts != {text}), {gnu} if gnu in firsts else firsts,
                         all_matches(pattern, generator.groups, subject)))
    for tuning in TUNINGS:
        result, found = answers(harness.SED, arguments, texts, LC_ALL=locale,
                                FRESHET_TUNING=tuning, LSAN_OPTIONS=harness.ABANDONED_REGEX)
        context = f"seed {seed}, '{tuning}', {locale}: /{pattern.spell()}/{generator.flags}"
        harness.expect((result.returncode, result.stderr, len(found)), (0, b"", SUBJECTS), context)
        for text, (selected, first, every), right in zip(texts, found, expected):
            harness.expect((selected, right[1] if first in right[1] else first, every), right,
                           f"{context} on {text!r}")
    return with_gnu


def check(first):
    has_gnu = harness.other_program("sed", harness.GNU_VERSION)
    with_gnu = sum(compare(seed, has_gnu) for seed in range(first, first + 100))
    if not has_gnu:
        raise harness.Skip("agrees with the oracle, but the choice of groups needs GNU sed 4.9")
    assert with_gnu >= LEAST_WITH_GNU, f"GNU sed gave its groups for only {with_gnu} matches"


def tests():
    for first in range(0, 700, 100):
        yield f"seeds from {first}", lambda first=first: check(first)


if __name__ == "__main__":
    harness.run_seeds(lambda seed: compare(seed) >= 0, sys.argv[1:])
