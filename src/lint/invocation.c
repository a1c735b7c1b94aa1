// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lint/invocation.h"

#include <unistd.h>

#include "chars.h"
#include "diag.h"

static bool exists(const char *name) {
    return name && access(name, F_OK) == 0;
}

static bool looks_like_suffix(const char *word) {
    size_t len = 0;
    while (word && (ascii_is_word(word[len]) || one_of(word[len], ".~-")))
        len++;
    return len > 0 && !word[len] && (one_of(word[0], ".~_") || !strchr(word, '.'));
}

// As the script it has been the first to fail. As a file it has to look the part.
static bool has_loose_suffix(const struct invocation *invocation) {
    const char *word = invocation->loose_suffix;
    return looks_like_suffix(word) && !exists(word) &&
           (one_of(*word, ".~") || (word == invocation->script && invocation->first_file &&
                                    !exists(invocation->first_file)));
}

static bool has_bare_l(const struct invocation *invocation) {
    for (size_t i = 0; i < invocation->option_count; i++) {
        const struct given_option *option = &invocation->options[i];
        if (option->letter == 'l' && !option->name && !ascii_is_digit(*option->value))
            return true;
    }
    return false;
}

static bool starts_with_long_dash(const char *word) {
    const wint_t code = word && *word ? utf8_decode(slice_of(word)).code : 0;
    return (code >= 0x2010 && code <= 0x2015) || code == 0x2212;
}

bool hint_at_operands(struct buffer *hint, const struct invocation *invocation) {
    const char *file = invocation->first_file;
    if (starts_with_long_dash(invocation->script) || starts_with_long_dash(file))
        buffer_append_string(hint, _("this is a long dash; an option starts with a plain -"));
    else if (has_bare_l(invocation))
        buffer_append_string(hint, _("-l takes a number, and has taken the next word for it; for "
                                     "what -l does on the BSDs, use -u"));
    else if (has_loose_suffix(invocation))
        buffer_printf(hint, _("a backup suffix follows -i without a space: -i%s"),
                      invocation->loose_suffix);
    else if (exists(invocation->script) && file && !exists(file))
        buffer_append_string(hint, _("the script comes first, and then the files"));
    else if (exists(invocation->script) &&
             strspn(invocation->script, "/") < strlen(invocation->script))
        buffer_append_string(hint, _("this is the name of a file; put a script before it, or -f "
                                     "if it holds the script"));
    return hint->len > 0;
}

bool hint_at_lost_dialect(struct buffer *hint, const struct invocation *invocation) {
    for (size_t i = 0; i < invocation->option_count && hint->len == 0; i++) {
        const struct given_option *option = &invocation->options[i];
        if (suffix_is_options(option) && strpbrk(option->value, "ErR"))
            buffer_printf(hint, _("in -i%s, `%s' is the suffix of a backup; write -i -%s"),
                          option->value, option->value, option->value);
    }
    return hint->len > 0;
}

const char *advice_on_option(struct slice name) {
    static const struct {
        const char *names[4];
        const char *advice;
    } table[] = {
        {{"dry-run", "dryrun", "preview"}, N_("--diff shows what -i would change")},
        {{"P", "perl", "perl-regexp", "pcre"}, N_("-R is for Perl-style regexes")},
        {{"inplace", "backup"}, N_("-i edits the files, and -i.bak keeps backups")},
        {{"g", "global"}, N_("to replace every match, end the command with g: s/old/new/g")},
        {{"ignore-case"}, N_("to ignore case, put I after the regex or the s command")},
        {{"F", "fixed-strings"}, N_("for plain text, use --arg NAME=TEXT and \\V{NAME}")},
        {{"interactive"}, N_("-i --confirm asks about each change")},
    };
    for (size_t row = 0; row < sizeof table / sizeof *table; row++)
        for (size_t i = 0; i < 4 && table[row].names[i]; i++)
            if (slice_equal(name, slice_of(table[row].names[i])))
                return _(table[row].advice);
    return NULL;
}
