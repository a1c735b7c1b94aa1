// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "cli/help.h"

#include <stdlib.h>

#include "io/writer.h"

enum { SPELLING_WIDTH = 27 };

// A row without a spelling is a heading.
struct help_row {
    const char *spelling;
    const char *meaning;
    bool for_s2p;
};

static const struct help_row rows[] = {
    {NULL, N_("The script:"), true},
    {"-e, --expression=SCRIPT", N_("add SCRIPT to the commands"), true},
    {"-f, --file=FILE", N_("add the contents of FILE to the commands"), true},
    {"-E, -r, --regexp-extended", N_("use extended regular expressions"), true},
    {"-R, --regexp-perl", N_("use Perl-style regular expressions"), true},
    {"    --arg NAME=VALUE", N_("let \\V{NAME} stand for VALUE, as plain text"), false},
    {"    --arg-file NAME=FILE", N_("the same with the contents of FILE"), false},
    {"    --arg-table NAME=FILE", N_("let \\V{NAME} find the keys in FILE, and give their values"),
     false},
    {"    --or-append=TEXT", N_("add TEXT at the end if no regex has matched"), false},
    {"    --posix[=2024]", N_("switch off what POSIX does not specify"), true},
    {"    --sandbox", N_("refuse commands that run programs or open files"), true},
    {NULL, N_("Input and output:"), true},
    {"-n, --quiet, --silent", N_("print only what the script prints itself"), true},
    {"-s, --separate", N_("treat each file on its own, not as one stream"), true},
    {"-z, --null-data", N_("lines end with NUL (also --zero-terminated)"), true},
    {"-u, --unbuffered", N_("read and write a line at a time"), false},
    {"-l, --line-length=N", N_("set the width for the l and L commands"), true},
    {"-a", N_("create the files of w only when first written"), true},
    {"-b, --binary", N_("accepted, and has no effect"), true},
    {"    --text", N_("understand and keep a BOM, UTF-16 and CR LF"), false},
    {"    --jobs=N", N_("use at most N cores; 1 means no threads"), false},
    {NULL, N_("Choosing files:"), false},
    {"    --recursive", N_("take the text files below each directory"), false},
    {"    --git", N_("the same, but git says which files there are"), false},
    {"    --include=GLOB", N_("of those, only the ones whose names match"), false},
    {"    --exclude=GLOB", N_("skip files and directories whose names match"), false},
    {"    --no-ignore", N_("also take what git would ignore"), false},
    {"    --force-exclude", N_("skip named files too, if a walk would"), false},
    {"    --files0-from=FILE", N_("take the names in FILE, each ended by NUL"), false},
    {NULL, N_("Editing files:"), false},
    {"-i[SUFFIX], --in-place[=SUFFIX]", N_("edit the files; with SUFFIX, keep backups"), false},
    {"-I SUFFIX", N_("the same, with the files as one stream"), false},
    {"    --diff", N_("show what -i would change, and change nothing"), false},
    {"    --check", N_("list what -i would change, and then exit with 3"), false},
    {"    --confirm", N_("with -i, ask about each change"), false},
    {"    --save-diff=FILE", N_("with -i, record the edits; patch -R undoes them"), false},
    {"    --summary", N_("list the changed files and count replacements"), false},
    {"    --must-change", N_("exit with status 3 if an input stays the same"), false},
    {"    --must-change=each", N_("the same if an s command replaces nothing"), false},
    {"    --must-change=all", N_("also if a regex address never matches"), false},
    {"    --keep-unchanged", N_("do not rewrite a file that stays the same"), false},
    {"    --follow-symlinks", N_("edit the file that a symbolic link leads to"), false},
    {"-c, --copy", N_("write into the same inode rather than rename"), false},
    {"    --sync", N_("flush each edited file to disk"), false},
    {NULL, N_("Getting help:"), true},
    {"    --lint[=portable]", N_("report likely mistakes, and run nothing"), false},
    {"    --debug", N_("show the script and each step that it takes"), false},
    {"    --color[=WHEN]", N_("colour diffs and errors: auto, always or never"), false},
    {"    --help", N_("show this text"), true},
    {"    --version", N_("show the version"), true},
    {NULL, N_("The commonest commands:"), false},
    {"s/REGEX/TEXT/g", N_("replace each match; without g, the first in a line"), false},
    {"d  p", N_("delete the line; print it"), false},
    {"a TEXT  i TEXT", N_("add a line after it; before it"), false},
    {"5  5,9  $  /REGEX/", N_("before a command: the lines that it is for"), false},
    {NULL, N_("Examples:"), false},
    {NAME_OF_SED " 's/old/new/g' FILE", N_("print FILE with every old replaced"), false},
    {NAME_OF_SED " -n '10,20p' FILE", N_("print lines 10 to 20"), false},
    {NAME_OF_SED " -i '/^#/d' FILE", N_("remove the comment lines from FILE"), false},
};

static void append_help(struct buffer *out, enum personality personality) {
    buffer_printf(out, _("Usage: %s [OPTION]... {script-only-if-no-other-script} [input-file]..."),
                  diag_program());
    buffer_printf(out, "\n%s\n",
                  personality == AS_S2P
                      ? _("Print a Perl program that does what the sed script does.")
                      : _("Edit each line of the files, or of standard input, with a script."));
    for (const struct help_row *row = rows; row < rows + sizeof rows / sizeof *rows; row++) {
        if (personality == AS_S2P && !row->for_s2p)
            continue;
        if (!row->spelling)
            buffer_printf(out, "\n%s\n", _(row->meaning));
        else if (strlen(row->spelling) < SPELLING_WIDTH)
            buffer_printf(out, "  %-*s%s\n", SPELLING_WIDTH, row->spelling, _(row->meaning));
        else
            buffer_printf(out, "  %s\n  %*s%s\n", row->spelling, SPELLING_WIDTH, "",
                          _(row->meaning));
    }
    buffer_push(out, '\n');
    buffer_printf(out,
                  _("Without -e or -f, the first operand is the script. The manual page %s(1)\n"
                    "describes the language, which is that of GNU sed 4.9."),
                  NAME_OF_SED);
    buffer_push(out, '\n');
}

_Noreturn static void print_and_exit(struct buffer *text) {
    write_and_close_stdout(buffer_slice(text));
    buffer_free(text);
    exit(STATUS_OK);
}

void exit_with_help(enum personality personality) {
    struct buffer text = {0};
    append_help(&text, personality);
    print_and_exit(&text);
}

void exit_with_version(void) {
    struct buffer text = {0};
    // Scripts search this line for "(GNU sed)", and take its first number, its fourth word or its
    // last for GNU's version. So it is never translated, and our own number stands in the middle.
    buffer_append_string(&text, "sed (GNU sed) 4.9 stand-in (" PACKAGE_STRING
                                "), not from GNU but compatible with (GNU sed) 4.9\n");
    buffer_printf(&text, "%s\n",
                  _("Free software under the GNU GPL, version 3 or later, with no warranty."));
    print_and_exit(&text);
}

// Installers search this text for -i[SUFFIX].
void exit_with_usage(enum personality personality, const char *advice) {
    struct buffer text = {0};
    append_help(&text, personality);
    diag_print(buffer_slice(&text));
    buffer_free(&text);
    if (advice)
        diag_hint("%s", advice);
    exit(STATUS_USAGE);
}
