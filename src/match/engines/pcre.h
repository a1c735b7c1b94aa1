// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// PCRE2 as perl.c needs it: a compiled pattern, the JIT, and a stack that grows.
//
// PCRE2's start optimisations are always off. In more than one release the JIT's have skipped
// matches, as for (11|1)[0-9]*[0-9]a on "11a"; a prefilter of our own stands in for them.
#ifndef MATCH_ENGINES_PCRE_H
#define MATCH_ENGINES_PCRE_H

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "match/engines/prefilter.h"
#include "minmax.h"

// All zeros is empty.
struct pcre_scratch {
    pcre2_match_data *data;
    const size_t *offsets; // in `data`
    size_t group_room;
    pcre2_jit_stack *stack; // null until the JIT is used
    size_t stack_size;
    const uint8_t *locale_tables;
};

// Frees what it points to.
void pcre_scratch_release(struct pcre_scratch *scratch);

// All zeros until compiled.
struct pcre {
    pcre2_code *code;
    pcre2_match_context *context;
    struct pcre_scratch *scratch;
    size_t size; // as counted by memory-use.h
    size_t group_count;
    struct slice text;
    size_t offset_limit; // as last set
    size_t step_limit;   // likewise
    bool calls_jit;      // directly
    bool has_settings;   // starts with one such as (*NOTEMPTY), which a direct call would ignore
};

struct pcre_settings {
    uint32_t options;
    bool nul_is_newline;
    bool locale_tables; // classes and case of bytes follow the locale rather than ASCII
    bool only_to_study; // for pcre_first_bytes
};

// `pattern` has to stay as it is. Returns 0, or PCRE2's error code with its position in `offset`.
int pcre_build(struct pcre *pcre, struct pcre_scratch *scratch, struct slice pattern,
               struct pcre_settings settings, size_t *offset);

// Adds the bytes that PCRE2 says a match can start with. False if it cannot say.
bool pcre_first_bytes(const struct pcre *pcre, struct byte_set *set);

// Whether PCRE2 says that only the first attempt, and those just after a newline, can match.
bool pcre_starts_at_lines(const struct pcre *pcre);

// Compiles to machine code if that is possible here; the interpreter runs it otherwise.
void pcre_accelerate(struct pcre *pcre);

// The steps after which plain backtracking gives up at one place. An attempt may rightly go over
// all the `bytes` of a text, but not each of thousands. So once more than a few `places` have been
// tried, they share the steps.
static inline size_t pcre_plain_steps(size_t bytes, size_t places) {
    // The steps are rounded, so that the limit seldom has to be set again.
    enum { PER_BYTE = 4, UNSHARED = 32, ROUNDED = 0x3f };
    return PER_BYTE * ((places > UNSHARED ? bytes / (places / UNSHARED) : bytes) | ROUNDED);
}

// Allows about so many steps at each starting place.
static inline void pcre_limit_steps(struct pcre *pcre, size_t steps) {
    if (steps != pcre->step_limit)
        pcre2_set_match_limit(pcre->context, (uint32_t)MIN(steps, UINT32_MAX));
    pcre->step_limit = steps;
}

// Tries the starting places of `window` in a `fragment` of the text, and returns PCRE2's result.
// The offsets that it leaves count from the start of the fragment, which for a UTF pattern is
// valid.
static inline int pcre_run(struct pcre *pcre, struct slice text, struct span fragment,
                           struct window window) {
    const uint32_t options = PCRE2_NO_UTF_CHECK | (fragment.start > 0 ? PCRE2_NOTBOL : 0) |
                             (fragment.end < text.len ? PCRE2_NOTEOL : 0);
    // No limit is the same as one at the end, and seldom has to be set again.
    const size_t limit = window.last == fragment.end ? PCRE2_UNSET : window.last - fragment.start;
    if (limit != pcre->offset_limit)
        pcre2_set_offset_limit(pcre->context, pcre->offset_limit = limit);
    return (pcre->calls_jit ? pcre2_jit_match : pcre2_match)(
        pcre->code, (PCRE2_SPTR)text.data + fragment.start, fragment.end - fragment.start,
        window.first - fragment.start, options, pcre->scratch->data, pcre->context);
}

// Whether `result` asks for a larger stack, and there now is one.
bool pcre_grow_stack(const struct pcre *pcre, int result);

void pcre_append_reason(struct buffer *out, int error);

void pcre_release(struct pcre *pcre);

#endif
