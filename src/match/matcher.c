// The planner. A search goes down this list until an engine is sure:
//
//   direct      literals and single classes
//   required    no required literal, no match
//   backtrack   PCRE2's JIT, behind the sieve where backtracking could be slow
//   reference   gnulib regex, behind the sieve
//
// Setting up the faster engines costs more than a few short searches, so those go straight to
// the reference.
#include <config.h>

#include "match/matcher.h"

#include <stdlib.h>

#include "diag.h"
#include "match/backtrack.h"
#include "match/direct.h"
#include "match/perl.h"
#include "match/required.h"
#include "match/resume.h"
#include "match/sieve.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    PLAN_PAYS_AFTER = 2048, // bytes searched, counting each search as a few more
    SEARCH_COST = 32,
    RESUME_PAYS_FROM = 256, // bytes in the subject
    // The time and memory that gnulib regex needs to compile grow with the square of this.
    MOST_OPTIONAL_COPIES = 5000,
    LONG_PATTERN = 2000,
};

struct matcher {
    struct direct *direct;
    struct span *groups;
    struct required *required;
    struct backtracker *backtracker;
    struct perl *perl;
    struct reach *reach;
    bool planned;
    bool looked_for_required;
    bool looked_for_reach;
    size_t work;
    size_t group_count;
    struct regex_spec spec;
    struct tree tree;
    struct reference reference;
    struct dfa *sieve;
    struct pool pool;
};

static bool is_plain_string(const struct tree *tree) {
    if (tree->quirky || tree->spec->ignore_case)
        return false;
    for (const struct node *piece = tree->root->child; piece; piece = piece->next)
        if (piece->kind != NODE_CHAR && !node_is_anchor(piece, ANCHOR_TEXT_START) &&
            !node_is_anchor(piece, ANCHOR_TEXT_END))
            return false;
    return true;
}

static const struct required *required_of(struct matcher *matcher) {
    if (!matcher->looked_for_required && matcher->tree.root && !tuning.plain)
        matcher->required = required_new(&matcher->tree, &matcher->pool);
    matcher->looked_for_required = true;
    return matcher->required;
}

const struct finder *matcher_required(struct matcher *matcher) {
    const struct required *required = required_of(matcher);
    return required && !required->exotic ? &required->finder : NULL;
}

static void plan(struct matcher *matcher) {
    matcher->planned = true;
    if (!matcher->tree.root || tuning.plain)
        return;
    matcher->direct = direct_new(&matcher->tree, &matcher->pool);
    if (matcher->direct && !matcher->direct->run && locale.encoding != ENCODING_OTHER)
        return;
    required_of(matcher);
    matcher->backtracker = backtracker_new(&matcher->tree);
}

static void plan_if_it_pays(struct matcher *matcher, size_t len) {
    if (matcher->planned)
        return;
    bool is_free = matcher->work == 0 && is_plain_string(&matcher->tree);
    matcher->work += len + SEARCH_COST;
    if (is_free || matcher->work >= PLAN_PAYS_AFTER || tuning.eager ||
        tree_is_heavy(&matcher->tree))
        plan(matcher);
}

static bool too_heavy_for_reference(const struct tree *tree) {
    return tree->optional_copies > MOST_OPTIONAL_COPIES;
}

#define TOO_HEAVY N_("regular expression is too large: more than %d optional repeats")

static bool within_limits(const struct tree *tree, struct buffer *message) {
    if (tree->status == TREE_TOO_DEEP)
        buffer_printf(message, _("regular expression is nested more than %d deep"), MOST_NESTING);
    else if (tree->status == TREE_TOO_LARGE)
        buffer_printf(message,
                      _("regular expression is too large: its repeats add more than %d items"),
                      MOST_EXPANSION);
    else if (too_heavy_for_reference(tree) && tree->quirky)
        buffer_printf(message, _(TOO_HEAVY), MOST_OPTIONAL_COPIES);
    return message->len == 0;
}

// dfa corrupts its memory on some patterns that have an anchor in a loop and another anchor,
// and takes long to compile a heavy one.
static bool can_sift(const struct tree *tree) {
    return (!tree->has_looped_anchor || tree->anchor_count < 2) && !tree_is_heavy(tree);
}

static bool compile_posix(struct matcher *matcher, struct regex_error *error) {
    const struct regex_spec *spec = &matcher->spec;
    const struct tree *tree = &matcher->tree;
    matcher->tree = tree_parse(spec, &matcher->pool);
    if (!within_limits(tree, &error->message))
        return false;
    matcher->group_count = tree->group_count;
    matcher->reference = (struct reference){
        .spec = spec,
        .stacked_star = tree->root && tree->stacked_star,
        .hazards.may_overflow = !tree->root || tree->backref_count > 0 || tree_is_heavy(tree) ||
                                spec->pattern.len > LONG_PATTERN,
        .hazards.may_loop = tree->has_empty_loop || tree->has_looped_anchor,
    };
    if (!tree->quirky && !tuning.plain)
        return true;

    const char *reason =
        reference_compile(&matcher->reference, spec->substitutes ? WANT_GROUPS : WANT_EXISTS);
    if (!reason) {
        matcher->group_count = reference_group_count(&matcher->reference);
        matcher->sieve = can_sift(tree) ? sieve_compile(&matcher->reference, &reason) : NULL;
        error->from_sieve = true;
    }
    if (reason)
        buffer_append_string(&error->message, reason);
    return !reason;
}

static bool compile_perl(struct matcher *matcher, struct regex_error *error) {
    matcher->planned = true;
    matcher->perl = perl_compile(&matcher->spec, error);
    if (matcher->perl)
        matcher->group_count = perl_group_count(matcher->perl);
    return matcher->perl != NULL;
}

struct matcher *matcher_compile(const struct regex_spec *spec, struct regex_error *error) {
    struct matcher *matcher = xzalloc(sizeof *matcher);
    matcher->spec = *spec;
    *error = (struct regex_error){.offset = UNSET};
    if (!(spec->dialect == DIALECT_PERL ? compile_perl : compile_posix)(matcher, error)) {
        matcher_free(matcher);
        return NULL;
    }
    matcher->groups = pool_alloc(&matcher->pool, (matcher->group_count + 1) * sizeof(struct span));
    return matcher;
}

void matcher_free(struct matcher *matcher) {
    if (!matcher)
        return;
    perl_free(matcher->perl);
    backtracker_free(matcher->backtracker);
    sieve_free(matcher->sieve);
    reference_free(&matcher->reference);
    pool_free(&matcher->pool);
    free(matcher);
}

static enum verdict sift(struct matcher *matcher, struct slice text, bool decisive) {
    if (!can_sift(&matcher->tree))
        return VERDICT_UNSURE;
    const char *reason;
    if (!matcher->sieve && !(matcher->sieve = sieve_compile(&matcher->reference, &reason)))
        diag_fatal("%s", reason);
    return sieve_test(matcher->sieve, text, decisive);
}

// Whether the sieve's view of this text may differ from the other engines' (see sieve.h).
static bool sieve_has_a_say(const struct matcher *matcher, const struct subject *subject,
                            size_t start, size_t end) {
    return matcher->tree.has_digit_range &&
           scan_non_ascii(slice_range(subject->text, start, end)) < end - start;
}

// A search: `from` is what the caller asked for, and no match starts before `start`.
struct search {
    struct subject *subject;
    size_t from;
    size_t start;
    enum want want;
};

static bool ask_reference(struct matcher *matcher, const struct search *search) {
    const struct slice text = search->subject->text;
    if (too_heavy_for_reference(&matcher->tree))
        diag_fatal(_(TOO_HEAVY), MOST_OPTIONAL_COPIES);
    if (search->from == 0) {
        bool decisive = search->want == WANT_EXISTS && matcher->spec.multiline;
        bool pays = matcher->planned && search->start == 0;
        if (pays || matcher->sieve || sieve_has_a_say(matcher, search->subject, 0, text.len)) {
            enum verdict verdict = sift(matcher, text, decisive);
            if (verdict != VERDICT_UNSURE)
                return verdict == VERDICT_FOUND;
        }
    }
    return reference_search(&matcher->reference, text, search->start, search->want,
                            matcher->groups);
}

// Whether the sieve proves, in linear time, that backtracking would be in vain.
static bool sifted_out(struct matcher *matcher, const struct search *search) {
    const struct slice text = search->subject->text;
    if (!backtracker_needs_sieve(matcher->backtracker, text.len - search->start))
        return false;
    if (search->start > 0 && (matcher->tree.has_digit_range || locale.encoding == ENCODING_OTHER) &&
        (locale.encoding == ENCODING_BYTES || subject_kind(search->subject) != TEXT_NARROW))
        return false;
    // One character of context keeps \b and its kin right.
    size_t start = search->start;
    while (start > 0 && utf8_is_trail(text.data[--start]) && locale.encoding == ENCODING_UTF8)
        continue;
    return sift(matcher, slice_from(text, start), false) == VERDICT_NONE;
}

static enum verdict ask_backtracker(struct matcher *matcher, struct search *search) {
    struct subject *subject = search->subject;
    if (sifted_out(matcher, search))
        return VERDICT_NONE;
    if (matcher->spec.multiline && sieve_has_a_say(matcher, subject, 0, subject->text.len))
        return VERDICT_UNSURE;
    enum verdict verdict = backtracker_search(matcher->backtracker, subject, &search->start,
                                              search->want, matcher->groups);
    const struct span *match = matcher->groups;
    if (verdict == VERDICT_FOUND && search->from == 0 &&
        sieve_has_a_say(matcher, subject, match->start, match->end) &&
        sift(matcher, subject->text, false) == VERDICT_NONE)
        return VERDICT_NONE;
    return verdict;
}

// On the patterns that no other engine takes, what gnulib finds may depend on where it starts.
static bool is_well_behaved(const struct matcher *matcher) {
    return matcher->direct || matcher->backtracker;
}

// Also moves the start of the search up to the literal, if matches begin with it.
static bool has_required(const struct matcher *matcher, struct search *search) {
    const struct slice rest = slice_from(search->subject->text, search->start);
    bool is_start;
    const size_t offset = required_find(matcher->required, rest, &is_start);
    if (is_start && is_well_behaved(matcher))
        search->start += offset;
    return offset < rest.len;
}

static bool ask_engines(struct matcher *matcher, struct search *search) {
    // A short search that ends here does not count towards a plan.
    if (!matcher->planned && search->subject->text.len < RESUME_PAYS_FROM && required_of(matcher) &&
        !has_required(matcher, search))
        return false;
    plan_if_it_pays(matcher, search->subject->text.len - search->start);
    enum verdict verdict = VERDICT_UNSURE;
    if (matcher->direct)
        verdict = direct_search(matcher->direct, search->subject, search->start, matcher->groups);
    if (verdict == VERDICT_UNSURE && matcher->required && !has_required(matcher, search))
        verdict = VERDICT_NONE;
    if (verdict == VERDICT_UNSURE && matcher->backtracker)
        verdict = ask_backtracker(matcher, search);
    return verdict == VERDICT_UNSURE ? ask_reference(matcher, search) : verdict == VERDICT_FOUND;
}

static bool ask_and_remember(struct matcher *matcher, struct search *search) {
    struct subject *subject = search->subject;
    if (!matcher->looked_for_reach && is_well_behaved(matcher))
        matcher->reach = reach_new(&matcher->tree, &matcher->pool);
    matcher->looked_for_reach = true;
    if (!matcher->reach ||
        (matcher->tree.has_digit_range &&
         (locale.encoding == ENCODING_BYTES || subject_kind(subject) != TEXT_NARROW)))
        return ask_engines(matcher, search);

    search->from = search->start = resume_offset(subject, matcher, matcher->reach);
    bool found = ask_engines(matcher, search);
    size_t end = search->want == WANT_EXISTS ? search->from : matcher->groups->start;
    resume_remember(subject, matcher, found ? end : subject->text.len);
    return found;
}

static bool search_in_full(struct matcher *matcher, struct subject *subject, size_t from,
                           enum want want) {
    if (matcher->perl)
        return perl_search(matcher->perl, subject, from, matcher->groups);
    struct search search = {subject, from, from, want};
    if (matcher->spec.contiguous) {
        search.want = WANT_GROUPS;
        return ask_engines(matcher, &search) && matcher->groups->start == from;
    }
    if (from == 0 && matcher->planned && (subject->text.len >= RESUME_PAYS_FROM || tuning.eager))
        return ask_and_remember(matcher, &search);
    return ask_engines(matcher, &search);
}

const struct span *matcher_search(struct matcher *matcher, struct subject *subject, size_t from,
                                  enum want want) {
    // The commonest searches are so quick that the way to them is kept short.
    if (matcher->direct && !matcher->spec.contiguous &&
        (from > 0 || subject->text.len < RESUME_PAYS_FROM)) {
        enum verdict verdict = direct_search(matcher->direct, subject, from, matcher->groups);
        if (verdict != VERDICT_UNSURE)
            return verdict == VERDICT_FOUND ? matcher->groups : NULL;
    }
    return search_in_full(matcher, subject, from, want) ? matcher->groups : NULL;
}

size_t matcher_first_candidate(struct matcher *matcher, struct slice lines) {
    plan_if_it_pays(matcher, lines.len);
    if (required_of(matcher))
        return required_find(matcher->required, lines, &(bool){false});
    return matcher->direct ? direct_first_candidate(matcher->direct, lines) : 0;
}

const struct direct *matcher_direct(const struct matcher *matcher) {
    return matcher->spec.contiguous ? NULL : matcher->direct;
}

const struct regex_spec *matcher_spec(const struct matcher *matcher) {
    return &matcher->spec;
}

size_t matcher_group_count(const struct matcher *matcher) {
    return matcher->group_count;
}

size_t matcher_group_number(const struct matcher *matcher, const char *name) {
    return matcher->perl ? perl_group_number(matcher->perl, name) : UNSET;
}

const struct tree *matcher_tree(const struct matcher *matcher) {
    return matcher->tree.root ? &matcher->tree : NULL;
}

static const char *name_of_engine(const struct matcher *matcher) {
    if (matcher->perl)
        return _("PCRE2");
    if (matcher->direct)
        return matcher->direct->run ? _("character class search") : _("literal search");
    enum fidelity fidelity =
        matcher->backtracker ? backtracker_proof(matcher->backtracker).fidelity : FIDELITY_NONE;
    if (fidelity == FIDELITY_NONE)
        return _("dfa, then gnulib regex");
    if (fidelity == FIDELITY_FIRST || !matcher->spec.substitutes)
        return _("PCRE2 JIT");
    return fidelity == FIDELITY_START ? _("PCRE2 JIT to find the start, then gnulib regex")
                                      : _("PCRE2 JIT, keeping the longest match");
}

void matcher_describe(struct matcher *matcher, struct buffer *out) {
    if (!matcher->planned)
        plan(matcher);
    if (matcher->required && !matcher->direct)
        buffer_printf(out, _("search for a required literal, then %s"), name_of_engine(matcher));
    else
        buffer_append_string(out, name_of_engine(matcher));
}
