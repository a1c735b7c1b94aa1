// What the two users of PCRE2 share: a compiled pattern, the JIT, and a stack that grows.
#ifndef MATCH_ENGINES_PCRE_H
#define MATCH_ENGINES_PCRE_H

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "match/spec.h"

// Before 10.43 the JIT, looking for ways to fail early, takes a repeat after alternatives of
// different lengths to start at a fixed place. So (11|1)[0-9]*[0-9]a does not match "11a".
#define PCRE_JIT_MISTAKES_CHOICES (PCRE2_MAJOR == 10 && PCRE2_MINOR < 43)

// All zeros until compiled.
struct pcre {
    pcre2_code *code;
    pcre2_match_data *data;
    pcre2_match_context *context;
    const size_t *offsets; // in `data`
    size_t group_count;
    size_t budget; // as last set
    bool jitted;
};

struct pcre_settings {
    uint32_t options;
    bool nul_is_newline;
    bool locale_tables; // classes and case of bytes follow the locale rather than ASCII
};

// Returns 0, or PCRE2's error code with its position in `offset`.
int pcre_build(struct pcre *pcre, struct slice pattern, struct pcre_settings settings,
               size_t *offset);

// Compiles to machine code if that is possible here; the interpreter runs it otherwise.
void pcre_accelerate(struct pcre *pcre);

// Searches, taking at most about `budget` steps at each starting place. Returns PCRE2's result.
// A UTF pattern is given valid text, unless it was built to allow otherwise.
int pcre_run(struct pcre *pcre, struct slice text, size_t from, size_t budget);

// Stores `count` pairs of offsets as the first groups, and the rest as unset.
static inline void pcre_copy_groups(const struct pcre *pcre, const size_t *offsets, size_t count,
                                    struct span *groups) {
    for (size_t i = 0; i <= pcre->group_count; i++)
        groups[i] = i < count ? (struct span){offsets[2 * i], offsets[2 * i + 1]}
                              : (struct span){UNSET, UNSET};
}

void pcre_append_reason(struct buffer *out, int error);

void pcre_release(struct pcre *pcre);

#endif
