# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""The benchmark's inputs, generated from a fixed seed."""

import itertools
import random

COMMON = """the of and to a in is that it was for on are as with his they at be
this from have or by one had not but what all were when we there can an your
which their said if do will each about how up out them then she many some so
these would other into has more her two like him see time could no make than
first been its who now people my made over did down only way find use may water
long little very after words called just where most know""".split()
SCRIPTS = ["абвгдежзиклмнопрстуфхцчшэюя", "αβγδεζηθικλμνξοπρστυφχψω",
           "aeioubcdlmnrstéèàüöäñç", "日本語文字中国水火山川田人大小上下"]


def vocabulary(rng, letters, count, longest=9):
    return ["".join(rng.choices(letters, k=rng.randint(2, longest)))
            for _ in range(count)]


def rare_words():
    words = vocabulary(random.Random(1), "eeettaaooiinnsshrdlcumwfgypb", 6000)
    return [word for word in dict.fromkeys(words) if len(word) > 4]


def prose(rng):
    words = rare_words()
    weights = [1 / (rank + 1) for rank in range(len(COMMON))]
    while True:
        for _ in range(rng.randint(2, 8)):
            line = (rng.choices(COMMON, weights, k=8) + rng.choices(words, k=4))
            rng.shuffle(line)
            yield " ".join(line).capitalize() + rng.choice([".", ",", "", ""])
        yield ""


def log(rng):
    words = rare_words()
    while True:
        address = ".".join(str(rng.randint(1, 254)) for _ in range(4))
        method = rng.choice(["GET"] * 8 + ["POST", "HEAD"])
        status = rng.choices([200, 304, 404, 503], [900, 60, 39, 1])[0]
        yield (f"{address} - - [12/Mar/2024:{rng.randint(10, 23)}:"
               f"{rng.randint(10, 59)}:{rng.randint(10, 59)} +0000] "
               f'"{method} /{"/".join(rng.choices(words, k=2))}.html HTTP/1.1" '
               f'{status} {rng.randint(100, 99999)} "Mozilla/5.0 (X11; Linux)"')


def csv(rng):
    words = rare_words()
    while True:
        name, city = rng.choices(words, k=2)
        yield (f"{rng.randint(1, 10**6)},{name},{name}@example.org,{city},"
               f"{rng.randint(1990, 2024)}-0{rng.randint(1, 9)}-1"
               f"{rng.randint(0, 9)},{rng.random() * 1000:.2f}")


def crlf(rng):
    return (line + "\r" for line in csv(rng))


def code(rng):
    words = rare_words()[:300]
    while True:
        a, b, c = rng.choices(words, k=3)
        yield rng.choice([
            "", "", f"# {a} the {b} of {c}", f"def {a}_{b}({c}):",
            f"    {a} = {b}({c}, {rng.randint(0, 99)})", f"    return {a}  ",
            f"    if {a} > {b}:", f"        {a}.{b}[{c}] += 1",
            f"    # {b} {c}", f'\tprint("{a} {b}", {c})\t'])


def source(rng):
    """C with comments, strings, numbers and addresses."""
    words = rare_words()[:300]
    while True:
        a, b, c = rng.choices(words, k=3)
        number = rng.choice([str(rng.randint(0, 9999)), f"{rng.random() * 100:.3f}", "1.5e-9",
                             hex(rng.getrandbits(24))])
        yield rng.choice([
            "", "}", f"    {a} = {b}({c}, {number}); /* the {b} of *{c} */",
            f'    printf("{a} \\"{b}\\" is %d\\n", {c});', f"static int {a}_{b}(char *{c}) {{",
            f"/** See https://{a}.example.org/{b}/{c}.html?id={rng.randint(1, 999)} */",
            f'    {a}("{b}", "#{rng.getrandbits(24):06x}", {number});',
            f"    if ({a}.{b}.{c} > {number}) // ask {b}.{c}@{a}.org",
            f"    return {a}[{number}];"])


def mixed(rng):
    languages = [vocabulary(rng, letters, 500, 7) for letters in SCRIPTS]
    while True:
        yield " ".join(rng.choices(rng.choice(languages + [COMMON]), k=9))


def accented(rng):
    accents = str.maketrans("lsyzcu", "łśýżçü")
    return (line.translate(accents) for line in prose(rng))


def cyrillic(rng):
    letters = str.maketrans("abcdefghijklmnopqrstuvwxyz", "абцдефгхийклмнопярстужвьыз")
    return (line.lower().translate(letters).capitalize() for line in prose(rng))


def chinese(rng):
    characters = [chr(code) for code in rng.sample(range(0x4e00, 0x9fa0), 2500)]
    weights = [1 / (rank + 10) for rank in range(len(characters))]
    while True:
        yield "".join("".join(rng.choices(characters, weights, k=rng.randint(3, 12)))
                      + rng.choice(["，", "，", "。", " the ", "2024"]) for _ in range(4))


def latin1(rng):
    """A dump whose accents are bytes that are invalid in UTF-8."""
    accents = str.maketrans("yc", "\udce9\udce7")
    return (line.translate(accents) for line in csv(rng))


def binary(rng):
    """A dump with a blob in each row."""
    for line in csv(rng):
        blob = rng.randbytes(16).replace(b"\n", b"n").decode(errors="surrogateescape")
        yield f"{line},'{blob}'"


def addresses(rng):
    return (".".join(str(rng.randint(0, 255)) for _ in range(rng.choice([3, 4, 4, 4, 5])))
            for _ in itertools.count())


def fastq(rng):
    for number in itertools.count():
        yield from (f"@read{number}", "".join(rng.choices("ACGT", k=100)), "+",
                    "".join(rng.choices("FFFF:,#", k=100)))


def spaced(rng):
    return ("".join(word + " " * rng.randint(1, 3) for word in line.split()) for line in prose(rng))


def coloured(rng):
    return (" ".join(f"\x1b[{rng.choice(['31', '1;32', '0'])}m{word}" for word in line.split()[:8])
            for line in prose(rng))


def html(rng):
    return ("".join(rng.choice(["{} ", "<b>{}</b> ", '<a href="/x">{}</a> ']).format(word)
                    for word in line.split()) for line in prose(rng))


def dump(rng):
    """Lines of about a megabyte."""
    rows = csv(rng)
    while True:
        yield "INSERT INTO t VALUES " + ",".join(
            "('" + next(rows).replace(",", "','") + "')" for _ in range(14000)) + ";"


def ids(rng):
    while True:
        yield f"see example-org-item-{rng.randrange(5000):06} for more"


def paragraphs(rng):
    lines = prose(rng)
    while True:
        yield " ".join(next(lines) for _ in range(10))


def numbers(rng):
    number = 0
    while True:
        number += rng.randint(0, 3)  # sorted, with duplicates
        yield str(number)


def sums(rng):
    while True:
        yield f"{rng.randint(1, 10**9)}+{rng.randint(1, 10**9)}"


GENERATORS = {generator.__name__: generator for generator in
              (prose, log, csv, crlf, code, mixed, accented, cyrillic, chinese, latin1,
               binary, addresses, fastq, spaced, coloured, html, dump, numbers, sums,
               ids, paragraphs, source)}


def write(kind, path, size):
    with open(path, "wb") as file:
        for line in GENERATORS[kind](random.Random(kind)):
            size -= file.write(line.encode(errors="surrogateescape") + b"\n")
            if size <= 0:
                break
