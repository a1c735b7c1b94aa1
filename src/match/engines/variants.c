// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/variants.h"

#include <stdlib.h>

#include "tuning.h"
#include "xalloc.h"

enum {
    REBUILD_PAYS_AFTER = 4096, // bytes left to gnulib
    DEEPEST_NESTING = 1000,
};

const struct proof *variants_proof(struct variants *variants, bool wide) {
    // A pattern that runs on the bytes of any text needs the proof for any text.
    wide |= !variants->needs.width;
    if (!variants->proven[wide])
        variants->proofs[wide] = prove(variants->analysis, wide);
    variants->proven[wide] = true;
    return &variants->proofs[wide];
}

static void build(struct variants *variants, struct variant *variant, struct pcre_request request) {
    struct pcre_pattern pattern =
        pcre_pattern_new(variants->analysis, variants_proof(variants, request.text.wide), request);
    variant->alphabet_size = variants->analysis.sets->alphabet.size;
    variant->work_missed = 0;
    if (variant->pcre.code &&
        slice_equal(buffer_slice(&pattern.text), buffer_slice(&variant->pattern.text))) {
        pcre_pattern_free(&pattern);
        return;
    }
    pcre_release(&variant->pcre);
    pcre_pattern_free(&variant->pattern);
    variant->pattern = pattern;
    const struct pcre_settings settings = {
        .options = PCRE2_DOTALL | PCRE2_DOLLAR_ENDONLY | (request.text.wide ? PCRE2_UTF : 0),
        .locale_tables =
            locale.encoding == ENCODING_BYTES && variants->analysis.tree->spec->ignore_case,
        .deepest_nesting = DEEPEST_NESTING,
    };
    if (pcre_build(&variant->pcre, variants->scratch, buffer_slice(&variant->pattern.text),
                   settings, &(size_t){0}) != 0)
        return;
    pcre2_set_callout(variant->pcre.context, ways_callout, variants->ways);
    pcre_limit_steps(&variant->pcre, request.control == CONTROL_NONE ? UNMETERED_STEPS : SIZE_MAX);
    if (request.control != CONTROL_METERED || tuning.eager)
        pcre_accelerate(&variant->pcre);
}

struct variant *variants_get(struct variants *variants, struct pcre_request request, size_t len) {
    struct variant **slot =
        &variants
             ->compiled[(((request.text.wide * 2U + request.text.fragments) * 3 + request.goal) *
                             3 +
                         request.control) *
                            2 +
                        request.captures];
    struct variant *variant = *slot;
    if (!variant) {
        build(variants, variant = *slot = xzalloc(sizeof *variant), request);
    } else if (request.text.wide && variant->pcre.code && !variant_is_current(variants, variant)) {
        // New pages come in bursts, so wait for a few before building again.
        const bool can_wait =
            variants->may_refuse && !tuning.eager && !tree_is_heavy(variants->analysis.tree);
        if (can_wait && (variant->work_missed += len + 32) < REBUILD_PAYS_AFTER)
            return NULL;
        build(variants, variant, request);
    }
    return variant->pcre.code ? variant : NULL;
}

void variants_free(struct variants *variants) {
    for (size_t i = 0; i < sizeof variants->compiled / sizeof(struct variant *); i++) {
        struct variant *variant = variants->compiled[i];
        if (variant) {
            pcre_release(&variant->pcre);
            pcre_pattern_free(&variant->pattern);
        }
        free(variant);
    }
}
