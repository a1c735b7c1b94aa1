# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""What the benchmark times."""

import bench_inputs
import harness

WORDS = bench_inputs.rare_words()
RULES = "\n".join(f"s/{word}/{word.upper()}/g" for word in WORDS[:500])
WORD_RULES = "\n".join(rf"s/\b{word}\b/<&>/g" for word in WORDS[:500])
ID_RULES = "\n".join(f"s/example-org-item-{number:06}/<&>/" for number in range(500))
# Adds two decimal numbers digit by digit, by way of tally marks.
ADDER = r"""s/$/=;/
:digit
s/^+/0+/;s/+=/+0=/
s/\(.\)+\(.*\)\(.\)=\(.*\)/+\2=\4\1\3/
:tally
s/\(;i*\)9/\1i8/;s/\(;i*\)8/\1i7/;s/\(;i*\)7/\1i6/;s/\(;i*\)6/\1i5/
s/\(;i*\)5/\1i4/;s/\(;i*\)4/\1i3/;s/\(;i*\)3/\1i2/;s/\(;i*\)2/\1i1/
s/\(;i*\)1/\1i0/;s/\(;i*\)0/\1/
/;i*[0-9]/b tally
s/$/,/;s/;i\{10\}\(i*\),/;\1,i/
s/$/ 9876543210/
:count
s/;i\(.*\).$/;\1/;t count
s/=\(.*\);,\(i*\) .*\(.\)/=\3\1;\2/
/^+=/!b digit
s/^+=\(.*\);i/1\1/;s/^+=\(.*\);/\1/"""

# Hundreds of regexes, each used a little: a table look-up for every pair of letters.
PAIR_RULES = "s/$/;aAeEiIoOtTnNsShHrRdDlLcCuUmMwWfFgGyYpPbB/\n" + "\n".join(
    rf"s/\({first}\)\([{second}]\)\([^;]*;.*\2\(.\)\)/\1\4\3/"
    for first in "aeiotnshrdlcumwfgypb" for second in "aeiotnshrdlcumwfgypb")


def program(name):
    return ["-f", str(harness.SUITE / "programs" / f"{name}.sed")]


# group, name, input, its share of the size, arguments
ROWS = [
    ("scan", "absent literal", "log", 1, ["s/zebra/horse/"]),
    ("scan", "rare literal", "log", 1, ['/" 503 /d']),
    ("scan", "-n /re/p", "log", 1, ["-n", '/POST.*" 404/p']),
    ("scan", "$p", "prose", 1, ["-n", "$p"]),
    ("scan", "$=", "numbers", 1, ["-n", "$="]),
    ("scan", "1d", "csv", 1, ["1d"]),
    ("scan", "N,Mp", "code", 1, ["-n", "900000,900100p"]),
    ("scan", "/re/,/re/p", "log", 1, ["-n", '/" 503 /,/HEAD/p']),
    ("edit", "dense literal", "prose", 1, ["s/the/THE/g"]),
    ("edit", "byte to byte", "csv", 1, ["s/,/;/g"]),
    ("edit", "s/^/x/", "code", 1, ["s/^/> /"]),
    ("edit", "s/$/x/", "numbers", 1, ["s/$/,/"]),
    ("edit", "s/$/x/, long lines", "log", 1, ["s/$/;/"]),
    ("edit", "CR LF to LF", "crlf", 1, [r"s/\r$//"]),
    ("edit", "trim blanks", "code", 1, [r"s/^[ \t]*//;s/[[:space:]]*$//"]),
    ("edit", "comments, empty lines", "code", 1, ["/^ *#/d;/^$/d"]),
    ("edit", "y", "prose", 1, ["y/abcdefghij/ABCDEFGHIJ/"]),
    ("edit", "N;P;D", "prose", 1, [r"$!N;s/,\n/, /;P;D"]),
    ("edit", "join pairs", "numbers", 1, [r"$!N;s/\n/ /"]),
    ("regex", "swap fields", "csv", 1,
     ["-E", r"s/^([^,]*),([^,]*),([^,]*)/\3,\1,\2/"]),
    ("regex", "swap words", "prose", 1,
     [r"s/^\([A-Za-z]*\) \([a-z]*\)/\2 \1/"]),
    ("regex", "reorder dates", "csv", 1,
     ["-E", r"s/([0-9]{4})-([0-9]{2})-([0-9]{2})/\3.\2.\1/"]),
    ("regex", "extract a name", "csv", 1, [r"s/.*,\(.*\)@.*/\1/"]),
    ("regex", "extract a path", "log", 1, ["-n", r's/.*"GET \([^ ]*\) .*/\1/p']),
    ("regex", "IP addresses", "log", 1,
     ["-E", r"s/([0-9]{1,3}\.){3}[0-9]{1,3}/x.x.x.x/g"]),
    ("regex", "word alternation", "prose", 1,
     ["-E", r"s/\b(water|people|little|words)\b/<\1>/g"]),
    ("regex", "I flag", "prose", 1, ["s/people/folk/Ig"]),
    ("regex", "I flag, alternation", "log", 1,
     ["-E", "s/post|head|linux/-/Ig"]),
    ("regex", "\\U, whole lines", "mixed", 0.5, [r"s/.*/\U&/"]),
    ("regex", "[a-z] words", "prose", 0.5, [r"s/[a-z]\+/w/g"]),
    ("regex", "\\u, each word", "mixed", 0.5, [r"s/\w\+/\u&/g"]),
    ("regex", "\\U, first word", "mixed", 0.5, [r"s/[^ ]*/\U&/"]),
    ("regex", "[a-z] ranges", "code", 1, [r"s/[a-z]\+_[a-z]\+/name/g"]),
    ("regex", "duplicate lines", "numbers", 0.25,
     [r"$!N;/^\(.*\)\n\1$/!P;D"]),
    ("script", "500 rules", "prose", 0.125, [RULES]),
    ("script", "500 rules with \\b", "prose", 0.125, [WORD_RULES]),
    ("script", "500 rules, one prefix", "ids", 0.125, [ID_RULES]),
    ("script", "slurp with N", "code", 1, [r":a;N;$!ba;s/\n/ /g"]),
    ("script", "slurp with -z", "prose", 1, ["-z", r"s/\n\n\+/\n/g"]),
    ("script", "t loop", "numbers", 0.25,
     ["-E", r":a;s/([0-9])([0-9]{3})($|,)/\1,\2\3/;ta"]),
    ("script", "paragraphs", "prose", 1, ["/./{H;$!d};x;/water/!d"]),
    ("script", "calculator", "sums", 0.004, [ADDER]),
    *[("lists", f"{count}{flag and ', I'}{edge and ', edges'}", "prose", 0.125,
       ["-E", f"s/{edge}({'|'.join(WORDS[:count])}){edge}/[&]/g{flag}"])
      for count in (20, 500) for edge, flag in [("", ""), (r"\b", ""), ("", "I"), (r"\b", "I")]],
    *[("lists", f"{count} as an address", "prose", 1, ["-E", f"/{'|'.join(WORDS[:count])}/d"])
      for count in (20, 500)],
    *[("choices", name, kind, 0.5, ["-E", script]) for name, kind, script in [
        ("quoted strings", "source", r's/"([^"\\]|\\.)*"/S/g'),
        ("URLs", "source", r"s,(https?|ftp)://([a-z0-9-]+\.)+[a-z]+(/[^ ]*)?,<\1 \3>,g"),
        ("C comments", "source", r"s,/\*([^*]|\*+[^*/])*\*+/,,g"),
        ("numbers", "source", r"s/0x[0-9a-f]+|[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?/N/g"),
        ("colour codes", "coloured", r"s/\x1b\[([0-9]{1,2}(;[0-9]{1,2})*)?[mK]//g"),
        ("hex colours", "source", r"s/#([0-9a-f]{3}|[0-9a-f]{6})\b/rgb(\1)/g"),
        ("mail addresses", "source", r"s/[a-z]+(\.[a-z]+)*@([a-z]+\.)+(com|org|net)/<&>/g"),
        ("dotted names", "source", r"s/([a-z]+\.)+([a-z]+)/\2/g"),
        ("tags with attributes", "html", r's/<(\/?[a-z]+)( [a-z]+="[^"]*")*>/[\1]/g'),
        ("requests", "log", r's/"(GET|POST|HEAD) ((\/[a-z.]+)+) HTTP\/1\.[01]"/\1 \2/')]],
    ("anchors", "quote fields", "csv", 0.25, ["-E", r's/(^|,)([^,"]*)/\1"\2"/g']),
    ("anchors", "whole word", "prose", 1,
     ["-E", r"s/(^|[^a-z])water($|[^a-z])/\1ice\2/g"]),
    ("anchors", "check addresses", "addresses", 0.25, ["-nE", r"/^([0-9]+(\.|$)){4}$/p"]),
    ("anchors", "first or later word", "prose", 0.25, ["-E", r"s/(^| )([a-z ]{3})/\1\u\2/g"]),
    ("tables", "look-up", "numbers", 0.02,
     [r"s/$/;1x2y3z/;s/\([0-9]\)\(.*;.*\1\(.\)\)/\3\2/"]),
    ("tables", "sort", "sums", 0.0003, program("sort")),
    ("tables", "add", "sums", 0.001, program("add")),
    ("tables", "Hanoi", "sums", 0.0001, program("hanoi")),
    ("tables", "factorise", "prose", 0.0002, program("factor")),
    ("tables", "expand", "prose", 0.001, program("expand")),
    ("tables", "400 look-ups", "prose", 0.0005, [PAIR_RULES]),
    ("invalid", "swap fields", "latin1", 0.25, ["-E", r"s/^([^,]*),([^,]*),/\2,\1,/"]),
    ("invalid", "words", "latin1", 0.25, ["-E", r"s/\b[a-z]+\b/<&>/g"]),
    ("invalid", "recode a byte", "latin1", 1, [r"s/\xe9/é/g"]),
    ("invalid", "blobs", "binary", 0.25, ["-E", r"s/([^,]*)@([^,]*)/\2 \1/"]),
    ("lines", "double space", "code", 1, ["G"]),
    ("lines", "every other line", "code", 1, ["n;d"]),
    ("lines", "number", "prose", 1, ["="]),
    ("lines", "line before a match", "log", 1, ["-n", '/" 404 /{g;p};h']),
    ("lines", "FASTQ sequences", "fastq", 1, ["-n", "2~4p"]),
    ("lines", "FASTQ to FASTA", "fastq", 1, ["-n", "1~4s/^@/>/p;2~4p"]),
    ("lines", "/re/a", "code", 1, ["/^def /a pass"]),
    ("lines", "/re/s", "code", 1, ["/if /s/>/</"]),
    ("lines", "squeeze blank lines", "code", 1, [r"/^$/N;/^\n$/D"]),
    ("lines", "tail window", "prose", 1, [":a;$q;N;11,$D;ba"]),
    ("lines", "/re/w", "log", 1, ["/POST/w /dev/null"]),
    ("lines", "l", "prose", 0.5, ["-n", "l"]),
    ("lines", "tac", "prose", 0.01, ["-n", "1!G;h;$p"]),
    ("dense", "squeeze spaces", "spaced", 0.5, ["s/  */ /g"]),
    ("dense", "colour codes", "coloured", 0.5, [r"s/\x1b\[[0-9;]*m//g"]),
    ("dense", "tags", "html", 0.5, ["s/<[^>]*>//g"]),
    ("dense", "quote fields", "csv", 0.5, [r's/[^,]*/"&"/g']),
    ("dense", "capitalise", "prose", 0.25, [r"s/\b\(.\)/\u\1/g"]),
    ("dense", "capitalise words", "prose", 0.25, ["-E", r"s/\<[a-z]/\U&/g"]),
    ("each", "character", "prose", 0.125, ["s/./&-/g"]),
    ("each", "delete all but ASCII", "mixed", 0.25, ["s/[^ -~]//g"]),
    ("each", "field with groups", "csv", 0.25, ["-E", r"s/(^|,)([^,]*)/\1[\2]/g"]),
    ("wide", "I flag", "cyrillic", 0.5, ["s/пеопле/люди/Ig"]),
    ("wide", "list of letters", "cyrillic", 0.25, [r"s/[аеиоуя]\+/-/g"]),
    ("wide", "y", "cyrillic", 0.5, ["y/абвгдезиклмнопрстуф/abvgdeziklmnoprstuf/"]),
    ("wide", "\\U", "cyrillic", 0.5, [r"s/.*/\U&/"]),
    ("wide", "\\u, each word", "cyrillic", 0.25, [r"s/\b\w/\u&/g"]),
    ("counted", "nth match", "csv", 0.5, ["s/[^,]*/X/4"]),
    ("counted", "nth byte", "csv", 0.5, ["s/,/;/3"]),
    ("counted", "fold", "prose", 0.5, [r"s/.\{30\}/&\n/g"]),
    ("counted", "fold, wide", "cyrillic", 0.5, [r"s/.\{30\}/&\n/g"]),
    ("cycle", "hold on each line", "csv", 0.25, [r"h;s/,.*//;x;s/.*,//;G;s/\n/ /"]),
    ("cycle", "join paragraphs", "prose", 0.5, [r"/./{H;$!d};x;s/\n/ /g"]),
    ("cycle", "pad in a loop", "numbers", 0.125, [r":a;s/^.\{1,11\}$/ &/;ta"]),
    ("repeats", "doubled words", "prose", 0.25, ["-E", r"s/\b(\w+)\s+\1\b/\1/g"]),
    ("repeats", "recurring words", "paragraphs", 0.03, ["-E", r"/\b(\w{6,})\b.*\b\1\b/d"]),
    ("long", "split rows", "dump", 1, [r"s/),(/),\n(/g"]),
    ("long", "literal", "dump", 1, [r"s/example\.org/example.com/g"]),
    ("long", "regex", "dump", 1, ["-E", r"s/'[0-9]{4}-[0-9]{2}-[0-9]{2}'/NULL/g"]),
    ("long", "rare", "dump", 1, ["s/INTO t /INTO u /"]),
    ("modes", "-u", "log", 0.1, ["-u", "s/GET/get/"]),
    ("modes", "-R, rare", "log", 1, ["-R", r'/" 503 \d+/d']),
    ("modes", "-R, dense", "prose", 1, ["-R", r"s/\bthe\b/THE/g"]),
    ("modes", "-R, extract", "log", 1, ["-R", r's/.*" (50[0-9]) .*/\1/']),
    ("modes", "--text, rare", "prose", 1, ["--text", "s/water/ice/"]),
    ("modes", "--text, CR LF", "crlf", 1, ["--text", "s/example/sample/"]),
]

# What GNU sed is given for the rows with options that it lacks.
FOR_GNU = {
    "-R, rare": ["-E", '/" 503 [0-9]+/d'], "-R, dense": [r"s/\bthe\b/THE/g"],
    "-R, extract": ["-E", r's/.*" (50[0-9]) .*/\1/'],
    "--text, rare": ["s/water/ice/"], "--text, CR LF": ["s/example/sample/"],
}

# Rows that are one replacement of every match: in Perl's syntax, the regex and its replacement.
REPLACEMENTS = {
    "absent literal": ("zebra", "horse"), "dense literal": ("the", "THE"),
    "byte to byte": (",", ";"),
    "reorder dates": (r"([0-9]{4})-([0-9]{2})-([0-9]{2})", "${3}.${2}.${1}"),
    "swap fields": (r"^([^,\n]*),([^,\n]*),([^,\n]*)", "${3},${1},${2}"),
    "IP addresses": (r"([0-9]{1,3}\.){3}[0-9]{1,3}", "x.x.x.x"),
    "word alternation": (r"\b(water|people|little|words)\b", "<${1}>"),
    "I flag": ("(?i)people", "folk"), "[a-z] words": ("[a-z]+", "w"),
    "[a-z] ranges": ("[a-z]+_[a-z]+", "name"), "squeeze spaces": (" +", " "),
    "colour codes": (r"\x1b\[[0-9;]*m", ""), "tags": ("<[^>]*>", ""),
    "literal": (r"example\.org", "example.com"),
    "regex": ("'[0-9]{4}-[0-9]{2}-[0-9]{2}'", "NULL"),
}
