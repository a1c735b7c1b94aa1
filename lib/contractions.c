// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "contractions.h"

#include <langinfo.h>

#include "xalloc.h"

// gnulib's own copy of regex, which renames its functions, knows no collating elements.
#if HAVE_GLIBC && !defined re_search

static void set_bit(uint64_t *bits, wint_t index) {
    bits[index / 64] |= UINT64_C(1) << index % 64;
}

static void add_pair(struct contractions *contractions, unsigned char first, wint_t second) {
    uint64_t *firsts = contractions->pairs[second];
    contractions->has_pairs = true;
    set_bit(firsts, first);
    if (ascii_is_letter(first))
        set_bit(firsts, first ^ 0x20U);
    // The other case of a letter outside ASCII may end in any high byte.
    if (first >= 0x80)
        firsts[2] = firsts[3] = UINT64_MAX;
    // The capitals of these two are in ASCII.
    set_bit(contractions->latin_marks, DOTLESS_I);
    set_bit(contractions->latin_marks, LONG_S);
}

static void add_element(struct contractions *contractions, struct slice element) {
    const size_t first_len = char_length(element);
    if (first_len >= element.len)
        return;
    enum { GREEK = 0x370 }; // the first script after Latin
    const bool is_latin = locale.encoding != ENCODING_UTF8 || char_code(element) < GREEK;
    wint_t cases[CASE_VARIANTS];
    char_case_variants(char_code(slice_from(element, first_len)), cases);
    for (size_t i = 0; i < CASE_VARIANTS; i++) {
        if (cases[i] < 0x80)
            add_pair(contractions, (unsigned char)element.data[first_len - 1], cases[i]);
        else
            set_bit(is_latin ? contractions->latin_marks : contractions->other_marks,
                    cases[i] % REMEMBERED_CODES);
    }
}

// No function lists the elements, so this reads the table that regex itself uses for [.name.]. It
// is a hash table of offsets; at each stand a name and the element, both after a length byte.
static void add_elements(struct contractions *contractions) {
    const union {
        const char *string;
        uint32_t word;
    } size = {nl_langinfo(_NL_COLLATE_SYMB_HASH_SIZEMB)};
    const struct {
        int32_t hash;
        int32_t offset;
    } *slots = (const void *)nl_langinfo(_NL_COLLATE_SYMB_TABLEMB);
    const char *entries = nl_langinfo(_NL_COLLATE_SYMB_EXTRAMB);
    for (uint32_t i = 0; i < size.word; i++) {
        if (slots[i].hash == 0)
            continue;
        const char *name = entries + slots[i].offset;
        const char *element = name + 1 + (unsigned char)*name;
        add_element(contractions, (struct slice){element + 1, (unsigned char)*element});
    }
}

#else

static void add_elements(const struct contractions *contractions) {
    (void)contractions;
}

#endif

struct contractions *contractions_load(void) {
    struct contractions *contractions = xzalloc(sizeof *contractions);
    if (locale.collates)
        add_elements(contractions);
    return contractions;
}

bool contractions_have_pair_in(const struct contractions *contractions, struct slice text) {
    for (size_t at = 1; contractions->has_pairs && at < text.len; at++) {
        const unsigned char first = (unsigned char)text.data[at - 1];
        const unsigned char second = (unsigned char)text.data[at];
        if (second < 0x80 && contractions->pairs[second][first / 64] >> first % 64 & 1)
            return true;
    }
    return false;
}
