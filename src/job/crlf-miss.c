// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/crlf-miss.h"

#include "match/syntax/lexer.h"
#include "scan.h"
#include "speculation.h"

enum { MOST_REGEXES = 64 }; // each takes a pass over the text

struct trial {
    struct regexes *regexes;
    struct buffer lines; // those that end in CR LF, without the CR
    struct buffer original;
    bool is_hidden;
};

// Whether the regex has an anchor for the end of a line.
static bool asks_for_end(const struct regex *regex) {
    if (!regex->pattern)
        return false;
    struct lexer lexer = lexer_new(&regex->pattern->spec);
    for (struct token token; lexer_next(&lexer, &token);)
        if (token.kind == TOKEN_ASSERTION && one_of(token.text.data[token.text.len - 1], "$'zZ"))
            return true;
    return false;
}

bool crlf_may_matter(const struct program *program) {
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (asks_for_end(regex))
            return true;
    return false;
}

static void collect_lines(struct slice text, struct buffer *lines) {
    for (size_t at = 0, len; at < text.len; at += len + 1) {
        len = scan_byte(slice_from(text, at), '\n');
        if (len > 0 && text.data[at + len - 1] == '\r') {
            buffer_append(lines, slice_range(text, at, at + len - 1));
            buffer_push(lines, '\n');
        }
    }
}

static bool matches(struct matcher *matcher, struct slice line) {
    struct subject subject;
    subject_set(&subject, line);
    return matcher_search(matcher, &subject, 0, WANT_EXISTS);
}

static bool matches_with_cr(struct trial *trial, struct matcher *matcher, struct slice line) {
    trial->original.len = 0;
    buffer_append(&trial->original, line);
    buffer_push(&trial->original, '\r');
    return matches(matcher, buffer_slice(&trial->original));
}

static bool misses_a_line(struct trial *trial, struct matcher *matcher) {
    struct slice rest = buffer_slice(&trial->lines);
    for (size_t at; rest.len > 0 && (at = matcher_first_candidate(matcher, rest)) < rest.len;) {
        rest = slice_from(rest, scan_past_last(slice_range(rest, 0, at), '\n'));
        const struct slice line = slice_range(rest, 0, scan_byte(rest, '\n'));
        if (matches(matcher, line) && !matches_with_cr(trial, matcher, line))
            return true;
        rest = slice_from(rest, line.len + 1);
    }
    return false;
}

static void try_regexes(void *context) {
    struct trial *trial = context;
    size_t tried = 0;
    for (const struct regex *regex = trial->regexes->program->regexes;
         regex && !trial->is_hidden && tried < MOST_REGEXES; regex = regex->next) {
        if (asks_for_end(regex)) {
            trial->is_hidden = misses_a_line(trial, regexes_matcher(trial->regexes, regex));
            tried++;
        }
    }
}

bool crlf_hides_match(struct regexes *regexes, struct slice text) {
    if (!slice_has(text, '\r'))
        return false;
    struct trial trial = {.regexes = regexes};
    collect_lines(text, &trial.lines);
    speculate(try_regexes, &trial); // an error in matching must not become the run's
    buffer_free(&trial.lines);
    buffer_free(&trial.original);
    return trial.is_hidden;
}
