// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/pcre-leaves.h"

#include "xalloc.h"

void pcre_write_callout(struct pcre_source *out, struct callout callout) {
    if (out->callout_count == (size_t)out->callout_room)
        out->callouts = xpalloc(out->callouts, &out->callout_room, 1, -1, sizeof *out->callouts);
    out->callouts[out->callout_count++] = callout;
    buffer_printf(&out->text, out->callout_count <= LAST_NUMBERED_CALLOUT ? "(?C%zu)" : "(?C{%zu})",
                  out->callout_count);
}

static bool depends_on_alphabet(const struct charset *set) {
    return set->wide == WIDE_SOME && set->pages_learnt != SIZE_MAX;
}

static void gather_needs(struct analysis analysis, const struct node *node,
                         struct text_needs *needs) {
    if (node_is_atom(node) && !node_is_literal(analysis.tree, node)) {
        const struct charset *set = set_of_atom(analysis, node);
        needs->width |= set->wide != WIDE_NONE;
        needs->alphabet |= depends_on_alphabet(set);
    }
    for (const struct node *child = node->child; child; child = child->next)
        gather_needs(analysis, child, needs);
}

struct text_needs text_needs_of(struct analysis analysis) {
    const bool has_word_anchors = analysis.tree->has_word_anchors;
    struct text_needs needs = {
        .width = has_word_anchors,
        .alphabet = has_word_anchors,
    };
    gather_needs(analysis, analysis.tree->root, &needs);
    needs.width &= locale.encoding != ENCODING_BYTES;
    return needs;
}

static void write_code(struct buffer *out, uint32_t code) {
    if (ascii_is_letter((int)code))
        buffer_push(out, (char)code);
    else
        buffer_printf(out, "\\x{%x}", code);
}

static void write_range(struct buffer *out, uint32_t first, uint32_t last) {
    write_code(out, first);
    if (last > first) {
        buffer_push(out, '-');
        write_code(out, last);
    }
}

// Writes the one-byte members of `set`, or else the one-byte characters that it lacks.
static void write_narrow(struct buffer *out, const struct charset *set, bool members) {
    const uint32_t end = locale.encoding == ENCODING_BYTES ? 0x100 : 0x80;
    for (uint32_t code = 0; code < end; code++) {
        if (set->narrow.has[code] != members)
            continue;
        const uint32_t first = code;
        while (code + 1 < end && set->narrow.has[code + 1] == members)
            code++;
        write_range(out, first, code);
    }
}

static size_t count_narrow(const struct charset *set) {
    size_t count = 0;
    for (size_t code = 0; code <= UCHAR_MAX; code++)
        count += set->narrow.has[code];
    return count;
}

static void write_list(struct buffer *out, const struct charsets *sets, struct charset *set,
                       bool wide) {
    const size_t count = count_narrow(set);
    const size_t all = locale.encoding == ENCODING_BYTES ? 0x100 : 0x80;
    const bool listed = wide && set->wide == WIDE_SOME;
    if (listed)
        charset_learn(sets, set);
    // Where wide characters cannot occur, either spelling is right and the shorter runs faster.
    const bool either = locale.encoding == ENCODING_BYTES || (set->wide == WIDE_SOME && !wide);
    const bool negated = either ? count > all / 2 : set->wide == WIDE_ALL;

    if (negated && count == all) {
        buffer_push(out, '.');
    } else if (negated && count == all - 1 && !set->narrow.has['\n']) {
        buffer_append_string(out, "\\N");
    } else if (!negated && count == 0 && !(listed && set->range_count > 0)) {
        buffer_append_string(out, "[^\\s\\S]");
    } else {
        buffer_append_string(out, negated ? "[^" : "[");
        write_narrow(out, set, !negated);
        for (size_t i = 0; listed && i < set->range_count; i++)
            write_range(out, set->ranges[i].first, set->ranges[i].last);
        buffer_push(out, ']');
    }
}

static void write_literal(struct buffer *out, struct slice character, bool wide) {
    if (character.len == 1) {
        write_code(out, (unsigned char)character.data[0]);
    } else if (wide) {
        write_code(out, utf8_decode(character).code);
    } else {
        buffer_append_string(out, "(?:");
        for (size_t i = 0; i < character.len; i++)
            write_code(out, (unsigned char)character.data[i]);
        buffer_push(out, ')');
    }
}

static bool words_are_ascii(const struct charset *words) {
    for (int code = 0; code <= UCHAR_MAX; code++)
        if (words->narrow.has[code] != ascii_is_word(code))
            return false;
    return true;
}

static void write_asked(struct pcre_source *out, struct charset *set) {
    buffer_append_string(&out->text, count_narrow(set) > 0 ? "(?:[" : "(?:");
    write_narrow(&out->text, set, true);
    buffer_append_string(&out->text, count_narrow(set) > 0 ? "]|[^\\0-\\x7f]" : "[^\\0-\\x7f]");
    pcre_write_callout(out, (struct callout){CALLOUT_MEMBER, .set = set});
    buffer_push(&out->text, ')');
}

static void write_set(struct pcre_source *out, const struct charsets *sets, enum pcre_form form,
                      struct charset *set) {
    const bool takes_contractions = form == FORM_COLLATED && set->takes_contractions;
    if (takes_contractions) {
        buffer_append_string(&out->text, "(?:(?>");
        pcre_write_callout(out, (struct callout){CALLOUT_CONTRACTION_START, .set = set});
        buffer_append_string(&out->text, "..+?");
        pcre_write_callout(out, (struct callout){.kind = CALLOUT_CONTRACTION_END});
        buffer_append_string(&out->text, ")|");
    }
    if (form_is_utf(form) && form != FORM_LISTED && depends_on_alphabet(set))
        write_asked(out, set);
    else
        write_list(&out->text, sets, set, form_is_utf(form));
    buffer_append_string(&out->text, takes_contractions ? ")" : "");
}

// In a template, W stands for the set of word characters.
static void write_template(struct buffer *out, struct charsets *sets, enum pcre_form form,
                           const char *symbol) {
    for (; *symbol; symbol++) {
        if (*symbol == 'W')
            write_list(out, sets, charset_of_words(sets, DIALECT_BASIC), form_is_utf(form));
        else
            buffer_push(out, *symbol);
    }
}

static void write_anchor(struct pcre_source *out, struct charsets *sets, enum pcre_form form,
                         enum anchor anchor) {
    // Unlike \A and \z, ^ and $ can be told that a fragment is not the whole text.
    static const char *const native[ANCHOR_COUNT] = {
        "^", "$", "(?m:^)", "(?m:$)", "\\b(?=\\w)", "\\b(?<=\\w)", "\\b", "\\B"};
    static const char *const templates[ANCHOR_COUNT] = {
        [ANCHOR_WORD_START] = "(?<!W)(?=W)",
        [ANCHOR_WORD_END] = "(?<=W)(?!W)",
        [ANCHOR_WORD_EDGE] = "(?(?<=W)(?!W)|(?=W))",
        [ANCHOR_NOT_WORD_EDGE] = "(?(?<=W)(?=W)|(?!W))",
    };
    if (!templates[anchor] ||
        (form == FORM_BYTES && words_are_ascii(charset_of_words(sets, DIALECT_BASIC))))
        buffer_append_string(&out->text, native[anchor]);
    else if (form == FORM_BYTES || form == FORM_LISTED)
        write_template(&out->text, sets, form, templates[anchor]);
    else
        pcre_write_callout(out, (struct callout){CALLOUT_WORD_EDGE,
                                                 charset_of_words(sets, DIALECT_BASIC),
                                                 .number = anchor});
}

void pcre_write_leaf(struct pcre_source *out, struct analysis analysis, enum pcre_form form,
                     const struct node *leaf) {
    if (leaf->kind == NODE_ANCHOR)
        write_anchor(out, analysis.sets, form, leaf->anchor);
    else if (node_is_literal(analysis.tree, leaf))
        write_literal(&out->text, leaf->text, form_is_utf(form));
    else
        write_set(out, analysis.sets, form, set_of_atom(analysis, leaf));
}
