# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""valgrind finds no use of unset memory, such as the padding that the scans read."""

import harness

# musl's library has no name by which valgrind could find its malloc.
VALGRIND = ["valgrind", "-q", "--error-exitcode=1", "--soname-synonyms=somalloc=NONE",
            "--read-inline-info=no"]
TEXT = "".join(f"{'wörd ' * (n % 9)}item{n},Missing\tb{'é' * (n % 3)}\n"
               for n in range(80)).encode() + b"caf\xe9 \xc3"
SCRIPTS = [
    ["s/a/b/"],
    ["-E", r"s/([^,]*),/\1;/;s/[0-9]+;M/n/g;/b$/s/i//;G"],
    [r"s/item/x/g;s/[0-9]\+/n/;/missing/I!d;y/wé/vE/;s/\w\+/\u&/g;l"],
    ["-E", r"$!N;s/(wörd|item)[0-9]*,/<\1>/g;/\bb\b/G;s/(.)\1//;P;D"],
    ["-n", r"H;${x;s/\n/ /g;s/[^ ]*$//;=;p}"],
    ["-R", r"s/\w+(?=,)/\U&/g;s/item//"],
    ["-z", "y/abc/ABC/;s/^.//Mg"],
]


def check(arguments):
    harness.need("valgrind")
    if harness.is_sanitized():
        raise harness.Skip("needs a build without sanitizers")
    expected = harness.run(["sed", *arguments], TEXT).stdout
    for tuning in "", "eager,tiny,portable":
        result = harness.run([*VALGRIND, harness.SED, *arguments], TEXT, FRESHET_TUNING=tuning)
        if b"unhandled dwarf" in result.stderr:
            raise harness.Skip("needs a valgrind that reads this compiler's debugging information")
        harness.expect((result.returncode, result.stderr, result.stdout), (0, b"", expected),
                       tuning)


def tests():
    for arguments in SCRIPTS:
        yield " ".join(arguments), lambda arguments=arguments: check(arguments)
