#include <config.h>

#include "match/engines/pcre-pattern.h"

#include "chars.h"
#include "match/engines/pcre.h"
#include "match/syntax/charset.h"
#include "match/syntax/translate.h"

struct speller {
    const struct regex_spec *spec;
    bool wide;
};

static void gather_needs(const struct regex_spec *spec, const struct node *node,
                         struct needs *needs) {
    if (node_is_atom(node) && !atom_is_literal(spec, node)) {
        const struct charset *set = charset_of(spec, node);
        needs->knows_width |= set->wide != WIDE_NONE;
        needs->alphabet |= set->wide == WIDE_SOME;
        needs->takes_clusters |= set->takes_clusters;
    }
    for (const struct node *child = node->child; child; child = child->next)
        gather_needs(spec, child, needs);
}

struct needs spelling_needs(const struct tree *tree) {
    struct needs needs = {
        .knows_width = tree->has_word_anchors || locale.encoding == ENCODING_OTHER,
        .alphabet = tree->has_word_anchors,
    };
    gather_needs(tree->spec, tree->root, &needs);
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

static void write_set(struct buffer *out, struct charset *set, bool wide) {
    const size_t count = count_narrow(set);
    const size_t all = locale.encoding == ENCODING_BYTES ? 0x100 : 0x80;
    const bool listed = wide && set->wide == WIDE_SOME;
    if (listed)
        charset_learn(set);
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

static void write_anchor(struct buffer *out, enum anchor anchor, bool wide) {
    static const char *const native[ANCHOR_COUNT] = {"\\A",        "\\z",         "^",   "$",
                                                     "\\b(?=\\w)", "\\b(?<=\\w)", "\\b", "\\B"};
    // W stands for the set of word characters.
    static const char *const spelt_out[ANCHOR_COUNT] = {
        [ANCHOR_WORD_START] = "(?<!W)(?=W)",
        [ANCHOR_WORD_END] = "(?<=W)(?!W)",
        [ANCHOR_WORD_EDGE] = "(?(?<=W)(?!W)|(?=W))",
        [ANCHOR_NOT_WORD_EDGE] = "(?(?<=W)(?=W)|(?!W))",
    };
    if (!spelt_out[anchor] || (!wide && words_are_ascii(charset_of_words()))) {
        buffer_append_string(out, native[anchor]);
        return;
    }
    for (const char *symbol = spelt_out[anchor]; *symbol; symbol++) {
        if (*symbol == 'W')
            write_set(out, charset_of_words(), wide);
        else
            buffer_push(out, *symbol);
    }
}

static void write_leaf(const struct translation *translation, const struct node *leaf) {
    const struct speller *speller = translation->context;
    if (leaf->kind == NODE_ANCHOR)
        write_anchor(translation->out, leaf->anchor, speller->wide);
    else if (atom_is_literal(speller->spec, leaf))
        write_literal(translation->out, leaf->text, speller->wide);
    else
        write_set(translation->out, charset_of(speller->spec, leaf), speller->wide);
}

void spell_for_pcre(struct buffer *out, const struct tree *tree, bool wide) {
    struct speller speller = {tree->spec, wide};
    // An empty look-ahead ends the JIT's faulty analysis.
    const char *barrier = PCRE_JIT_MISTAKES_CHOICES ? "(?=)" : NULL;
    translate(&(struct translation){out, write_leaf, &speller, barrier}, tree->root);
}
