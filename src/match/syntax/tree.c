// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A recursive-descent parser:  choice = sequence {| sequence};  sequence = {piece};
// piece = anchor | atom {repeat}. Every function returns null once the status has changed.
#include <config.h>

#include "match/syntax/tree.h"

#include "chars.h"
#include "match/syntax/lexer.h"
#include "minmax.h"

enum { END = -1 };

struct parser {
    struct tree tree;
    struct charsets *sets;
    struct pool *pool;
    struct slice text;
    size_t at;
    unsigned depth;
    unsigned closed_groups; // a bit for each group that a back-reference may name here
    size_t atoms;           // with the counted repeats written out
    bool has_set;
    bool has_invalid_byte;
};

static struct node *parse_choice(struct parser *parser);

static struct node *give_up(struct parser *parser, enum tree_status status) {
    parser->tree.status = status;
    return NULL;
}

static struct node *new_node(struct parser *parser, enum node_kind kind, struct node *child) {
    struct node *node = pool_alloc(parser->pool, sizeof *node);
    *node = (struct node){.kind = kind, .child = child, .nullable = !child || child->nullable};
    return node;
}

static bool is_basic(const struct parser *parser) {
    return parser->tree.spec->dialect == DIALECT_BASIC;
}

// At the end, its symbol is END.
static struct token token_at(const struct parser *parser, size_t at) {
    return at < parser->text.len ? posix_token(parser->tree.spec, slice_from(parser->text, at))
                                 : (struct token){.symbol = END};
}

static struct token peek(const struct parser *parser) {
    return token_at(parser, parser->at);
}

static bool accept(struct parser *parser, int symbol) {
    struct token token = peek(parser);
    if (token.symbol == symbol)
        parser->at += token.text.len;
    return token.symbol == symbol;
}

static struct node *take_atom(struct parser *parser, enum node_kind kind, size_t len) {
    struct node *node = new_node(parser, kind, NULL);
    node->text = slice_range(parser->text, parser->at, parser->at + len);
    node->nullable = false;
    parser->at += len;
    parser->atoms++;
    parser->has_set |= kind == NODE_SET;
    parser->tree.collation |= kind == NODE_SET ? charset_collation(node->text) : 0;
    parser->has_invalid_byte |= !chars_valid(node->text);
    return node;
}

static struct node *parse_char(struct parser *parser) {
    return take_atom(parser, NODE_CHAR, char_at(parser->text, parser->at).len);
}

static struct node *parse_dot(struct parser *parser) {
    const struct word_set *keys = spec_keys_at(parser->tree.spec, parser->text.data + parser->at);
    struct node *node = take_atom(parser, keys ? NODE_TABLE : NODE_SET, 1);
    node->keys = keys;
    return node;
}

static struct node *parse_bracket(struct parser *parser, struct token token) {
    if (token.kind != TOKEN_BRACKET)
        return give_up(parser, TREE_UNSURE);
    struct bracket_facts facts = charset_examine(parser->sets, parser->tree.spec, token.text);
    if (!facts.valid)
        return give_up(parser, TREE_UNSURE);
    parser->tree.gnulib_only |= facts.looks_like_class;
    parser->tree.has_mixed_range |= facts.has_mixed_range;
    return take_atom(parser, NODE_SET, token.text.len);
}

static struct node *parse_backref(struct parser *parser, unsigned number) {
    if (!(parser->closed_groups & 1U << number))
        return give_up(parser, TREE_UNSURE);
    struct node *node = new_node(parser, NODE_BACKREF, NULL);
    node->number = number;
    parser->at += 2;
    parser->atoms++;
    parser->tree.backref_count++;
    parser->tree.referenced |= 1U << number;
    return node;
}

static struct node *parse_escape(struct parser *parser) {
    int next = slice_at(parser->text, parser->at + 1);
    if (next == END)
        return give_up(parser, TREE_UNSURE);
    if (next >= '1' && next <= '9')
        return parse_backref(parser, (unsigned)(next - '0'));
    if (one_of(next, "wWsS"))
        return take_atom(parser, NODE_SET, 2);
    // GNU oddity: regex does not fold the case of a needlessly escaped letter.
    parser->tree.gnulib_only |=
        next >= 0x80 || (parser->tree.spec->ignore_case && ascii_is_letter(next));
    parser->at++;
    return parse_char(parser);
}

static bool descend(struct parser *parser, unsigned levels) {
    parser->tree.depth = MAX(parser->tree.depth, parser->depth + levels);
    return parser->tree.depth <= MOST_NESTING;
}

static struct node *parse_group(struct parser *parser) {
    unsigned number = ++parser->tree.group_count;
    if (!descend(parser, 1))
        return give_up(parser, TREE_TOO_DEEP);
    parser->depth++;
    struct node *content = parse_choice(parser);
    parser->depth--;
    if (!content)
        return NULL;
    if (!accept(parser, ')'))
        return give_up(parser, TREE_UNSURE);
    if (number <= LAST_BACKREF)
        parser->closed_groups |= 1U << number;
    parser->atoms++;
    struct node *group = new_node(parser, NODE_GROUP, content);
    group->number = number;
    return group;
}

// An operator that has nothing to work on is an ordinary character or an error.
static struct node *parse_stray_operator(struct parser *parser, struct token token) {
    bool ordinary = token.symbol == '}' || (is_basic(parser) && one_of(token.symbol, "*+?")) ||
                    (token.symbol == ')' && parser->tree.spec->conformance != CONFORM_GNU);
    if (!ordinary)
        return give_up(parser, TREE_UNSURE);
    parser->tree.gnulib_only |= token.symbol == ')';
    parser->at += token.text.len - 1;
    return parse_char(parser);
}

static struct node *parse_atom(struct parser *parser) {
    if (accept(parser, '('))
        return parse_group(parser);
    if (peek(parser).symbol)
        return parse_stray_operator(parser, peek(parser));
    switch (parser->text.data[parser->at]) {
    case '.':
        return parse_dot(parser);
    case '[':
        return parse_bracket(parser, peek(parser));
    case '\\':
        return parse_escape(parser);
    default:
        return parse_char(parser);
    }
}

// A number, capped just above the limit, or `otherwise` if there is no digit.
static int parse_count(struct parser *parser, int otherwise) {
    if (!ascii_is_digit(slice_at(parser->text, parser->at)))
        return otherwise;
    int count = 0;
    for (; ascii_is_digit(slice_at(parser->text, parser->at)); parser->at++)
        count = MIN(count * 10 + (parser->text.data[parser->at] - '0'), MOST_REPEATS + 1);
    return count;
}

static bool parse_interval(struct parser *parser, struct node *repeat) {
    repeat->min = repeat->max = parse_count(parser, -1);
    if (slice_at(parser->text, parser->at) == ',') {
        parser->at++;
        repeat->min = MAX(repeat->min, 0);
        repeat->max = parse_count(parser, UNBOUNDED);
    }
    int largest = repeat->max == UNBOUNDED ? repeat->min : repeat->max;
    return accept(parser, '}') && repeat->min >= 0 && repeat->min <= repeat->max &&
           largest <= MOST_REPEATS;
}

// gnulib writes a repeat out as copies of its operand, which has `size` atoms.
static bool count_copies(struct parser *parser, const struct node *repeat, size_t size) {
    size_t optional = (size_t)(repeat->max == UNBOUNDED ? 1 : repeat->max - repeat->min);
    size_t copies = MAX((size_t)repeat->min + optional, 1);
    if (copies > 1 && size > (MOST_EXPANSION - parser->tree.expansion) / (copies - 1))
        return false;
    parser->tree.expansion += size * (copies - 1);
    parser->atoms += size * (copies - 1);
    size_t skippable = repeat->child->nullable ? copies : optional;
    if (skippable > 1)
        parser->tree.optional_copies = MAX(parser->tree.optional_copies, size * skippable);
    return true;
}

static struct node *parse_repeat(struct parser *parser, struct node *operand, size_t size) {
    int symbol = peek(parser).symbol;
    if (is_basic(parser) && operand->kind == NODE_REPEAT && one_of(symbol, "*{")) {
        if (symbol == '{' || parser->tree.spec->conformance == CONFORM_POSIX)
            return give_up(parser, TREE_UNSURE);
        parser->tree.stacked_star = true;
    }
    accept(parser, symbol);
    struct node *repeat = new_node(parser, NODE_REPEAT, operand);
    repeat->min = symbol == '+';
    repeat->max = symbol == '?' ? 1 : UNBOUNDED;
    if (symbol == '{' && !parse_interval(parser, repeat))
        return give_up(parser, TREE_UNSURE);
    if (!count_copies(parser, repeat, size))
        return give_up(parser, TREE_TOO_LARGE);
    parser->tree.has_empty_loop |= repeat->max == UNBOUNDED && operand->nullable;
    repeat->minimal = parser->tree.spec->minimal_repeats && accept(parser, '?');
    parser->tree.has_minimal_repeat |= repeat->minimal;
    repeat->nullable |= repeat->min == 0;
    return repeat;
}

// The anchor that comes next, or ANCHOR_COUNT.
static enum anchor peek_anchor(const struct parser *parser, bool starts_sequence) {
    static const char letters[] = "`'<>bB";
    static const enum anchor escaped[] = {ANCHOR_TEXT_START, ANCHOR_TEXT_END,
                                          ANCHOR_WORD_START, ANCHOR_WORD_END,
                                          ANCHOR_WORD_EDGE,  ANCHOR_NOT_WORD_EDGE};
    const bool multiline = parser->tree.spec->multiline;
    int byte = slice_at(parser->text, parser->at);
    int next = slice_at(parser->text, parser->at + 1);
    if (byte == '\\' && one_of(next, letters))
        return escaped[strchr(letters, next) - letters];
    if (byte == '^' && (starts_sequence || !is_basic(parser)))
        return multiline ? ANCHOR_LINE_START : ANCHOR_TEXT_START;
    const int following = byte == '$' ? token_at(parser, parser->at + 1).symbol : 0;
    if (byte == '$' && (following == END || one_of(following, ")|") || !is_basic(parser)))
        return multiline ? ANCHOR_LINE_END : ANCHOR_TEXT_END;
    return ANCHOR_COUNT;
}

static struct node *parse_anchor(struct parser *parser, enum anchor anchor) {
    const bool escaped = parser->text.data[parser->at] == '\\';
    struct node *node = new_node(parser, NODE_ANCHOR, NULL);
    node->anchor = anchor;
    parser->at += 1 + escaped;
    parser->tree.anchor_count++;
    parser->tree.has_word_anchors |= anchor >= ANCHOR_WORD_START;
    // GNU oddity: dfa takes the * of \b* for a repeat, and regex for a character.
    parser->tree.gnulib_only |= escaped && one_of(peek(parser).symbol, "*+?");
    return node;
}

static struct node *parse_piece(struct parser *parser, bool starts_sequence) {
    enum anchor anchor = peek_anchor(parser, starts_sequence);
    if (anchor != ANCHOR_COUNT)
        return parse_anchor(parser, anchor);

    const size_t atoms_before = parser->atoms;
    const unsigned anchors_before = parser->tree.anchor_count;
    struct node *piece = parse_atom(parser);
    for (unsigned stacked = 0; piece && one_of(peek(parser).symbol, "*+?{"); stacked++) {
        // Each repeat of a repeat puts the whole operand one level deeper.
        if (stacked > 0 && !descend(parser, parser->tree.depth - parser->depth + 1))
            return give_up(parser, TREE_TOO_DEEP);
        piece = parse_repeat(parser, piece, parser->atoms - atoms_before);
        parser->tree.has_looped_anchor |=
            piece && piece->max > 1 && parser->tree.anchor_count > anchors_before;
    }
    return piece;
}

static bool ends_sequence(const struct parser *parser) {
    int symbol = peek(parser).symbol;
    return symbol == END || symbol == '|' || (symbol == ')' && parser->depth > 0);
}

static struct node *parse_sequence(struct parser *parser) {
    struct node *sequence = new_node(parser, NODE_SEQUENCE, NULL);
    for (struct node **link = &sequence->child; !ends_sequence(parser); link = &(*link)->next) {
        *link = parse_piece(parser, link == &sequence->child);
        if (!*link)
            return NULL;
        sequence->nullable &= (*link)->nullable;
    }
    return sequence;
}

static struct node *parse_choice(struct parser *parser) {
    // An alternative cannot refer to the groups of the others.
    const unsigned closed_before = parser->closed_groups;
    struct node *last = parse_sequence(parser);
    if (!last || peek(parser).symbol != '|')
        return last;

    struct node *choice = new_node(parser, NODE_CHOICE, last);
    while (accept(parser, '|')) {
        unsigned closed_so_far = parser->closed_groups;
        parser->closed_groups = closed_before;
        last = last->next = parse_sequence(parser);
        if (!last)
            return NULL;
        parser->closed_groups |= closed_so_far;
        choice->nullable |= last->nullable;
    }
    return choice;
}

// A byte that is invalid in UTF-8 matches itself anywhere, but only in a pattern so simple that
// regex goes by bytes.
static bool is_bytewise(const struct parser *parser) {
    return locale.encoding == ENCODING_UTF8 && !parser->has_set &&
           !parser->tree.spec->ignore_case && !parser->tree.has_word_anchors;
}

struct tree tree_parse(const struct regex_spec *spec, struct charsets *sets, struct pool *pool) {
    struct parser parser = {.tree = {.spec = spec}, sets, pool, .text = spec->pattern};
    parser.tree.root = parse_choice(&parser);
    parser.tree.gnulib_only |= !parser.tree.root || (spec->multiline && spec->nul_lines) ||
                               (parser.has_invalid_byte && !is_bytewise(&parser));
    return parser.tree;
}
