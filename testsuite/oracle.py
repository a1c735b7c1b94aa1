# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""A brute-force regex matcher, written from POSIX's definition.

A pattern is a tree of the classes below. Each can spell itself as an extended
regex, and list every way in which it matches: a way is an end position and the
spans of the groups. Nothing here is shared with the product.
"""

from dataclasses import dataclass


def is_invalid(char):
    """Bytes that are not UTF-8 are held as Python's escapes for them."""
    return "\udc80" <= char <= "\udcff"


@dataclass
class Subject:
    text: str
    ignore_case: bool = False
    multiline: bool = False

    def is_word(self, at):
        if not 0 <= at < len(self.text):
            return False
        char = self.text[at]
        # POSIX is silent on invalid bytes. GNU sed takes them for Latin-1 here.
        char = chr(ord(char) & 0xff) if is_invalid(char) else char
        return char.isalnum() or char == "_"

    def cases(self, char):
        return {char, char.upper(), char.lower()} if self.ignore_case else {char}


@dataclass
class Chars:
    """One character within `ranges`, a string of first and last characters."""
    spelling: str
    ranges: str
    negated: bool = False

    def spell(self):
        return self.spelling

    def ways(self, subject, at, groups):
        char = subject.text[at:at + 1]
        if not char or is_invalid(char) or (
                self.negated and subject.multiline and char == "\n"):
            return set()
        listed = any(first <= case <= last for case in subject.cases(char)
                     for first, last in zip(self.ranges[::2], self.ranges[1::2]))
        return {(at + 1, groups)} if listed != self.negated else set()


@dataclass
class Anchor:
    spelling: str

    def spell(self):
        return self.spelling

    def ways(self, subject, at, groups):
        text = subject.text
        before, after = subject.is_word(at - 1), subject.is_word(at)
        holds = {
            "^": at == 0 or (subject.multiline and text[at - 1] == "\n"),
            "$": at == len(text) or (subject.multiline and text[at] == "\n"),
            r"\`": at == 0, r"\'": at == len(text),
            r"\<": after and not before, r"\>": before and not after,
            r"\b": before != after, r"\B": before == after,
        }[self.spelling]
        return {(at, groups)} if holds else set()


@dataclass
class Backref:
    number: int

    def spell(self):
        return f"\\{self.number}"

    def ways(self, subject, at, groups):
        if groups[self.number - 1] is None:
            return set()
        wanted = subject.text[slice(*groups[self.number - 1])]
        found = subject.text[at:at + len(wanted)]
        same = found == wanted or (subject.ignore_case and found.upper() == wanted.upper())
        return {(at + len(wanted), groups)} if same else set()


@dataclass
class Group:
    number: int
    content: object

    def spell(self):
        return f"({self.content.spell()})"

    def ways(self, subject, at, groups):
        return {(end, inner[:self.number - 1] + ((at, end),) + inner[self.number:])
                for end, inner in self.content.ways(subject, at, groups)}


@dataclass
class Sequence:
    pieces: list

    def spell(self):
        return "".join(piece.spell() for piece in self.pieces)

    def ways(self, subject, at, groups):
        ways = {(at, groups)}
        for piece in self.pieces:
            ways = {longer for way in ways for longer in piece.ways(subject, *way)}
        return ways


@dataclass
class Choice:
    alternatives: list

    def spell(self):
        return "|".join(alternative.spell() for alternative in self.alternatives)

    def ways(self, subject, at, groups):
        return {way for alternative in self.alternatives
                for way in alternative.ways(subject, at, groups)}


@dataclass
class Repeat:
    content: object
    least: int
    most: int  # None for no limit

    def spell(self):
        short = {(0, None): "*", (1, None): "+", (0, 1): "?"}
        bounds = f"{{{self.least},{'' if self.most is None else self.most}}}"
        return self.content.spell() + short.get((self.least, self.most), bounds)

    def ways(self, subject, at, groups):
        """In a loop without a limit, an empty repetition is the last."""
        count, current, expanded, done = 0, {(at, groups)}, set(), set()
        while current:
            done |= current if count >= self.least else set()
            if count == self.most:
                break
            count += 1
            steps = {(way[0], longer) for way in current
                     for longer in self.content.ways(subject, *way)}
            if self.most is None and count >= self.least:
                done |= {way for _, way in steps}
                expanded |= current
                current = {way for start, way in steps if way[0] > start} - expanded
            else:
                current = {way for _, way in steps}
        return done


def search(pattern, group_count, subject, start=0):
    """The leftmost longest match as (start, end, the possible groups), or None."""
    for at in range(start, len(subject.text) + 1):
        ways = pattern.ways(subject, at, (None,) * group_count)
        if ways:
            end = max(end for end, _ in ways)
            return at, end, {groups for stop, groups in ways if stop == end}
    return None
