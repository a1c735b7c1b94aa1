// Fuzzes the regex parser and the planner. The first byte chooses the flags; then come a pattern,
// a NUL and a subject. The parser has to agree with gnulib on what is valid, and every engine
// has to stay within the subject.
#include <config.h>

#include "fuzz.h"

#include "match/engines/gnulib-regex.h"
#include "match/matcher.h"
#include "match/syntax/tree.h"
#include "scan.h"

static void check_validity(const struct tree *tree) {
    struct reference reference = {tree->spec, .stacked_star = tree->stacked_star};
    require(reference_compile(&reference, WANT_GROUPS) == NULL);
    require(reference_group_count(&reference) == tree->group_count);
    reference_free(&reference);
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
    struct matcher *matcher = is_slow_for_gnulib(pattern) ? NULL : matcher_compile(&spec, &error);
    const struct tree *tree = matcher ? matcher_tree(matcher) : NULL;
    if (tree) {
        matcher_describe(matcher, &error.message);
        if (tree->expansion < 100)
            check_validity(tree);
        // On the others gnulib may crash or loop, which guard.c turns into an exit.
        if (tree->expansion < 100 && tree->backref_count == 0 && !tree->has_empty_loop)
            check_search(matcher, slice_from(input, pattern.len + (pattern.len < input.len)));
    }
    matcher_free(matcher);
    buffer_free(&error.message);
    pool_free(&pool);
    return 0;
}
