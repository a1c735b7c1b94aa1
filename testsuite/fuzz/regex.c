// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Fuzzes the regex parser and the planner. The first byte chooses the flags; then come a pattern,
// a NUL and a subject. The parser has to agree with gnulib on what is valid, and every engine
// has to stay within the subject, and the backtracker's marks must change no result.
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

static const struct span *search(struct matcher *matcher, struct slice text, bool is_hard) {
    struct subject subject;
    subject_set(&subject, text);
    tuning.hard = is_hard;
    return matcher_search(matcher, &subject, 0, WANT_GROUPS);
}

static void check_search(struct matcher *matcher, struct slice text) {
    const struct span *found = search(matcher, text, false);
    const struct span match = found ? *found : (struct span){UNSET, UNSET};
    require(!found || (match.start <= match.end && match.end <= text.len));
    require(!found || text.len == 0 || matcher_first_candidate(matcher, text) < text.len);
    found = search(matcher, text, true);
    require(found ? found->start == match.start && found->end == match.end : match.start == UNSET);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    struct pool pool = {0};
    const struct slice input = pool_copy(&pool, (struct slice){(const char *)data + 1, size - 1});
    const struct slice pattern = slice_range(input, 0, scan_byte(input, '\0'));
    const struct regex_spec spec = {pattern,
                                    .dialect = (enum dialect)(data[0] % 2),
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
        // gnulib may crash or loop on these, and gets those that only it can read.
        const struct slice text = slice_from(input, pattern.len + (pattern.len < input.len));
        const bool has_hazards = tree->backref_count > 0 || tree->has_empty_loop;
        if (tree->expansion < 100 && (!has_hazards || (can_analyse(tree) && chars_valid(text))))
            check_search(matcher, text);
        matcher_free(matcher);
    }
    pattern_free(compiled);
    match_cache_free(&cache);
    buffer_free(&error.message);
    pool_free(&pool);
    return 0;
}
