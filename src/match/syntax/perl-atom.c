// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/perl-atom.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>

#include "match/syntax/perl-adapt.h"
#include "xalloc.h"

struct perl_atom {
    const uint8_t *locale_tables;
    pcre2_code *code;
    pcre2_match_data *data;
};

struct perl_atom *perl_atom_new(const struct regex_spec *spec) {
    const bool utf = locale.encoding == ENCODING_UTF8;
    struct perl_atom *atom = xzalloc(sizeof *atom);
    pcre2_compile_context *context = pcre2_compile_context_create(NULL);
    if (!context || (!utf && !(atom->locale_tables = pcre2_maketables(NULL))))
        xalloc_die();
    if (!utf)
        pcre2_set_character_tables(context, atom->locale_tables);
    struct buffer text = {0};
    perl_adapt(spec, utf, &text);
    const uint32_t options = PCRE2_ANCHORED | PCRE2_NO_START_OPTIMIZE |
                             (spec->ignore_case ? PCRE2_CASELESS : 0) |
                             (utf ? PCRE2_UTF | PCRE2_UCP : 0);
    atom->code =
        pcre2_compile((PCRE2_SPTR)text.data, text.len, options, &(int){0}, &(size_t){0}, context);
    buffer_free(&text);
    pcre2_compile_context_free(context);
    if (!atom->code || !(atom->data = pcre2_match_data_create(1, NULL)))
        xalloc_die();
    return atom;
}

bool perl_atom_takes(const struct perl_atom *atom, wint_t code) {
    char bytes[MB_LEN_MAX];
    const size_t len = char_encode(code, bytes);
    const int result =
        pcre2_match(atom->code, (PCRE2_SPTR)bytes, len, 0, PCRE2_NO_UTF_CHECK, atom->data, NULL);
    if (result < PCRE2_ERROR_NOMATCH)
        xalloc_die();
    return result >= 0;
}

bool perl_atom_names_only_ascii(struct slice text) {
    for (size_t at = 0; at < text.len; at++) {
        const struct slice rest = slice_from(text, at);
        const int next = slice_at(rest, 1);
        if (slice_at(rest, 0) >= 0x80 || next >= 0x80 || slice_starts(rest, "[:"))
            return false;
        if (rest.data[0] != '\\')
            continue;
        const bool is_low_code = next == 'x' && one_of(slice_at(rest, 2), "01234567");
        // What is quoted could hide a backslash from this loop, so \Q counts too.
        if (ascii_is_word(next) && !one_of(next, "aefnrt_") && !is_low_code)
            return false;
        at++;
    }
    return true;
}

void perl_atom_free(struct perl_atom *atom) {
    if (!atom)
        return;
    pcre2_match_data_free(atom->data);
    pcre2_code_free(atom->code);
    pcre2_maketables_free(NULL, atom->locale_tables);
    free(atom);
}
