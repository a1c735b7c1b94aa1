# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Properties of --arg, --diff, --text and L, on seeded random input."""

import os
import random
import textwrap
from pathlib import Path

import harness
from harness import SED, expect

SYNTAX = [bytes([byte]) for byte in b"\\/&.*+?[]^$(){}|#;- \n\t\raE1"] + [
    b"\\E", b"\\1", b"\\n", b"\\V{v}", b"[:", b"(?", b"\xc3\xa9", b"\xc2\x85"]


def words(rng, choices, most):
    return rng.choices(choices, k=rng.randint(0, most))


def test_any_value_stays_text():
    for seed in range(300):
        rng = random.Random(seed)
        old, new = (b"".join(words(rng, SYNTAX + (seed % 5 == 0) * [b"\xff"], 5))
                    for _ in "ab")
        text = b"<" + old + old + b">" + b"".join(words(rng, SYNTAX, 9))
        options, script = rng.choice([
            ([], r"s/<\V{old}\{2\}>/\V{new}/"),
            ([], r"s/^<\V{old}\V{old}>/\V{new}/"),
            (["-E"], r"s/(<)\V{old}+\V{old}>/\V{new}/"),
            (["-R"], r"s/< \V{old}{2} >/\V{new}/X")])
        result = harness.run(
            [SED, "-z", *options, "--arg", b"old=" + old, "--arg",
             b"new=" + new, script, "-"], text,
            FRESHET_TUNING=rng.choice(harness.TUNINGS))
        expect((result.stdout, result.stderr),
               (new + text[2 * len(old) + 2:], b""), f"seed {seed}")


def test_patch_turns_a_diff_into_the_edit():
    harness.need("patch")
    names = ["f", "a b", "-x", 'q"\\', "t\tab", "n\nl", "é", "\udcff", " s "]
    scripts = ["s/a/b/", "/b/d", "$!N;s/\\n//", "1i x", "$a y", "1!G;h;$!d",
               "d", "0~7s/^/\\n/", "$s/$/\\r/", "x", "3q"]
    for seed in range(150):
        rng = random.Random(seed)
        name, script = rng.choice(names), rng.choice(scripts)
        lines = words(rng, [b"a", b"b", b"c\r", b"", b"--- d", b"\\", b"\0"], 30)
        with harness.scratch() as directory:
            for copy in name, "edited":
                Path(directory, copy).write_bytes(
                    b"\n".join(lines) + (seed % 3 > 0) * b"\n")
            harness.run([SED, "-i", script, "edited"], cwd=directory)
            diff = harness.run([SED, "--diff", script, "--", name], cwd=directory,
                               FRESHET_TUNING=rng.choice(["", "tiny"]))
            patch = harness.run(["patch", "-p0"], diff.stdout, directory)
            expect((diff.returncode, patch.returncode), (0, 0), f"seed {seed}")
            files = harness.snapshot(directory)
            expect(files[name], files["edited"], f"seed {seed}")


def a_tree(top, rng):
    Path(top, "d", "e").mkdir(parents=True)
    for name in "f", "d/g":
        Path(top, name).write_bytes(b"".join(words(rng, [b"a\n", b"b\n", b"c c\n"], 40)) + b"a\n")
    os.link(Path(top, "f"), Path(top, "twin"))
    Path(top, "link").symlink_to("d/g")
    Path(top, "down").symlink_to("d/e")


def test_a_diff_applies_however_the_files_are_named():
    harness.need("patch", "git")
    for seed in range(60):
        rng = random.Random(seed)
        script = rng.choice(["s/a/aa/", "2d", "/b/p", "3,30d", "$!N;s/\\n//"])
        names = rng.choices(["f", "./f", "d/../f", "TOP/f", "twin", "d//g", "link", "down/../g"],
                            k=3)
        apply = rng.choice([["patch", "-p0"], ["git", "apply", "-p0", "--allow-empty"]])
        results = []
        for mode in "-i", "--diff":
            with harness.scratch() as top:
                a_tree(top, random.Random(seed))
                result = harness.run(
                    [SED, mode, "--follow-symlinks", script,
                     *(n.replace("TOP", top) for n in names)],
                    cwd=top, FRESHET_TUNING=rng.choice(["", "tiny"]))
                if mode == "--diff":
                    result = harness.run(apply, result.stdout, top)
                expect(result.returncode, 0, f"seed {seed}: {result.stderr}")
                results.append((harness.snapshot(top), harness.snapshot(Path(top, "d"))))
        expect(results[1], results[0], f"seed {seed}: {names}")


def test_text_gives_the_result_of_the_clean_file_in_the_same_form():
    scripts = ["s/^é$/x\\ny/", "$!N;P;D", "G", "1!G;h;$!d", "/a/d;=", "a new",
               ":a;N;$!ba;s/a\\n/-/g", "y/😀/\\n/"]
    for seed in range(150):
        rng = random.Random(seed)
        script, end = rng.choice(scripts), rng.choice(["\n", "\r\n"])
        mark, encoding = rng.choice([("", "utf-8"), ("\ufeff", "utf-8"),
                                     ("\ufeff", "utf-16-le"),
                                     ("\ufeff", "utf-16-be")])
        clean = "\n".join(["z", *words(rng, ["a", "é", "😀 a", ""], 20), ""])
        result = harness.run([SED, script], clean.encode()).stdout.decode()
        before, after = ((mark + text.replace("\n", end)).encode(encoding)
                         for text in (clean, result))
        expect(harness.run([SED, "--text", script], before,
                           FRESHET_TUNING=rng.choice(harness.TUNINGS)).stdout,
               after, f"seed {seed}")


def test_text_keeps_the_ends_of_untouched_lines():
    scripts = ["/x/d", "$!N;/^x/!P;D", ":a;$!{N;ba};s/x[0-9]*\\n//g",
               "/x/!H;$!d;x;s/\\n//"]
    for seed in range(100):
        rng = random.Random(seed)
        lines = [b"%c%d%s" % (rng.choice(b"abx"), number,
                              rng.choice([b"\n", b"\r\n"]))
                 for number in range(rng.randint(0, 12))] + [b"end\n"]
        result = harness.run([SED, "--text", rng.choice(scripts)],
                             b"".join(lines))
        expect(result.stdout, b"".join(line for line in lines
                                       if b"x" not in line), f"seed {seed}")


def paragraphs(rng):
    vocabulary = ["a", "an", "the", "word", "longer", "considerable", "end.",
                  "end. ", "why?", "so,", "(see", "it)", "\"so.\"", "x\ty"]
    return "\n".join(
        textwrap.indent(" ".join(words(rng, vocabulary, 14)),
                        rng.choice(["", "", "", "  ", "\t"]))
        for _ in range(rng.randint(1, 6))).encode() + b"\n"


def test_l_fills_as_super_sed_does():
    ssed = harness.other_program("ssed", b"super-sed")
    if not ssed:
        raise harness.Skip("needs super-sed")
    for seed in range(300):
        rng = random.Random(seed)
        arguments = ["-n", f"H;$!d;x;s/.//;L {rng.randint(0, 70)}"]
        text = paragraphs(rng)
        expect(harness.run([SED, *arguments], text).stdout,
               harness.run([ssed, *arguments], text, LC_ALL="C").stdout,
               f"seed {seed}: {arguments} on {text}")
