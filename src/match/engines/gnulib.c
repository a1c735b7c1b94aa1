// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/gnulib.h"

#include <limits.h>
#include <stdlib.h>

#include "diag.h"
#include "xalloc.h"

// A call of re_search. Its offsets count from the start of `line`.
struct call {
    regex_t *compiled;
    struct slice line;
    size_t start;
    size_t range;
    size_t registers; // how many are wanted
    size_t match_len; // at most
    sigjmp_buf *escape;
};

static regex_t *compiled_for(struct gnulib_regex *regex, enum want want) {
    regex_t **compiled = &regex->compiled[want != WANT_EXISTS];
    const char *reason;
    if (!*compiled && !(*compiled = gnulib_compile(regex->source, want, &reason)))
        diag_fatal("%s", reason);
    if (!regex->offsets)
        regex->offsets = xnmalloc((*compiled)->re_nsub + 1, 2 * sizeof *regex->offsets);
    return *compiled;
}

// Setting the groups takes linear time. This allows a microsecond for each byte of the match and
// each of the pattern, which is over ten times what it needs.
static size_t milliseconds_for(const struct gnulib_regex *regex, struct call call) {
    enum { WITH_ESCAPE = 300, WITHOUT = 2000 };
    return (call.escape ? WITH_ESCAPE : WITHOUT) +
           call.match_len / 1000 * regex->source->spec->pattern.len;
}

static bool make_call(const struct gnulib_regex *regex, struct call call) {
    if (sizeof(regoff_t) == sizeof(int) && call.line.len >= INT_MAX)
        diag_fatal(_("this regular expression cannot be matched against 2 GiB or more at once"));
    struct re_registers registers = {(unsigned)call.registers, regex->offsets,
                                     regex->offsets + call.compiled->re_nsub + 1};
    struct hazards hazards = regex->source->hazards;
    hazards.may_loop &= call.registers > 1; // it is in setting the groups that it goes in circles
    guard_enter(hazards, milliseconds_for(regex, call), call.escape);
    const regoff_t start =
        re_search(call.compiled, call.line.data, (regoff_t)call.line.len, (regoff_t)call.start,
                  (regoff_t)call.range, call.registers > 0 ? &registers : NULL);
    guard_leave(hazards);
    if (start < -1)
        xalloc_die();
    return start >= 0;
}

static bool search_line(const struct gnulib_regex *regex, struct call call) {
    // Finding the start may rightly take quadratic time, so it is kept out of the guarded call.
    if (regex->source->hazards.may_loop && call.registers > 1) {
        struct call probe = call;
        probe.registers = 1;
        if (!make_call(regex, probe))
            return false;
        call.start = (size_t)regex->offsets[0];
        call.range = call.line.len - call.start;
        call.match_len = (size_t)regex->offsets[call.compiled->re_nsub + 1] - call.start;
    }
    return make_call(regex, call);
}

static void read_groups(const struct gnulib_regex *regex, struct call call, size_t base,
                        struct span *groups) {
    for (size_t i = 0; i < call.registers; i++) {
        const regoff_t start = regex->offsets[i];
        const regoff_t end = regex->offsets[call.compiled->re_nsub + 1 + i];
        groups[i] = start < 0 || end < start
                        ? (struct span){UNSET, UNSET}
                        : (struct span){base + (size_t)start, base + (size_t)end};
    }
}

enum verdict gnulib_regex_search(struct gnulib_regex *regex, const struct search *search) {
    const struct slice text = search->subject->text;
    const struct regex_spec *spec = regex->source->spec;
    struct call call = {.compiled = compiled_for(regex, search->want)};
    if (search->want != WANT_EXISTS)
        call.registers =
            search->want == WANT_SPAN && regex->well_behaved ? 1 : call.compiled->re_nsub + 1;

    // regex knows no line delimiter but the newline, so NUL-ended lines are searched one by one.
    const bool by_line = spec->multiline && spec->nul_lines;
    size_t base = by_line ? scan_past_last(slice_range(text, 0, search->start), '\0') : 0;
    for (size_t from = search->start;;) {
        const size_t end = by_line ? from + scan_byte(slice_from(text, from), '\0') : text.len;
        call.line = slice_range(text, base, end);
        call.start = from - base;
        call.range = end - from;
        if (search_line(regex, call))
            break;
        if (end == text.len)
            return VERDICT_NONE;
        from = base = end + 1;
    }
    read_groups(regex, call, base, search->groups);
    return VERDICT_FOUND;
}

static bool match_at_start(struct gnulib_regex *regex, const struct search *search,
                           struct span *groups, sigjmp_buf *escape) {
    const struct span match = *search->groups;
    regex_t *compiled = compiled_for(regex, WANT_GROUPS);
    const struct call call = {compiled, search->subject->text, match.start,
                              0,        compiled->re_nsub + 1, match.end - match.start,
                              escape};
    if (!make_call(regex, call))
        return false;
    read_groups(regex, call, 0, groups);
    return groups->end == match.end;
}

// The endless loop allocates nothing, so it can be left by a jump. What regex held is lost.
bool gnulib_regex_find_groups(struct gnulib_regex *regex, const struct search *search,
                              struct span *groups) {
    sigjmp_buf escape;
    if (regex->has_looped)
        return false;
    if (sigsetjmp(escape, false) == 0)
        return match_at_start(regex, search, groups, &escape);
    guard_leave(regex->source->hazards);
    regex->has_looped = true;
    regex->compiled[1] = NULL;
    return false;
}

void gnulib_regex_free(struct gnulib_regex *regex) {
    gnulib_free(regex->compiled[0]);
    gnulib_free(regex->compiled[1]);
    free(regex->offsets);
}
