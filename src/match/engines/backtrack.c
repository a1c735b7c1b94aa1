#include <config.h>

#include "match/engines/backtrack.h"

#include <stdlib.h>

#include "match/engines/pcre-pattern.h"
#include "match/engines/pcre.h"
#include "match/syntax/charset.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    // Steps allowed at one starting place: about what gnulib regex would take.
    BASE_BUDGET = 4096,
    BUDGET_PER_BYTE = 16,
    LONG_TEXT = 512,
    REBUILD_PAYS_AFTER = 4096, // bytes left to gnulib regex
};

// The pattern as compiled for one kind of text and one way of searching.
struct variant {
    struct pcre pcre;
    bool failed;
    size_t alphabet_size; // when it was built
    size_t work_missed;   // since it went out of date
};

struct backtracker {
    const struct tree *tree;
    struct needs needs;
    struct proof proofs[2];        // [wide]
    struct variant variants[2][2]; // [wide][exhaustive]
    enum risk risk;
    struct span *best; // of an exhaustive search; its start is UNSET until there is one
    const struct pcre *running;
};

struct backtracker *backtracker_new(const struct tree *tree) {
    struct proof narrow = prove(tree, false);
    if (narrow.fidelity == FIDELITY_NONE)
        return NULL;
    struct needs needs = spelling_needs(tree);
    if (needs.takes_clusters && locale_clusters_ascii())
        return NULL;
    struct backtracker *backtracker = xzalloc(sizeof *backtracker);
    backtracker->tree = tree;
    backtracker->needs = needs;
    backtracker->proofs[false] = narrow;
    backtracker->proofs[true] = prove(tree, true);
    backtracker->risk = narrow.risk;
    // A pattern that runs on the bytes of any text needs the proof for any text.
    if (!needs.knows_width)
        backtracker->proofs[false] = backtracker->proofs[true];
    return backtracker;
}

struct proof backtracker_proof(const struct backtracker *backtracker) {
    return backtracker->proofs[false];
}

bool backtracker_needs_sieve(const struct backtracker *backtracker, size_t len) {
    return backtracker->risk > (len > LONG_TEXT ? RISK_NONE : RISK_POLYNOMIAL);
}

// PCRE2 calls this at the end of each way to match. Failing there makes it try the next way.
static int weigh_match(pcre2_callout_block *block, void *context) {
    enum { ACCEPT = 0, TRY_NEXT = 1 };
    const struct backtracker *backtracker = context;
    struct span *best = backtracker->best;
    if (best->start != UNSET && best->start != block->start_match)
        return PCRE2_ERROR_NOMATCH; // every way from the leftmost start has been seen
    if (best->start == UNSET || block->current_position > best->end) {
        pcre_copy_groups(backtracker->running, block->offset_vector, block->capture_top, best);
        *best = (struct span){block->start_match, block->current_position};
    }
    return best->end == block->subject_length ? ACCEPT : TRY_NEXT;
}

static void build(struct backtracker *backtracker, struct variant *variant, bool wide,
                  bool exhaustive) {
    struct buffer pattern = {0};
    buffer_append_string(&pattern, exhaustive ? "(?:" : "");
    spell_for_pcre(&pattern, backtracker->tree, wide);
    buffer_append_string(&pattern, exhaustive ? ")(?C)" : "");

    struct pcre_settings settings = {.options =
                                         PCRE2_DOTALL | PCRE2_MULTILINE | (wide ? PCRE2_UTF : 0)};
    size_t offset;
    pcre_release(&variant->pcre);
    *variant = (struct variant){.alphabet_size = alphabet_size()};
    variant->failed = pcre_build(&variant->pcre, buffer_slice(&pattern), settings, &offset) != 0;
    buffer_free(&pattern);
    if (variant->failed)
        return;
    pcre2_set_callout(variant->pcre.context, weigh_match, backtracker);
    pcre_accelerate(&variant->pcre);
    // The interpreter lacks the JIT's shortcut for a leading repeat.
    if (!variant->pcre.jitted && backtracker->risk == RISK_NONE)
        backtracker->risk = RISK_POLYNOMIAL;
}

// Null if there is none for this text yet.
static struct pcre *variant_for(struct backtracker *backtracker, bool wide, bool exhaustive,
                                size_t len) {
    struct variant *variant = &backtracker->variants[wide][exhaustive];
    if (!variant->pcre.code) {
        if (!variant->failed)
            build(backtracker, variant, wide, exhaustive);
    } else if (wide && backtracker->needs.alphabet && variant->alphabet_size != alphabet_size()) {
        // New pages come in bursts, so wait for a few before building again.
        bool costly_to_wait = tuning.eager || tree_is_heavy(backtracker->tree);
        if (!costly_to_wait && (variant->work_missed += len + 32) < REBUILD_PAYS_AFTER)
            return NULL;
        build(backtracker, variant, wide, exhaustive);
    }
    return variant->failed ? NULL : &variant->pcre;
}

enum verdict backtracker_search(struct backtracker *backtracker, struct subject *subject,
                                size_t *from, enum want want, struct span *groups) {
    const struct slice text = subject->text;
    const enum text_kind kind =
        backtracker->needs.knows_width ? subject_kind(subject) : TEXT_NARROW;
    if (kind == TEXT_OPAQUE || (kind == TEXT_CLUSTERED && backtracker->needs.takes_clusters))
        return VERDICT_UNSURE;
    const bool wide = kind != TEXT_NARROW;
    const struct proof *proof = &backtracker->proofs[wide];
    const enum fidelity fidelity =
        want == WANT_GROUPS && !proof->covers_groups ? FIDELITY_START : proof->fidelity;
    const bool exhaustive = fidelity == FIDELITY_EXHAUSTIVE && want != WANT_EXISTS;
    struct pcre *pcre = variant_for(backtracker, wide, exhaustive, text.len - *from);
    if (!pcre)
        return VERDICT_UNSURE;

    groups->start = UNSET;
    backtracker->best = groups;
    backtracker->running = pcre;
    int result = pcre_run(pcre, text, *from, BASE_BUDGET + BUDGET_PER_BYTE * (text.len - *from));
    if (result < PCRE2_ERROR_NOMATCH) {
        backtracker->risk = RISK_EXPONENTIAL;
        return VERDICT_UNSURE;
    }
    if (result > 0 && !exhaustive)
        pcre_copy_groups(pcre, pcre->offsets, (size_t)result, groups);
    if (groups->start == UNSET)
        return VERDICT_NONE;
    if (fidelity > FIDELITY_START || want == WANT_EXISTS ||
        (want == WANT_SPAN && groups->end == text.len))
        return VERDICT_FOUND;
    *from = groups->start;
    return VERDICT_UNSURE;
}

void backtracker_free(struct backtracker *backtracker) {
    for (size_t i = 0; backtracker && i < 4; i++)
        pcre_release(&backtracker->variants[i / 2][i % 2].pcre);
    free(backtracker);
}
