// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/gnulib.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>

#include "diag.h"
#include "match/syntax/analysis.h"
#include "match/syntax/trust.h"
#include "memory-use.h"
#include "speculation.h"
#include "xalloc.h"

struct gnulib_pattern gnulib_pattern_new(const struct tree *tree) {
    const bool may_circle = can_analyse(tree) ? gnulib_may_circle(tree) : tree->has_empty_loop;
    const bool fits =
        !tree->gnulib_only && !tree->spec->tables && tree->optional_copies <= MOST_OPTIONAL_COPIES;
    const struct hazards hazards = {
        .may_overflow = !tree->root || tree->backref_count > 0 || tree_is_heavy(tree) ||
                        tree->spec->pattern.len > LONG_PATTERN,
        .may_loop = may_circle || tree->has_looped_anchor,
    };
    return (struct gnulib_pattern){{tree->spec, tree->root && tree->stacked_star, hazards},
                                   tree,
                                   .is_trusted = fits && can_trust_gnulib(tree),
                                   .may_set_groups = fits && !may_circle && gnulib_survives(tree)};
}

bool gnulib_may_take(const struct gnulib *gnulib, struct subject *subject) {
    const struct tree *tree = gnulib->pattern->tree;
    if (tree->optional_copies > MOST_OPTIONAL_COPIES)
        return false;
    if (!can_analyse(tree))
        return true;
    if (locale.encoding == ENCODING_OTHER && subject_has(subject, gnulib->alphabet, TEXT_FOREIGN))
        return true;
    const unsigned misleading = tree->spec->ignore_case ? TEXT_UNEVEN_CASE | TEXT_INVALID : 0;
    return gnulib->pattern->is_trusted && !subject_has(subject, gnulib->alphabet, misleading);
}

// gnulib cannot be stopped halfway, and what it allocates grows with the text.
static void check_allowance(struct slice text) {
    enum { LONGEST_ON_WORKER = 16 * 1024 };
    if (text.len > LONGEST_ON_WORKER)
        abandon_if_on_worker();
    abandon_if_cancelled();
    memory_check_uncounted();
}

static enum verdict ask_dfa(struct gnulib *gnulib, struct slice text, bool decisive) {
    const struct tree *tree = gnulib->pattern->tree;
    const char *reason = NULL;
    check_allowance(text);
    // In these encodings dfa misses an empty match after a wide character.
    if (!gnulib->looked_for_dfa &&
        !(locale.encoding == ENCODING_OTHER && tree->root && tree->root->nullable))
        gnulib->dfa = dfa_compile(&gnulib->pattern->source, tree, &reason);
    gnulib->looked_for_dfa = true;
    if (reason)
        diag_fatal("%s", reason);
    return gnulib->dfa ? dfa_test(gnulib->dfa, text, decisive) : VERDICT_UNSURE;
}

bool gnulib_vetoes(struct gnulib *gnulib, const struct search *search) {
    return search->from == 0 && !gnulib->pattern->source.spec->tables &&
           ask_dfa(gnulib, search->subject->text, false) == VERDICT_NONE;
}

// A call of re_search. Its offsets count from the start of `line`.
struct call {
    regex_t *compiled;
    struct slice line;
    size_t start;
    size_t range;
    size_t registers; // how many are wanted
    size_t match_len; // at most
};

static regex_t *compiled_for(struct gnulib *gnulib, enum want want) {
    regex_t **compiled = &gnulib->compiled[want != WANT_EXISTS];
    const char *reason;
    if (!*compiled && !(*compiled = gnulib_compile(&gnulib->pattern->source, want, &reason)))
        diag_fatal("%s", reason);
    if (!gnulib->offsets)
        gnulib->offsets = xnmalloc((*compiled)->re_nsub + 1, 2 * sizeof *gnulib->offsets);
    return *compiled;
}

// Setting the groups takes linear time. This allows a microsecond for each pair of a byte of the
// match and a byte of the pattern, which is over ten times what it needs.
static size_t milliseconds_for(const struct gnulib *gnulib, struct call call) {
    enum { LEAST = 2000 };
    return LEAST + call.match_len / 1000 * gnulib->pattern->source.spec->pattern.len;
}

static bool make_call(const struct gnulib *gnulib, struct call call) {
    check_allowance(call.line);
    if (sizeof(regoff_t) == sizeof(int) && call.line.len >= INT_MAX)
        diag_fatal(_("this regular expression cannot be matched against 2 GiB or more at once"));
    struct re_registers registers = {(unsigned)call.registers, gnulib->offsets,
                                     gnulib->offsets + call.compiled->re_nsub + 1};
    struct hazards hazards = gnulib->pattern->source.hazards;
    hazards.may_loop &= call.registers > 1; // it is in setting the groups that it goes in circles
    guard_enter(hazards, milliseconds_for(gnulib, call));
    const regoff_t start =
        re_search(call.compiled, call.line.data, (regoff_t)call.line.len, (regoff_t)call.start,
                  (regoff_t)call.range, call.registers > 0 ? &registers : NULL);
    guard_leave(hazards);
    if (start < -1)
        xalloc_die();
    return start >= 0;
}

static bool search_line(const struct gnulib *gnulib, struct call call) {
    // Finding the start may rightly take quadratic time, so it is kept out of the guarded call.
    if (gnulib->pattern->source.hazards.may_loop && call.registers > 1) {
        struct call probe = call;
        probe.registers = 1;
        if (!make_call(gnulib, probe))
            return false;
        call.start = (size_t)gnulib->offsets[0];
        call.range = call.line.len - call.start;
        call.match_len = (size_t)gnulib->offsets[call.compiled->re_nsub + 1] - call.start;
    }
    return make_call(gnulib, call);
}

static void read_groups(const struct gnulib *gnulib, struct call call, size_t base,
                        struct span *groups) {
    for (size_t i = 0; i < call.registers; i++) {
        const regoff_t start = gnulib->offsets[i];
        const regoff_t end = gnulib->offsets[call.compiled->re_nsub + 1 + i];
        groups[i] = start < 0 || end < start
                        ? (struct span){UNSET, UNSET}
                        : (struct span){base + (size_t)start, base + (size_t)end};
    }
}

static bool ask_regex(struct gnulib *gnulib, const struct search *search, bool sets_groups) {
    assert(gnulib_may_take(gnulib, search->subject));
    const struct slice text = search->subject->text;
    const struct regex_spec *spec = gnulib->pattern->source.spec;
    struct call call = {.compiled = compiled_for(gnulib, search->want)};
    if (search->want != WANT_EXISTS)
        call.registers = sets_groups ? call.compiled->re_nsub + 1 : 1;

    // regex knows no line delimiter but the newline, so NUL-ended lines are searched one by one.
    const bool by_line = spec->multiline && spec->nul_lines;
    size_t base = by_line ? scan_past_last(slice_range(text, 0, search->start), '\0') : 0;
    for (size_t from = search->start;;) {
        const size_t end = by_line ? from + scan_byte(slice_from(text, from), '\0') : text.len;
        call.line = slice_range(text, base, end);
        call.start = from - base;
        call.range = end - from;
        if (search_line(gnulib, call))
            break;
        if (end == text.len)
            return false;
        from = base = end + 1;
    }
    read_groups(gnulib, call, base, search->groups);
    return true;
}

// Setting the groups may never end, so the search is left to the backtracker if that can read the
// text.
static bool leaves_groups(const struct gnulib *gnulib, struct subject *subject) {
    const struct gnulib_pattern *pattern = gnulib->pattern;
    return !pattern->may_set_groups && pattern->is_trusted && can_analyse(pattern->tree) &&
           !subject_has(subject, gnulib->alphabet, TEXT_FOREIGN | TEXT_NON_UNICODE);
}

enum verdict gnulib_search(struct gnulib *gnulib, const struct search *search) {
    const struct gnulib_pattern *pattern = gnulib->pattern;
    if (!gnulib_may_take(gnulib, search->subject) ||
        (search->want == WANT_GROUPS && leaves_groups(gnulib, search->subject)))
        return VERDICT_UNSURE;
    count_use(PATH_GNULIB);
    if (search->from == 0) {
        // GNU oddity: for an address with the M flag, dfa's word is also taken for a match.
        const bool decisive = search->want == WANT_EXISTS && pattern->source.spec->multiline;
        const enum verdict verdict = ask_dfa(gnulib, search->subject->text, decisive);
        if (verdict != VERDICT_UNSURE)
            return verdict;
    }
    // Where it is not trusted, what regex finds may depend on whether it is asked for the groups.
    return ask_regex(gnulib, search, search->want == WANT_GROUPS || !pattern->is_trusted)
               ? VERDICT_FOUND
               : VERDICT_NONE;
}

bool gnulib_find_groups(struct gnulib *gnulib, const struct search *search, struct span *groups) {
    if (!gnulib->pattern->may_set_groups)
        return false;
    const struct span match = *search->groups;
    regex_t *compiled = compiled_for(gnulib, WANT_GROUPS);
    const struct call call = {compiled, search->subject->text, match.start,
                              0,        compiled->re_nsub + 1, match.end - match.start};
    if (!make_call(gnulib, call))
        return false;
    read_groups(gnulib, call, 0, groups);
    return groups->end == match.end;
}

void gnulib_release(struct gnulib *gnulib) {
    dfa_free(gnulib->dfa);
    gnulib_free(gnulib->compiled[0]);
    gnulib_free(gnulib->compiled[1]);
    free(gnulib->offsets);
}
