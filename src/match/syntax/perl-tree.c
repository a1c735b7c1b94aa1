// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A recursive-descent parser over the tokens of lexer.h. Every function returns null when it
// meets something that it is not sure of.
#include <config.h>

#include "match/syntax/perl-tree.h"

#include "match/syntax/lexer.h"
#include "minmax.h"

struct parser {
    struct tree tree;
    struct regex_spec *spec; // the tree's, which has the case of the first atom
    struct pool *pool;
    struct lexer lexer;
    struct token token; // the lexer stands just after it
    bool at_end;
    bool has_atom;
};

static struct node *parse_choice(struct parser *parser);

static void advance(struct parser *parser) {
    do
        parser->at_end = !lexer_next(&parser->lexer, &parser->token);
    while (!parser->at_end && parser->token.kind == TOKEN_NOTHING);
}

static bool is_at(const struct parser *parser, enum token_kind kind) {
    return !parser->at_end && parser->token.kind == kind;
}

// The next two pass over the text that follows the current token.
static bool skip(struct parser *parser, const char *text) {
    const bool is_there = slice_starts(parser->lexer.rest, text);
    if (is_there)
        parser->lexer.rest = slice_from(parser->lexer.rest, strlen(text));
    return is_there;
}

static void skip_until(struct parser *parser, const char *ends) {
    struct slice *rest = &parser->lexer.rest;
    while (rest->len > 0 && !one_of(rest->data[0], ends))
        *rest = slice_from(*rest, 1);
}

static void skip_name(struct parser *parser) {
    skip_until(parser, ">}'");
    parser->lexer.rest = slice_from(parser->lexer.rest, MIN(parser->lexer.rest.len, 1));
}

static struct node *new_node(struct parser *parser, enum node_kind kind, struct node *child) {
    struct node *node = pool_alloc(parser->pool, sizeof *node);
    *node = (struct node){.kind = kind, .child = child, .nullable = !child || child->nullable};
    return node;
}

// Stands for an item that takes no text, or with NODE_BACKREF for one that may take any.
static struct node *approximate(struct parser *parser, enum node_kind kind) {
    parser->tree.is_approximate = true;
    parser->tree.backref_count += kind == NODE_BACKREF;
    return new_node(parser, kind, NULL);
}

enum { ANY_GROUP = (2 << LAST_BACKREF) - 2 };

// A reference to a group, or a call of one, by name or by a relative number.
static struct node *reference(struct parser *parser) {
    parser->tree.referenced |= ANY_GROUP;
    return approximate(parser, NODE_BACKREF);
}

static struct node *backref(struct parser *parser, unsigned number) {
    struct node *node = new_node(parser, NODE_BACKREF, NULL);
    node->number = number;
    parser->tree.backref_count++;
    parser->tree.referenced |= 1U << number;
    parser->tree.is_approximate |= parser->token.options.ignore_case;
    return node;
}

static struct node *new_atom(struct parser *parser, enum node_kind kind, struct slice text) {
    const bool ignore_case = parser->token.options.ignore_case;
    struct node *node = pool_alloc(parser->pool, sizeof *node);
    *node = (struct node){kind, .text = text};
    if (!parser->has_atom)
        parser->spec->ignore_case = ignore_case;
    parser->has_atom = true;
    if (ignore_case != parser->spec->ignore_case &&
        (kind == NODE_SET || slice_at(text, 0) >= 0x80 || ascii_is_letter(text.data[0]))) {
        struct buffer switched = {0};
        buffer_append_string(&switched, ignore_case ? "(?i)" : "(?-i)");
        buffer_append(&switched, text);
        *node = (struct node){NODE_SET, .text = pool_take(parser->pool, &switched)};
    }
    return node;
}

static struct node *parse_item(struct parser *parser) {
    static const char letters[] = "aefnrt";
    static const char controls[] = "\a\033\f\n\r\t";
    const struct slice text = parser->token.text;
    const struct regex_spec *spec = parser->spec;
    const struct node table = {NODE_TABLE, .keys = spec_keys_at(spec, text.data)};
    if (table.keys)
        return memcpy(pool_alloc(parser->pool, sizeof table), &table, sizeof table);
    if (perl_stops_at_newline(&parser->token))
        return new_atom(parser, NODE_SET,
                        slice_of(spec->multiline && spec->nul_lines ? "[^\\n\\x00]" : "[^\\n]"));
    if (text.data[0] == '.')
        return new_atom(parser, NODE_SET, slice_of("(?s)."));
    if (one_of(text.data[1], "RX"))
        return approximate(parser, NODE_BACKREF);
    if (!one_of(text.data[1], letters))
        return new_atom(parser, NODE_SET, text);
    const struct slice control = {controls + (strchr(letters, text.data[1]) - letters), 1};
    return new_atom(parser, NODE_CHAR, pool_copy(parser->pool, control));
}

static struct node *parse_assertion(struct parser *parser) {
    const struct slice text = parser->token.text;
    const char sign = text.data[text.len - 1];
    const bool of_lines = text.len == 1 && parser->token.options.multiline;
    if (of_lines || (one_of(sign, "$Z") && parser->spec->multiline && parser->spec->nul_lines))
        return approximate(parser, NODE_SEQUENCE);
    struct node *node = new_node(parser, NODE_ANCHOR, NULL);
    node->anchor = one_of(sign, "^A")    ? ANCHOR_TEXT_START
                   : one_of(sign, "$zZ") ? ANCHOR_TEXT_END
                   : sign == 'b'         ? ANCHOR_WORD_EDGE
                                         : ANCHOR_NOT_WORD_EDGE;
    parser->tree.anchor_count++;
    parser->tree.has_word_anchors |= one_of(sign, "bB");
    parser->tree.ends_before_newline |= one_of(sign, "$Z");
    return node;
}

static struct node *parse_other_escape(struct parser *parser) {
    const int letter = parser->token.text.data[0] == '\\' ? slice_at(parser->token.text, 1) : -1;
    struct slice *rest = &parser->lexer.rest;
    if (letter == 'K')
        return approximate(parser, NODE_SEQUENCE);
    if (ascii_is_digit(letter) && !ascii_is_digit(slice_at(*rest, 0)))
        return backref(parser, (unsigned)(letter - '0'));
    if (one_of(letter, "gk") && (skip(parser, "{") || skip(parser, "<") || skip(parser, "'"))) {
        skip_name(parser);
    } else if (letter == 'g') {
        if (!skip(parser, "-"))
            skip(parser, "+");
        while (ascii_is_digit(slice_at(*rest, 0)))
            *rest = slice_from(*rest, 1);
    } else {
        return NULL;
    }
    return reference(parser);
}

// Leaves the parser at the closing parenthesis.
static struct node *parse_content(struct parser *parser, unsigned number) {
    parser->tree.depth = MAX(parser->tree.depth, (unsigned)parser->lexer.depth);
    advance(parser);
    struct node *content = parse_choice(parser);
    if (!content || !is_at(parser, TOKEN_CLOSE))
        return NULL;
    struct node *group = new_node(parser, NODE_GROUP, content);
    group->number = number;
    return group;
}

// Stands for an atomic group, or with a `min` of 0 for a conditional one. It becomes a repeat, so
// that leading_run does not look inside: (?>.*?a)b fails at the start of "acab", and yet matches
// further on.
static struct node *parse_opaque_group(struct parser *parser, int min) {
    struct node *group = parse_content(parser, 0);
    if (!group)
        return NULL;
    struct node *once = new_node(parser, NODE_REPEAT, group);
    once->min = min;
    once->max = 1;
    once->nullable |= min == 0;
    parser->tree.is_approximate = true;
    return once;
}

static bool is_at_call(const struct parser *parser) {
    const struct slice rest = parser->lexer.rest;
    return one_of(slice_at(rest, 0), "R&+-0123456789") || slice_starts(rest, "P=") ||
           slice_starts(rest, "P>");
}

static struct node *parse_group(struct parser *parser) {
    if (parser->token.text.len > 1)
        return parse_content(parser, 0);
    if (!skip(parser, "?"))
        return parse_content(parser, ++parser->tree.group_count);
    if (skip(parser, "=") || skip(parser, "!") || skip(parser, "<=") || skip(parser, "<!"))
        return parse_content(parser, 0) ? approximate(parser, NODE_SEQUENCE) : NULL;
    if (skip(parser, ">"))
        return parse_opaque_group(parser, 1);
    if (slice_starts(parser->lexer.rest, "(") && !one_of(slice_at(parser->lexer.rest, 1), "?*")) {
        parser->tree.referenced |= ANY_GROUP;
        skip_until(parser, ")");
        return skip(parser, ")") ? parse_opaque_group(parser, 0) : NULL;
    }
    if (skip(parser, "<*"))
        return NULL;
    if (skip(parser, "<") || skip(parser, "P<") || skip(parser, "'")) {
        skip_name(parser);
        return parse_content(parser, ++parser->tree.group_count);
    }
    if (!is_at_call(parser))
        return NULL;
    skip_until(parser, ")");
    advance(parser);
    return reference(parser);
}

// Leaves the parser at the last token of the atom.
static struct node *parse_atom(struct parser *parser) {
    const struct token *token = &parser->token;
    // [[:<:]] and [[:>:]] are the edges of a word.
    if (slice_starts(token->text, "[[:<") || slice_starts(token->text, "[[:>"))
        return NULL;
    // clang-format off
    switch (token->kind) {
    case TOKEN_CHAR: return new_atom(parser, NODE_CHAR, token->character);
    case TOKEN_BRACKET: return new_atom(parser, NODE_SET, token->text);
    case TOKEN_ITEM: return parse_item(parser);
    case TOKEN_ASSERTION: return parse_assertion(parser);
    case TOKEN_OPEN: return parse_group(parser);
    case TOKEN_UNKNOWN: return parse_other_escape(parser);
    default: return NULL;
    }
    // clang-format on
}

// -1 if there is no digit. PCRE2 has refused any number over 65535.
static int read_count(struct slice text, size_t *at) {
    int count = ascii_is_digit(slice_at(text, *at)) ? 0 : -1;
    for (; ascii_is_digit(slice_at(text, *at)); ++*at)
        count = MIN(count * 10 + (text.data[*at] - '0'), UINT16_MAX);
    return count;
}

// False for the forms that some releases of PCRE2 take for text, such as {,3}.
static bool read_bounds(struct slice text, struct node *repeat) {
    size_t at = 1;
    repeat->min = text.data[0] == '+';
    repeat->max = text.data[0] == '?' ? 1 : UNBOUNDED;
    if (text.data[0] != '{')
        return true;
    repeat->min = repeat->max = read_count(text, &at);
    if (text.data[at] == ',')
        repeat->max = text.data[++at] == '}' ? UNBOUNDED : read_count(text, &at);
    return repeat->min >= 0 && text.data[at] == '}';
}

static struct node *parse_piece(struct parser *parser) {
    struct node *atom = parse_atom(parser);
    advance(parser);
    if (!atom || !is_at(parser, TOKEN_REPEAT))
        return atom;
    struct node *repeat = new_node(parser, NODE_REPEAT, atom);
    if (atom->kind == NODE_ANCHOR || !read_bounds(parser->token.text, repeat))
        return NULL;
    repeat->nullable |= repeat->min == 0;
    parser->tree.is_approximate |= skip(parser, "?") || skip(parser, "+");
    advance(parser);
    return repeat;
}

static struct node *parse_sequence(struct parser *parser) {
    struct node *sequence = new_node(parser, NODE_SEQUENCE, NULL);
    for (struct node **link = &sequence->child;
         !parser->at_end && !is_at(parser, TOKEN_BAR) && !is_at(parser, TOKEN_CLOSE);
         link = &(*link)->next) {
        *link = parse_piece(parser);
        if (!*link)
            return NULL;
        sequence->nullable &= (*link)->nullable;
    }
    return sequence;
}

static struct node *parse_choice(struct parser *parser) {
    struct node *last = parse_sequence(parser);
    if (!last || !is_at(parser, TOKEN_BAR))
        return last;
    struct node *choice = new_node(parser, NODE_CHOICE, last);
    while (is_at(parser, TOKEN_BAR)) {
        advance(parser);
        last = last->next = parse_sequence(parser);
        if (!last)
            return NULL;
        choice->nullable |= last->nullable;
    }
    return choice;
}

static struct parser parser_new(const struct regex_spec *spec, struct pool *pool) {
    struct parser parser = {.pool = pool, .lexer = lexer_new(spec)};
    parser.tree.spec = parser.spec = memcpy(pool_alloc(pool, sizeof *spec), spec, sizeof *spec);
    advance(&parser);
    return parser;
}

struct tree perl_tree_parse(const struct regex_spec *spec, struct pool *pool) {
    struct parser parser = parser_new(spec, pool);
    // A pattern that is not valid text is matched as bytes, whatever the locale.
    struct node *root = chars_valid(spec->pattern) ? parse_choice(&parser) : NULL;
    const bool loses_references =
        parser.tree.referenced == ANY_GROUP && parser.tree.group_count > LAST_BACKREF;
    if (parser.at_end && !parser.lexer.is_unsure && !loses_references)
        parser.tree.root = root;
    return parser.tree;
}

struct tree perl_tree_outline(const struct regex_spec *spec, struct pool *pool) {
    struct parser parser = parser_new(spec, pool);
    struct node *root = new_node(&parser, NODE_SEQUENCE, NULL);
    bool is_in_escape = false; // as the name in \k<name> is
    for (struct node **link = &root->child; !parser.at_end; link = &(*link)->next) {
        const struct token token = parser.token;
        if ((token.depth == 0 && token.kind == TOKEN_BAR) || slice_starts(token.text, "(*ACCEPT"))
            return parser.tree;
        is_in_escape =
            token.kind == TOKEN_UNKNOWN
                ? token.text.data[0] == '\\' && !one_of(slice_at(token.text, 1), "GK")
                : is_in_escape && (token.kind == TOKEN_CHAR || token.kind == TOKEN_REPEAT);
        *link = token.depth == 0 && token.kind == TOKEN_CHAR && !is_in_escape
                    ? new_atom(&parser, NODE_CHAR, token.character)
                    : NULL;
        advance(&parser);
        if (!*link || is_at(&parser, TOKEN_REPEAT) ||
            (is_at(&parser, TOKEN_UNKNOWN) && token.options.free_spacing))
            *link = approximate(&parser, NODE_BACKREF); // which stands for any text
        root->nullable &= (*link)->nullable;
    }
    parser.tree.root = chars_valid(spec->pattern) && !parser.lexer.is_unsure ? root : NULL;
    return parser.tree;
}
