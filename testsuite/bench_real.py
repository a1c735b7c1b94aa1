# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Real one-liners on real text, both taken at run time from what is installed.

The scripts are those in gnulib, Autoconf and Libtool, and the texts are the messages of the
installed programs. So the figures differ a little from one machine to the next.
"""

import gettext
import itertools
import random
import re
import statistics
import subprocess
from pathlib import Path

import harness

PACKAGES = ["/usr/share/gnulib", "/usr/share/autoconf", "/usr/share/libtool"]
CATALOGUES = Path("/usr/share/locale")
LANGUAGES = ["de", "fr", "pl", "vi", "ru", "el", "ar", "hi", "th", "ja", "zh_CN", "ko"]
SIZES = {"4 kB": 4000, "100 kB": 100000, "4 MB": 4000000}
LOCALE = "en_US.UTF-8"
SCRIPT_COUNT = 40

# A call of sed whose scripts are all in single quotes, with no quoting of m4 in them.
CALL = re.compile(r"(?:\bsed|\$SED|\$\{SED\})((?: +-[ne])*(?: +'[^'\n]+'(?: +-e(?= +'))?)+)[ `)|]")


def calls():
    for path in itertools.chain.from_iterable(Path(top).rglob("*") for top in PACKAGES):
        if path.is_file() and path.suffix not in (".c", ".h", ".texi", ".m4f"):
            for call in CALL.findall(path.read_text(errors="replace")):
                if not re.search(r"\[\[(?!:)|@<:@|\$[0-9@]", call):
                    yield tuple(word.strip("'") for word in re.findall(r"'[^']*'|\S+", call))


def reads_all(arguments):
    """Whether GNU sed runs it to the end of the input, without touching any file."""
    try:
        result = subprocess.run([harness.gnu_sed(), "--sandbox", *arguments], timeout=2,
                                input=b"a line\n" * 100, capture_output=True)
    except subprocess.TimeoutExpired:
        return False
    return result.returncode == 0 and not re.search(r"(^|[\d;{/ ])q($|[;} ])", " ".join(arguments))


def scripts(count=SCRIPT_COUNT):
    found = sorted(set(calls()))
    random.Random(0).shuffle(found)
    return list(itertools.islice(filter(reads_all, found), count))


def messages(language):
    """The pairs of an English message and its translation, but for the names of places."""
    for path in sorted(CATALOGUES.glob(f"{language}/LC_MESSAGES/*.mo")):
        try:
            with open(path, "rb") as file:
                pairs = gettext.GNUTranslations(file)._catalog.items()
        except (OSError, ValueError, LookupError):
            continue
        if not path.name.startswith("iso"):
            yield from (pair for pair in pairs if pair[0] and isinstance(pair[0], str))


def lines_of(strings):
    lines = [line for string in strings for line in string.splitlines()]
    random.Random(0).shuffle(lines)
    return lines


def texts():
    """The lines of each language that has any."""
    rng = random.Random(0)
    english = lines_of(original for original, _ in messages(LANGUAGES[0]))
    found = {"English": english,
             "emoji": [line.replace(" ", f" {chr(rng.randrange(0x1f600, 0x1f650))} ", 1)
                       if rng.random() < 0.3 else line for line in english],
             "quotes": [re.sub(r"['`\"](.*?)['\"]", r"“\1”", line) for line in english]}
    for language in LANGUAGES:
        found[language] = lines_of(translation for _, translation in messages(language))
    return {name: lines for name, lines in found.items() if lines}


def write(path, lines, size):
    with open(path, "wb") as file:
        for line in itertools.cycle(lines):
            size -= file.write(line.encode(errors="replace") + b"\n")
            if size <= 0:
                break


def report(directory, gain):
    """`gain(arguments, path)` is how many times as fast as GNU sed we are."""
    chosen, kinds = scripts(), texts()
    if not chosen or not kinds:
        print("real: needs gnulib, Autoconf or Libtool, and some message catalogues")
        return
    print(f"\n{len(chosen)} real scripts in {LOCALE}, on one core: the mean, and the worst")
    print(f"{'':8}" + "".join(f"{label:>16}" for label in SIZES))
    results = {label: [] for label in SIZES}
    for name, lines in kinds.items():
        print(f"{name:8}", end="")
        for label, size in SIZES.items():
            write(directory / "real", lines, size)
            gains = [(gain(arguments, directory / "real"), name, arguments) for arguments in chosen]
            results[label] += gains
            print(f"{statistics.geometric_mean(item[0] for item in gains):10.2f}"
                  f"{min(gains)[0]:6.2f}", end="", flush=True)
        print()
    for label, gains in results.items():
        worst, name, arguments = min(gains)
        print(f"{label}: mean {statistics.geometric_mean(item[0] for item in gains):.2f}; "
              f"the worst, {worst:.2f}, is {' '.join(arguments)} on {name}")
