# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""A choice of many words matches what Python's re says it does.

To run at length:  python3 testsuite/test_word_lists.py FIRST_SEED COUNT
"""

import random
import re
import sys

import harness

# How a word may be anchored: for sed -E, and for Python and sed -R.
STARTS = [("", "")] * 3 + [(r"\b", r"\b"), (r"\<", r"\b(?=\w)"), ("^", "^"), (r"\B", r"\B")]
ENDS = [("", "")] * 3 + [(r"\b", r"\b"), (r"\>", r"\b(?<=\w)"), ("$", "$"), (r"\B", r"\B")]
# These make the list a part of a larger pattern.
BEFORE, AFTER = ["", "", "", "=", "[0-9]+="], ["", "", "", "=", "=[0-9]*"]


def regexes(rng, words, is_perl, with_class):
    """For sed, and for Python."""
    around = rng.choice(STARTS), rng.choice(ENDS)
    each = rng.random() < 0.25
    choices = [(rng.choice(STARTS), word, rng.choice(ENDS)) if each else (("", ""), word, ("", ""))
               for word in words]
    before, after = rng.choice(BEFORE), rng.choice(AFTER)

    def spell(choices, side):
        inner = "|".join(start[side] + (f"[{word[0]}]{word[1:]}" if word in with_class else word)
                         + end[side] for start, word, end in choices)
        return f"{before}{around[0][side]}({inner}){around[1][side]}{after}"

    # Python takes the first word that matches, and POSIX the longest.
    ordered = choices if is_perl else sorted(choices, key=lambda choice: -len(choice[1]))
    return spell(choices, is_perl), spell(ordered, 1)


def compare(seed):
    rng = random.Random(seed)
    letters = rng.choice(["abc", "abcdefgAB_1", "abésÉж", "aB-"])
    shortest = rng.choice([1, 2, 3, 9])
    words = ["".join(rng.choices(letters, k=rng.randint(shortest, shortest + 3)))
             for _ in range(rng.choice([9, 20, 40, 300, 600]))]
    is_perl, flag = rng.random() < 0.3, rng.choice(["", "I"])
    # With a class for its first letter, a word does not lead its alternative, or there is none.
    classes = rng.choice([0, 0, 0, 2, len(words)])
    regex, oracle = regexes(rng, words, is_perl, set(words[:classes]))
    pieces = [*words[:12], *(word.swapcase() for word in words[:4]), *letters, *"    ==7ſ"]
    lines = ["".join(rng.choices(pieces, k=rng.randint(0, 8))) for _ in range(200)]
    pattern = re.compile(oracle, re.I if flag else 0)
    script, edit = rng.choice([
        (rf"s/{regex}/<&>/g{flag}", lambda line: pattern.sub(r"<\g<0>>", line)),
        (rf"s/{regex}/<&,\1>/{flag}", lambda line: pattern.sub(r"<\g<0>,\1>", line, count=1)),
        (rf"/{regex}/{flag}s/^/>/", lambda line: ">" * bool(pattern.search(line)) + line)])
    locale = "C" if letters.isascii() and rng.random() < 0.3 else "C.UTF-8"
    if locale == "C":
        lines = [line.replace("ſ", "") for line in lines]
    expected = [edit(line) for line in lines]
    for tuning in harness.TUNINGS:
        result = harness.run(["sed", "-R" if is_perl else "-E", script], "\n".join(lines).encode(),
                             LC_ALL=locale, FRESHET_TUNING=tuning + ",count")
        context = f"seed {seed}, '{tuning}', {locale}: {script:.300}"
        harness.expect(result.returncode, 0, context)
        for line, found, right in zip(lines, result.stdout.decode().split("\n"), expected):
            harness.expect(found, right, f"{context} on {line!r}")
        if tuning == "eager":
            used_list = harness.take_paths(result.stderr)[0]["word-list"] > 0
    return used_list


def test_thousands_of_words_with_a_back_reference():
    rng = random.Random(1)
    words = ["".join(rng.choices("ghijklmnopqrstuv", k=10)) for _ in range(5000)]
    lines = f"{words[7]} {words[7].upper()} é\n{words[8]} {words[9]}\n"
    result = harness.run(["sed", "-E", rf"s/\b({'|'.join(words)}) \1\b/\1/I"], lines.encode())
    harness.expect(result.stdout.decode(), f"{words[7]} é\n{words[8]} {words[9]}\n", result.stderr)


def test_perl_style_lists_ignore_case_as_pcre2_does():
    """Each letter is a word of a list of its own, and is tried on every letter that has cases."""
    cased = [letter for letter in map(chr, range(0x10000))
             if letter != letter.upper() or letter != letter.lower()]
    padding = "|".join(f"{number}0" for number in range(9))
    script = "\n".join(f"/^(?:{letter}|{padding})$/I{{=;i {letter}\n}}"
                       for letter in [*(letter for letter in cased if letter < "\u0500"), *"אあ中한"])
    text = "\n".join([*cased, *"אあ中한"]).encode()
    alone, listed = (harness.run(["sed", "-Rn", script], text, FRESHET_TUNING=tuning)
                     for tuning in ("plain", "eager"))
    assert alone.stdout.count(b"\n") > 2000, alone.stderr
    harness.expect_lines(listed.stdout, alone.stdout, "the numbers of the lines that match")
    result = harness.run(["sed", "-R", "s/один|два|три|четыре|пять|шесть|семь|ноль|σας/N/Ig"],
                         "Два ΣΑΣ\n".encode(), FRESHET_TUNING="count")
    harness.expect(result.stdout, b"N N\n", result.stderr)
    assert harness.take_paths(result.stderr)[0]["word-list"] > 0


def check(first):
    assert sum(compare(seed) for seed in range(first, first + 75)) > 35


def tests():
    for first in range(0, 150, 75):
        yield f"seeds from {first}", lambda first=first: check(first)


if __name__ == "__main__":
    harness.run_seeds(compare, sys.argv[1:])
