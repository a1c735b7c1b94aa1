#include <config.h>

#include "match/engines/gnulib-regex.h"

#include <limits.h>
#include <stdlib.h>

#include "diag.h"
#include "minmax.h"
#include "scan.h"
#include "xalloc.h"

reg_syntax_t reference_syntax(const struct reference *reference) {
    const struct regex_spec *spec = reference->spec;
    const bool basic = spec->dialect == DIALECT_BASIC;
    reg_syntax_t syntax = basic ? RE_SYNTAX_POSIX_BASIC : RE_SYNTAX_POSIX_EXTENDED;
    syntax &= ~(RE_DOT_NOT_NULL | RE_UNMATCHED_RIGHT_PAREN_ORD);
    syntax |= RE_NO_POSIX_BACKTRACKING;
    if (spec->conformance != CONFORM_GNU)
        syntax |= RE_UNMATCHED_RIGHT_PAREN_ORD;
    if (spec->conformance == CONFORM_POSIX && basic)
        syntax |= RE_LIMITED_OPS;
    if (spec->ignore_case)
        syntax |= RE_ICASE;
    if (spec->multiline)
        syntax = (syntax & ~RE_DOT_NEWLINE) | RE_HAT_LISTS_NOT_NEWLINE;
    if (reference->stacked_star)
        syntax &= ~RE_CONTEXT_INVALID_DUP;
    return syntax;
}

static bool anchors_at_newlines(const struct regex_spec *spec) {
    // With -z after the script, GNU sed moves only a lone ^ or $ away from newlines.
    bool lone_anchor = spec->pattern.len == 1 && one_of(spec->pattern.data[0], "^$");
    return spec->multiline && !spec->written_for_nul && !(spec->nul_lines && lone_anchor);
}

const char *reference_compile(struct reference *reference, enum want want) {
    const struct regex_spec *spec = reference->spec;
    const bool tracks_groups = want != WANT_EXISTS;
    regex_t *compiled = xzalloc(sizeof *compiled);
    reference->compiled[tracks_groups] = compiled;
    if (!spec->ignore_case)
        compiled->fastmap = xmalloc(UCHAR_MAX + 1);

    re_set_syntax(reference_syntax(reference) | (tracks_groups ? 0 : RE_NO_SUB));
    guard_enter(reference->hazards, COMPILE_SECONDS);
    const char *error = re_compile_pattern(spec->pattern.data, spec->pattern.len, compiled);
    guard_leave();
    compiled->newline_anchor = anchors_at_newlines(spec);
    return error;
}

size_t reference_group_count(const struct reference *reference) {
    return reference->compiled[reference->compiled[1] != NULL]->re_nsub;
}

static void copy_groups(const struct reference *reference, size_t base, struct span *groups) {
    const struct re_registers *registers = &reference->registers;
    for (size_t i = 0; i <= reference->compiled[1]->re_nsub; i++) {
        regoff_t start = registers->start[i];
        regoff_t end = registers->end[i];
        groups[i] = start < 0 || end < start
                        ? (struct span){UNSET, UNSET}
                        : (struct span){base + (size_t)start, base + (size_t)end};
    }
}

static bool search_within(struct reference *reference, struct slice text, size_t from,
                          bool tracks_groups) {
    if (sizeof(regoff_t) == sizeof(int) && text.len >= INT_MAX)
        diag_fatal(_("this regular expression cannot be matched against 2 GiB or more at once"));
    struct hazards hazards = reference->hazards;
    hazards.may_loop &= tracks_groups; // that is where it goes round in circles
    // A search that does end may take quadratic time.
    const unsigned kilobytes = (unsigned)MIN(text.len / 1024, SHRT_MAX);
    guard_enter(hazards, 2 + kilobytes * kilobytes);
    regoff_t start =
        re_search(reference->compiled[tracks_groups], text.data, (regoff_t)text.len, (regoff_t)from,
                  (regoff_t)(text.len - from), tracks_groups ? &reference->registers : NULL);
    guard_leave();
    if (start < -1)
        xalloc_die();
    return start >= 0;
}

bool reference_search(struct reference *reference, struct slice text, size_t from, enum want want,
                      struct span *groups) {
    const bool tracks_groups = want != WANT_EXISTS;
    if (!reference->compiled[tracks_groups]) {
        const char *error = reference_compile(reference, want);
        if (error)
            diag_fatal("%s", error);
    }

    // gnulib knows no line delimiter but the newline, so NUL-ended lines are searched one by one.
    const bool by_line = reference->spec->multiline && reference->spec->nul_lines;
    size_t start = by_line ? scan_past_last(slice_range(text, 0, from), '\0') : 0;
    for (;;) {
        size_t end = by_line ? from + scan_byte(slice_from(text, from), '\0') : text.len;
        if (search_within(reference, slice_range(text, start, end), from - start, tracks_groups))
            break;
        if (end == text.len)
            return false;
        from = start = end + 1;
    }
    if (tracks_groups)
        copy_groups(reference, start, groups);
    return true;
}

bool reference_matches_all(const struct reference *reference, struct slice text) {
    regoff_t len = re_match(reference->compiled[0], text.data, (regoff_t)text.len, 0, NULL);
    if (len < -1)
        xalloc_die();
    return len == (regoff_t)text.len;
}

void reference_free(struct reference *reference) {
    for (size_t i = 0; i < 2; i++) {
        if (reference->compiled[i])
            regfree(reference->compiled[i]);
        free(reference->compiled[i]);
    }
    free(reference->registers.start);
    free(reference->registers.end);
}
