// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Fuzzes the regex parser and the planner. The first byte chooses the flags; then come a pattern,
// a NUL and a subject. The parser has to agree with gnulib on what is valid, and every engine
// has to stay within the subject.
#include <config.h>

#include "fuzz.h"

#include "match/matcher.h"
#include "scan.h"

static void check_validity(const struct pattern *pattern) {
    const char *reason;
    regex_t *compiled = gnulib_compile(&pattern->gnulib.source, WANT_GROUPS, &reason);
    require(compiled && compiled->re_nsub == pattern->tree.group_count);
    gnulib_free(compiled);
}

static void check_search(struct matcher *matcher, struct slice text) {
    struct subject subject;
    subject_set(&subject, text);
    const struct span *match = matcher_search(matcher, &subject, 0, WANT_GROUPS);
    require(!match || (match->start <= match->end && match->end <= text.len));
    require(!match || text.len == 0 || matcher_first_candidate(matcher, text) < text.len);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    struct pool pool = {0};
    const struct slice input = pool_copy(&pool, (struct slice){(const char *)data + 1, size - 1});
    const struct slice pattern = slice_range(input, 0, scan_byte(input, '\0'));
    const struct regex_spec spec = {pattern,
                                    (enum dialect)(data[0] % 2),
                                    (enum conformance)(data[0] / 2 % 3),
                                    data[0] / 6 % 2,
                                    data[0] / 12 % 2,
                                    .substitutes = true};
    struct regex_error error = {0};
    struct match_cache cache = {0};
    struct pattern *compiled =
        is_slow_for_gnulib(pattern) ? NULL : pattern_compile(&spec, &cache, &error);
    const struct tree *tree = compiled ? &compiled->tree : NULL;
    if (tree && tree->root) {
        struct matcher *matcher = matcher_new(compiled, &cache);
        matcher_describe(matcher, &error.message);
        if (tree->expansion < 100)
            check_validity(compiled);
        // On the others gnulib may crash or loop, if the text is one that only it can read.
        if (tree->expansion < 100 && tree->backref_count == 0 && !tree->has_empty_loop)
            check_search(matcher, slice_from(input, pattern.len + (pattern.len < input.len)));
        matcher_free(matcher);
    }
    pattern_free(compiled);
    match_cache_free(&cache);
    buffer_free(&error.message);
    pool_free(&pool);
    return 0;
}
