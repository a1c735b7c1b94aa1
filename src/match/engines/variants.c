// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/variants.h"

#include <stdlib.h>

#include "memory-use.h"
#include "tuning.h"
#include "xalloc.h"

enum { DEEPEST_NESTING = 1000 };

const struct proof *variants_proof(struct variants *variants, bool wide) {
    // A pattern that runs on the bytes of any text needs the proof for any text.
    wide |= !variants->needs.width;
    if (!variants->proven[wide])
        variants->proofs[wide] = prove(variants->analysis, wide);
    variants->proven[wide] = true;
    return &variants->proofs[wide];
}

static struct pcre_request request_for(const struct variants *variants,
                                       const struct variant *variant, enum pcre_form form,
                                       enum pass pass) {
    const bool wants_any = pass == PASS_EXISTS || pass == PASS_MEMO_EXISTS;
    const bool wants_first =
        pass != PASS_MEMO_GROUPS && variant->proof.first_is_longest && !variant->notes_ties;
    return (struct pcre_request){form,
                                 wants_any     ? GOAL_ANY
                                 : wants_first ? GOAL_FIRST
                                               : GOAL_EXHAUSTIVE,
                                 .memoized = pass >= PASS_MEMO_EXISTS, .words = variants->words,
                                 .captures = pass == PASS_GROUPS || pass == PASS_MEMO_GROUPS};
}

static void compile(struct variants *variants, struct variant *variant, enum pcre_form form,
                    enum pass pass) {
    memory_check();
    // The proofs take each member of a set for one character.
    if (form != FORM_COLLATED)
        variant->proof = *variants_proof(variants, form_is_utf(form));
    variant->notes_ties = pass == PASS_GROUPS && variants->analysis.tree->group_count > 0 &&
                          !variant->proof.groups_in_order;
    pcre_release(&variant->pcre);
    pcre_pattern_free(&variant->pattern);
    variant->pattern = (struct pcre_pattern){0};
    variant->pattern = pcre_pattern_new(variants->analysis, &variant->proof,
                                        request_for(variants, variant, form, pass));
    // PCRE2 takes a callout for something that always succeeds, and would not let a* give back for
    // one that stands for \B, nor try \b.* at a second place. In checking gnulib's groups the calls
    // are counted, and that count must not depend on what this release of PCRE2 can optimise.
    const bool callouts_decide = variants->words || (variants->analysis.tree->has_word_anchors &&
                                                     form != FORM_BYTES && form != FORM_LISTED);
    const struct pcre_settings settings = {
        .options = PCRE2_DOTALL | PCRE2_DOLLAR_ENDONLY | (form_is_utf(form) ? PCRE2_UTF : 0) |
                   (callouts_decide ? PCRE2_NO_DOTSTAR_ANCHOR : 0) |
                   (callouts_decide || pass == PASS_MEMO_GROUPS ? PCRE2_NO_AUTO_POSSESS : 0),
        .locale_tables =
            locale.encoding == ENCODING_BYTES && variants->analysis.tree->spec->ignore_case,
        .deepest_nesting = DEEPEST_NESTING,
    };
    if (pcre_build(&variant->pcre, variants->scratch, buffer_slice(&variant->pattern.source.text),
                   settings, &(size_t){0}) != 0)
        return;
    pcre2_set_callout(variant->pcre.context, callouts_answer, variants->callouts);
    if (pass >= PASS_MEMO_EXISTS || form == FORM_LISTED || tuning.eager)
        pcre_accelerate(&variant->pcre);
}

struct variant *variants_build(struct variants *variants, enum pcre_form form, enum pass pass) {
    struct variant *variant = variants->compiled[form][pass] = xzalloc(sizeof *variant);
    compile(variants, variant, form, pass);
    return variant;
}

struct variant *variants_get_listed(struct variants *variants, enum pass pass, size_t len) {
    enum { BYTES_PER_PAGE = 4096 }; // for which the callouts cost as much as learning one page
    struct variant **slot = &variants->compiled[FORM_LISTED][pass];
    struct variant *variant = *slot ? *slot : (*slot = xzalloc(sizeof **slot));
    const size_t size = variants->analysis.sets->alphabet.size;
    const size_t new_pages = size - variant->alphabet_size;
    const bool was_refused = variant->alphabet_size > 0 && !variant->pcre.code;
    if (new_pages > 0) {
        variant->bytes_missed += len;
        if (was_refused ||
            (variant->bytes_missed < (1 + new_pages) * BYTES_PER_PAGE && !tuning.eager))
            return NULL;
        variant->alphabet_size = size;
        variant->bytes_missed = 0;
        compile(variants, variant, FORM_LISTED, pass);
    }
    return variant->pcre.code ? variant : NULL;
}

void variants_free(struct variants *variants) {
    for (enum pcre_form form = 0; form < FORM_COUNT; form++) {
        for (enum pass pass = 0; pass < PASS_COUNT; pass++) {
            struct variant *variant = variants->compiled[form][pass];
            if (variant) {
                pcre_release(&variant->pcre);
                pcre_pattern_free(&variant->pattern);
            }
            free(variant);
        }
    }
}
