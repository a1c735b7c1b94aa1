// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/worddiff.h"

#include <wctype.h>

#include "chars.h"

enum {
    WINDOW = 1024,            // words compared at a time, so that a huge line takes no more memory
    LONGEST_WORD = 64,        // in bytes; a longer run, as of base64, is compared by characters
    FIRST_IDEOGRAPH = 0x2e80, // from here on, scripts have no spaces between their words
    EFFORT = 100000,
};

// In a single-byte locale all high bytes count, which keeps the characters of UTF-8 whole.
static bool starts_with_letter(struct slice text) {
    if ((unsigned char)text.data[0] < 0x80)
        return ascii_is_word(text.data[0]);
    if (locale.encoding == ENCODING_BYTES)
        return true;
    const wint_t code = char_decode(text).code;
    return code < FIRST_IDEOGRAPH && iswalnum(code);
}

static size_t letters_length(struct slice text, size_t most) {
    size_t len = 0;
    while (len < text.len && len < most && starts_with_letter(slice_from(text, len)))
        len += char_length(slice_from(text, len));
    return len;
}

// The next words of one side, as the "lines" of a table. Any other character is a word by itself.
struct window {
    struct line_table table;
    size_t starts[WINDOW + 1];
    bool changed[WINDOW + 1];
};

static void fill_window(struct window *window, struct slice text, size_t at) {
    size_t count = 0;
    for (size_t run_end = at; count < WINDOW && at < text.len; count++) {
        const struct slice rest = slice_from(text, at);
        const size_t run = at < run_end ? 0 : letters_length(rest, WINDOW + LONGEST_WORD);
        run_end = run > 0 ? at + run : run_end;
        window->starts[count] = at;
        at += run > 0 && run <= LONGEST_WORD ? run : char_length(rest);
    }
    window->starts[count] = at;
    memset(window->changed, false, count + 1);
    window->table = (struct line_table){text, count, window->starts, window->changed};
}

static void add_change(struct hunks *changes, struct hunk change) {
    struct hunk *last = changes->count > 0 ? &changes->all[changes->count - 1] : NULL;
    if (last && memcmp(last->ends, change.starts, sizeof change.starts) == 0)
        memcpy(last->ends, change.ends, sizeof change.ends);
    else
        hunks_add(changes, change);
}

// Near the edge of a window a word may seem changed only because its twin lies beyond it, so only
// the first half is taken, unless the texts end here.
static void take_changes(const struct window *old, const struct window *new, struct hunks *changes,
                         size_t offsets[2]) {
    const bool is_final = old->table.count < WINDOW && new->table.count < WINDOW;
    const size_t most = is_final ? WINDOW + 1 : WINDOW / 2;
    size_t from = 0;
    size_t to = 0;
    while ((from < old->table.count || to < new->table.count) && from < most && to < most) {
        const bool is_common = !old->changed[from] && !new->changed[to];
        struct hunk change = {.starts = {old->starts[from], new->starts[to]}};
        from += is_common || old->changed[from];
        to += is_common || new->changed[to];
        offsets[SIDE_OLD] = change.ends[SIDE_OLD] = old->starts[from];
        offsets[SIDE_NEW] = change.ends[SIDE_NEW] = new->starts[to];
        if (!is_common)
            add_change(changes, change);
    }
}

struct hunks word_diff(struct slice old, struct slice new) {
    static struct window old_words;
    static struct window new_words;
    static struct hunks changes;
    changes.count = 0;
    for (size_t offsets[2] = {0}; offsets[SIDE_OLD] < old.len || offsets[SIDE_NEW] < new.len;) {
        fill_window(&old_words, old, offsets[SIDE_OLD]);
        fill_window(&new_words, new, offsets[SIDE_NEW]);
        line_diff(&old_words.table, &new_words.table, EFFORT);
        take_changes(&old_words, &new_words, &changes, offsets);
    }
    return changes;
}
