// A search goes down this list until an engine is sure:
//
//   direct      literals and single classes
//   required    no required literal, no match
//   backtrack   PCRE2's JIT, behind the sieve where backtracking could be slow
//   reference   gnulib regex, behind the sieve
#include <config.h>

#include "match/plan.h"

#include "tuning.h"

enum { RESUME_PAYS_FROM = 256 }; // bytes in the subject

static enum verdict sift(struct matcher *matcher, struct slice text, bool decisive) {
    if (!sieve_can_take(&matcher->tree))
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

// Either for that reason, or because characters cannot be told apart from the middle.
static bool must_sift_from_start(const struct matcher *matcher, struct subject *subject) {
    return (matcher->tree.has_digit_range || locale.encoding == ENCODING_OTHER) &&
           (locale.encoding == ENCODING_BYTES || subject_kind(subject) != TEXT_NARROW);
}

// A search: `from` is what the caller asked for, and no match starts before `start`.
struct search {
    struct subject *subject;
    size_t from;
    size_t start;
    enum want want;
};

// In this case GNU sed takes the sieve's word for a match, too.
static bool sieve_decides(const struct matcher *matcher, const struct search *search) {
    return search->from == 0 && search->want == WANT_EXISTS && matcher->spec.multiline;
}

static bool ask_reference(struct matcher *matcher, const struct search *search) {
    const struct slice text = search->subject->text;
    if (too_heavy_for_reference(&matcher->tree))
        diag_fatal(_(TOO_HEAVY), MOST_OPTIONAL_COPIES);
    if (search->from == 0) {
        bool pays = matcher->planned && search->start == 0;
        if (pays || matcher->sieve || sieve_has_a_say(matcher, search->subject, 0, text.len)) {
            enum verdict verdict = sift(matcher, text, sieve_decides(matcher, search));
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
    if (search->start > 0 && must_sift_from_start(matcher, search->subject))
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
    if (sieve_decides(matcher, search) && sieve_has_a_say(matcher, subject, 0, subject->text.len))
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
    if (!matcher->reach || must_sift_from_start(matcher, subject))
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
