// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "report/mismatch.h"

#include "io/text.h"
#include "match/matches.h"
#include "match/syntax/lexer.h"
#include "speculation.h"

enum { MOST_REGEXES = 64 }; // each takes a pass over the text

struct inquiry {
    struct regexes *regexes;
    struct slice sample;
    bool only_crlf;
    struct buffer original; // the sample, with a final newline
    struct buffer mended;
    enum mismatch cause;
};

static bool asks_for_end(const struct regex *regex) {
    struct lexer lexer = lexer_new(&regex->pattern->spec);
    for (struct token token; lexer_next(&lexer, &token);)
        if (token.kind == TOKEN_ASSERTION && one_of(token.text.data[token.text.len - 1], "$'zZ"))
            return true;
    return false;
}

bool crlf_may_matter(const struct program *program) {
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern && asks_for_end(regex))
            return true;
    return false;
}

static struct slice mend(struct slice text, enum mismatch cause, struct buffer *out) {
    out->len = 0;
    if (cause == MISMATCH_INVALID)
        text_mend_utf8(text, out);
    else
        buffer_append(out, slice_from(text, cause == MISMATCH_MARK ? strlen(TEXT_UTF8_MARK) : 0));
    if (cause == MISMATCH_CR)
        text_drop_crs(out);
    return buffer_slice(out);
}

static void try_cause(struct inquiry *inquiry, enum mismatch cause) {
    if (inquiry->original.len == 0) {
        buffer_append(&inquiry->original, inquiry->sample);
        if (inquiry->sample.data[inquiry->sample.len - 1] != '\n')
            buffer_push(&inquiry->original, '\n');
    }
    const struct slice original = buffer_slice(&inquiry->original);
    const struct slice mended = mend(original, cause, &inquiry->mended);
    size_t tried = 0;
    for (const struct regex *regex = inquiry->regexes->program->regexes;
         regex && !inquiry->cause && tried < MOST_REGEXES; regex = regex->next) {
        if (!regex->pattern || (cause == MISMATCH_CR && !asks_for_end(regex)))
            continue;
        struct matcher *matcher = regexes_matcher(inquiry->regexes, regex);
        if (matches_some_line(matcher, mended) && !matches_some_line(matcher, original))
            inquiry->cause = cause;
        tried++;
    }
}

static void examine(void *context) {
    struct inquiry *inquiry = context;
    if (slice_has(inquiry->sample, '\r'))
        try_cause(inquiry, MISMATCH_CR);
    if (!inquiry->only_crlf && slice_starts(inquiry->sample, TEXT_UTF8_MARK))
        try_cause(inquiry, MISMATCH_MARK);
    if (!inquiry->only_crlf && locale.encoding == ENCODING_UTF8 && !chars_valid(inquiry->sample))
        try_cause(inquiry, MISMATCH_INVALID);
}

enum mismatch find_mismatch(struct regexes *regexes, struct slice sample, bool only_crlf) {
    struct inquiry inquiry = {regexes, sample, .only_crlf = only_crlf};
    speculate(examine, &inquiry); // an error in matching must not become the run's
    buffer_free(&inquiry.original);
    buffer_free(&inquiry.mended);
    return inquiry.cause;
}
