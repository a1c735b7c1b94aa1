# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Random sed scripts, valid and broken, with inputs to run them on."""

import re
from dataclasses import dataclass

WORDS = ["a", "b", "ab", "ba", "abc", "aab", "A", "Ab", "x", "1", "22", " ",
         " ", ",", ".", "\t", "-", "_", "/", "\\", "*", "[", "&", ""]
WIDE_WORDS = ["é", "É", "ж", "日", "½", "éa"]
ATOMS = ["a", "a", "b", "b", "c", "x", "1", " ", ",", ".", ".", "[ab]", "[^a]",
         "[a-c]", "[0-9]", "[[:alpha:]]", "[[:space:]]", "[^ ,]", r"\w", r"\W",
         r"\s", r"\n", r"\t", r"\.", r"\*", r"\\", r"\x61", r"\/", "[/]", "A"]
ANCHORS = ["^", "$", r"\b", r"\<", r"\>", r"\B", r"\`", r"\'"]
REPLACEMENTS = ["X", "y", "-", "&", "&", r"\n", r"\&", r"\\", r"\t", r"\U",
                r"\L", r"\u", r"\l", r"\E", r"\0", r"\x26", r"\/", " ", "\\\n"]
TEXTS = [" foo", "\\\nfoo", "\\\n  two\\\nlines", "\\  kept", " a\\tb", " x;p",
         " back\\\\slash", "\\", "\\\n", "\\\n\\  y", "  z}", " \\x41\\cA"]
NOISE = list("abcdgilnpqrstwxyDGINMPT0129$/\\,;!{}[]()^*+?~#&=:. \n\r\t") + [
    "\\(", "\\)", "\\{", "\\}", "\\|", "\\c", "\\x", "\\d", "\\o", "\\1", "[:",
    ":]", "[.", ".]", "[=", "=]", "\\\n", "\\x5c", "\\x5b", "v", "e", "é"]


@dataclass
class Job:
    options: list
    pieces: list  # of script, as for -e
    from_file: bool
    operands: list
    files: dict
    stdin: bytes
    variables: dict

    def script(self):
        return "\n".join(self.pieces)

    def script_arguments(self):
        if self.from_file:
            return ["-f", "script"]
        return [word for piece in self.pieces for word in ("-e", piece)]

    def arguments(self):
        return self.options + self.script_arguments() + self.operands


class Generator:
    def __init__(self, random):
        self.random = random
        self.extended = self.chance(0.3)
        self.wide = self.chance(0.25)
        self.groups = 0
        self.labels = 0

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, choices):
        return self.random.choice(choices)

    def some(self, make, most):
        return [make() for _ in range(self.random.randint(0, most))]

    def operator(self, text):
        return text if self.extended else re.sub(r"[^\d,*]", r"\\\g<0>", text)

    def piece(self, depth):
        if self.chance(0.12):
            return self.pick(ANCHORS[:2] * 3 + ANCHORS)
        if depth < 2 and self.chance(0.2):
            self.groups += 1
            atom = (self.operator("(") + self.choice(depth + 1)
                    + self.operator(")"))
        elif depth == 0 and self.groups and self.chance(0.1):
            return r"\1"
        else:
            atom = self.pick(WIDE_WORDS if self.wide and self.chance(0.2)
                             else ATOMS)
        repeat = self.pick(["*", "*", "+", "?", "{2}", "{1,2}", "{,1}"])
        return atom + (self.operator(repeat) if self.chance(0.3) else "")

    def choice(self, depth):
        return self.operator("|").join(
            "".join([self.piece(depth)]
                    + self.some(lambda: self.piece(depth), 2))
            for _ in range(self.pick([1, 1, 1, 1, 2, 3])))

    def regex(self):
        self.groups = 0
        return "" if self.chance(0.02) else self.choice(0)

    def address(self, last=False):
        if self.chance(0.45):
            return f"/{self.regex()}/" + self.pick(["", "", "", "", "I", "M"])
        return self.pick(["1", "2", "3", "5", "9", "$", "$", "0~3", "2~2"]
                         + last * ["+1", "+3", "~2", "~4", "+0"])

    def addresses(self):
        text = self.pick(["", "", "", "1", "1", "2"])
        if text == "1":
            text = self.address()
        elif text == "2" and self.chance(0.1):
            text = f"0,/{self.regex()}/"
        elif text == "2":
            text = self.address() + "," + self.address(last=True)
        return text + ("!" if text and self.chance(0.25) else "")

    def substitution(self):
        regex = self.regex()
        parts = REPLACEMENTS + [rf"\{n + 1}" for n in range(self.groups)][:9]
        replacement = "".join(self.some(lambda: self.pick(parts), 4))
        flags = self.random.sample("gggp2IM", self.pick([0, 1, 1, 2]))
        flags = "".join(dict.fromkeys(flags))
        # GNU sed steps into a character after an empty match.
        if self.wide and set(flags) & set("g2"):
            atom = self.pick(ATOMS)
            regex = atom + self.operator("(") + regex + self.operator(")")
        if self.chance(0.05):
            flags += "w out\n"
        return f"s/{regex}/{replacement}/{flags}"

    def command(self, depth=0):
        kind = self.random.random()
        if kind < 0.3:
            return self.addresses() + self.substitution()
        if kind < 0.65:
            return self.addresses() + self.pick("=dDFgGhHlnNNpppPxxz")
        if kind < 0.73:
            return self.addresses() + self.pick("aic") + self.pick(TEXTS) + "\n"
        if kind < 0.81 and depth < 2:
            return self.addresses() + "{" + self.commands(depth + 1) + "}"
        if kind < 0.88:
            self.labels += 1
            label = f"l{self.labels}"
            return (f"{self.addresses()}{self.pick('btT')} {label};"
                    f"{self.commands(2)};:{label}")
        return self.pick([
            self.address() + self.pick(["q", "Q", "q5", "b", "t"]),
            self.addresses() + self.pick([
                "y/ab/ba/", r"y/a\n/\n,/", "y/éa/Eж/" if self.wide else "l 5",
                "w out\n", "W out2\n", "w /dev/stdout\n", "r two\n", "R two\n",
                "R /dev/stdin\n", "r none\n", "e echo hi\n", "s/.*/echo a/e"]),
            "0r two\n", "# note\n", ":m;$!{N;bm}", "$!N;P;D", "H;$!d;x",
            r":j;N;s/\n/,/;tj", ":k;s/a/b/;tk"])

    def commands(self, depth=0):
        return self.pick([";", ";", "\n", " ; "]).join(
            [self.command(depth)] + self.some(lambda: self.command(depth), 3))

    def damage(self, script):
        for _ in range(self.random.randint(1, 3)):
            at = self.random.randint(0, len(script))
            script = self.pick([
                script[:at], script[:at] + script[at + 1:],
                script[:at] + self.pick(NOISE) + script[at:],
                script[:at] + self.pick(NOISE) + script[at:],
                script[:at] + self.pick(NOISE) + script[at + 1:]])
        return script

    def text(self, delimiter):
        words = WORDS + self.wide * WIDE_WORDS + (delimiter == "\0") * ["\n"]
        lines = self.some(lambda: "".join(
            self.some(lambda: self.pick(words), 5)), self.pick([3, 8, 8, 40]))
        ending = delimiter if lines and self.chance(0.8) else ""
        return (delimiter.join(lines) + ending).encode()

    def job(self, broken=False):
        self.wide &= not broken
        script = self.commands()
        if broken:
            script = self.damage(script)
        options = ["-E"] * self.extended + [
            option for option, probability in [
                ("-n", 0.3), ("-s", 0.15), ("-z", 0.08), ("-u", 0.05),
                ("-i", 0.06), ("--debug", 0.08), ("--posix", 0.15 * broken),
                ("--sandbox", 0.02), ("-l7", 0.05)]
            if self.chance(probability)]
        delimiter = "\0" if "-z" in options else "\n"
        locales = ["C.UTF-8", "en_US.UTF-8"] + (not self.wide) * ["C"]
        variables = {"LC_ALL": self.pick(locales)}
        if self.chance(0.05):
            variables["POSIXLY_CORRECT"] = "1"
        from_file = self.chance(0.2)
        files = {"one": self.text(delimiter), "two": self.text(delimiter),
                 "script": script.encode()}
        operands = self.pick([[], ["one"], ["one"], ["one", "two"],
                              ["two", "none", "-", "one"]])
        pieces = script.split("\n") if self.chance(0.3) else [script]
        return Job(options, pieces, from_file, operands, files,
                   self.text(delimiter), variables)


def is_harmless(job):
    """Whether the script, however damaged, stays in its directory."""
    return not re.search(r"[wW][ \t]*(/(?!dev/stdout$)|\.\.)|e.*>.*/|>.*/.*/e",
                         job.script(), re.MULTILINE)
