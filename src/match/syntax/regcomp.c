// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/regcomp.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

#include "xalloc.h"

reg_syntax_t gnulib_syntax(const struct gnulib_source *source) {
    const struct regex_spec *spec = source->spec;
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
    if (source->stacked_star)
        syntax &= ~RE_CONTEXT_INVALID_DUP;
    return syntax;
}

static bool anchors_at_newlines(const struct regex_spec *spec) {
    // GNU oddity: with -z after the script, only a lone ^ or $ is moved away from newlines.
    bool lone_anchor = spec->pattern.len == 1 && one_of(spec->pattern.data[0], "^$");
    return spec->multiline && !spec->written_for_nul && !(spec->nul_lines && lone_anchor);
}

regex_t *gnulib_compile(const struct gnulib_source *source, enum want want, const char **reason) {
    const struct regex_spec *spec = source->spec;
    guard_claim(source->hazards);
    regex_t *compiled = xzalloc(sizeof *compiled);
    if (!spec->ignore_case)
        compiled->fastmap = xmalloc(UCHAR_MAX + 1);

    // The syntax is a global variable.
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    re_set_syntax(gnulib_syntax(source) | (want == WANT_EXISTS ? RE_NO_SUB : 0));
    guard_enter(source->hazards, COMPILE_MILLISECONDS);
    *reason = re_compile_pattern(spec->pattern.data, spec->pattern.len, compiled);
    guard_leave(source->hazards);
    pthread_mutex_unlock(&lock);
    if (*reason) {
        gnulib_free(compiled);
        return NULL;
    }
    compiled->newline_anchor = anchors_at_newlines(spec);
    compiled->regs_allocated = REGS_FIXED;
    return compiled;
}

void gnulib_free(regex_t *compiled) {
    if (compiled)
        regfree(compiled);
    free(compiled);
}
