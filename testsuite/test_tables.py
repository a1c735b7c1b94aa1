# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Generated tables of replacements against Python's re, in which the keys are written out."""

import random
import re
import sys
from pathlib import Path

import harness

# Each ends so that the longest match is also the first that Python finds.
SHAPES = ["(T)", r"\b(T)\b", "^(T)$", "(T),", r"-(T)\b", "[ab] (T)$", r"(\w+)", "(T)(,|$)"]


def expected_line(line, regex, table, flags):
    count = 0

    def replace(match):
        nonlocal count
        keys = [key for key in table if "I" in flags and key.lower() == match[1].lower()]
        key = match[1] if match[1] in table else keys[0] if keys else None
        count += key is not None
        first = 2 if "2" in flags else 1
        is_wanted = count >= first if "g" in flags else count == first
        return f"<{table[key]}>" if key is not None and is_wanted else match[0]

    return re.sub(regex, replace, line, flags=re.I if "I" in flags else 0)


def check(seed):
    rng = random.Random(seed)
    letters = rng.choice(["abA", "ab. ", "aжЖé", "a日*"])

    def word():
        return "".join(rng.choices(letters, k=rng.choice([1, 2, 2, 3, 4, 9])))

    table = {word(): word() for _ in range(rng.choice([1, 3, 40]))}
    lines = ["".join(rng.choice([*table, word()]) + rng.choice(["", " ", " ", ",", "-"])
                     for _ in range(rng.choice([1, 1, 2, 8]))) for _ in range(150)]
    shape, flags = rng.choice(SHAPES), rng.choice(["g", "g", "", "2", "2g", "gI", "I"])
    regex = shape.replace("T", "|".join(map(re.escape, sorted(table, key=len, reverse=True))))
    expected = "".join(expected_line(line, regex, table, flags) + "\n" for line in lines)
    script = "s/" + shape.replace("T", r"\V{t}") + r"/<\V{t:1}>/" + flags
    with harness.scratch() as directory:
        Path(directory, "t").write_bytes("".join(f"{k}\t{v}\n" for k, v in table.items()).encode())
        for syntax in "-E", "-R":
            for tuning in harness.TUNINGS:
                result = harness.run(["sed", syntax, "--arg-table", "t=t", script],
                                     "\n".join([*lines, ""]).encode(), cwd=directory,
                                     FRESHET_TUNING=tuning)
                harness.expect_lines(result.stdout, expected.encode(),
                                     f"seed {seed}, tuning '{tuning}': {syntax} {script} {table}")
    return 1


def test_generated_tables():
    for seed in range(60):
        check(seed)


if __name__ == "__main__":
    harness.run_seeds(check, sys.argv[1:])
