#include <config.h>

#include "match/engines/dfa.h"

#include <setjmp.h>
#include <stdlib.h>

#include <dfa.h>
#include <localeinfo.h>

static struct {
    jmp_buf target;
    const char *reason;
} refusal;

// dfa reports through these two, and only while it compiles.
void dfaerror(const char *message) {
    refusal.reason = message;
    longjmp(refusal.target, 1);
}

void dfawarn(const char *message) {
    if (!getenv("POSIXLY_CORRECT"))
        dfaerror(message);
}

static bool try_to_compile(struct dfa *sieve, struct slice pattern) {
    if (setjmp(refusal.target) != 0)
        return false;
    dfacomp(pattern.data, (idx_t)pattern.len, sieve, true);
    return true;
}

struct dfa *sieve_compile(const struct reference *reference, const char **reason) {
    static struct localeinfo info;
    static bool info_ready;
    if (!info_ready)
        init_localeinfo(&info);
    info_ready = true;

    const struct regex_spec *spec = reference->spec;
    struct dfa *sieve = dfaalloc();
    dfasyntax(sieve, &info, reference_syntax(reference), spec->written_for_nul ? DFA_EOL_NUL : 0);
    guard_enter(reference->hazards, COMPILE_SECONDS);
    const bool compiled = try_to_compile(sieve, spec->pattern);
    guard_leave();
    if (compiled)
        return sieve;
    sieve_free(sieve);
    *reason = refusal.reason;
    return NULL;
}

static bool passes(struct dfa *dfa, struct slice text, bool *needs_regex) {
    // dfa puts a sentinel in the padding for the length of the call.
    return dfaexec(dfa, text.data, (char *)text.data + text.len, true, NULL, needs_regex) != NULL;
}

enum verdict sieve_test(struct dfa *sieve, struct slice text, bool decisive) {
    bool needs_regex = false;
    struct dfa *superset = dfasuperset(sieve);
    if (superset && !passes(superset, text, &needs_regex))
        return VERDICT_NONE;
    if (!decisive && (superset || !dfaisfast(sieve)))
        return VERDICT_UNSURE;
    if (!passes(sieve, text, &needs_regex))
        return VERDICT_NONE;
    return decisive && !needs_regex ? VERDICT_FOUND : VERDICT_UNSURE;
}

void sieve_free(struct dfa *sieve) {
    if (sieve)
        dfafree(sieve);
    free(sieve);
}
