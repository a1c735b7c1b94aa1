// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/mismatch.h"

#include "chars.h"
#include "io/text.h"
#include "scan.h"
#include "speculation.h"

enum { MOST_TRIALS = 2000 }; // of one regex on one line

struct inquiry {
    struct regexes *regexes;
    struct slice sample;
    struct buffer mended;
    size_t trials;
    enum mismatch cause;
};

static bool matches(const struct inquiry *inquiry, const struct regex *regex, struct slice line) {
    struct subject subject;
    subject_set(&subject, line);
    return matcher_search(regexes_matcher(inquiry->regexes, regex), &subject, 0, WANT_EXISTS);
}

static bool is_cured(struct inquiry *inquiry, struct slice line, struct slice mended) {
    for (const struct regex *regex = inquiry->regexes->program->regexes;
         regex && inquiry->trials < MOST_TRIALS; regex = regex->next, inquiry->trials++)
        if (regex->pattern && matches(inquiry, regex, mended) && !matches(inquiry, regex, line))
            return true;
    return false;
}

static struct slice made_valid(struct slice line, struct buffer *out) {
    out->len = 0;
    for (struct character next; line.len > 0; line = slice_from(line, next.len)) {
        next = char_decode(line);
        buffer_append(out, next.code == WEOF ? slice_of("\xef\xbf\xbd") // U+FFFD
                                             : slice_range(line, 0, next.len));
    }
    return buffer_slice(out);
}

static enum mismatch examine_line(struct inquiry *inquiry, struct slice line, bool is_first) {
    if (is_first && slice_starts(line, TEXT_UTF8_MARK) &&
        is_cured(inquiry, line, slice_from(line, strlen(TEXT_UTF8_MARK))))
        return MISMATCH_MARK;
    if (line.len > 0 && line.data[line.len - 1] == '\r' &&
        is_cured(inquiry, line, slice_range(line, 0, line.len - 1)))
        return MISMATCH_CR;
    if (locale.encoding == ENCODING_UTF8 && !chars_valid(line) &&
        is_cured(inquiry, line, made_valid(line, &inquiry->mended)))
        return MISMATCH_INVALID;
    return MISMATCH_UNKNOWN;
}

static void examine(void *context) {
    struct inquiry *inquiry = context;
    const struct slice sample = inquiry->sample;
    for (size_t at = 0, len; at < sample.len && !inquiry->cause && inquiry->trials < MOST_TRIALS;
         at += len + 1) {
        len = scan_byte(slice_from(sample, at), '\n');
        inquiry->cause = examine_line(inquiry, slice_range(sample, at, at + len), at == 0);
    }
}

enum mismatch find_mismatch(struct regexes *regexes, struct slice sample) {
    struct inquiry inquiry = {regexes, sample, .cause = MISMATCH_UNKNOWN};
    speculate(examine, &inquiry); // an error in matching must not become the run's
    buffer_free(&inquiry.mended);
    return inquiry.cause;
}
