// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/perl.h"

#include <ctype.h>
#include <stdlib.h>

#include "diag.h"
#include "match/engines/pcre.h"
#include "match/engines/windows.h"
#include "match/syntax/lexer.h"
#include "match/syntax/perl-adapt.h"
#include "memory-use.h"
#include "speculation.h"
#include "tuning.h"
#include "word-set.h"
#include "xalloc.h"

enum {
    // Steps allowed at one starting place: PCRE2's default, and more for a long text.
    BASE_STEPS = 10000000,
    STEPS_PER_BYTE = 100,
    // A worker can be stopped only between two calls of PCRE2, so it keeps them short.
    WORKER_STEPS = 100000,
};

// In a UTF-8 locale the pattern is compiled for each kind of text that turns up, since ASCII runs
// faster. A form is a set of these.
enum { FORM_ASCII = 1, FORM_GUARDED_ENDS = 2, FORM_COUNT = 4 };

struct perl {
    const struct regex_spec *spec;
    struct pcre_scratch *scratch;
    struct alphabet *alphabet;
    bool utf;
    bool sees_fragment_ends; // it may have \A, \G, \z or \Z
    struct pcre studied;     // never run; it tells of the groups and of how matches start
    struct pcre forms[FORM_COUNT];
    struct pcre *chosen[FORM_COUNT]; // what runs for each form
    bool has_verbs;
    struct pool pool;
    // Of the call under way:
    bool is_last_resort;
    const struct pcre *running;
    const struct search *search;
    struct span fragment;
};

static bool mentions(const struct perl *perl, const char *text) {
    return memmem(perl->spec->pattern.data, perl->spec->pattern.len, text, strlen(text)) != NULL;
}

static struct pcre_settings settings_for(const struct perl *perl, bool utf) {
    const struct regex_spec *spec = perl->spec;
    return (struct pcre_settings){
        .options = (spec->ignore_case ? PCRE2_CASELESS : 0) |
                   (spec->multiline ? PCRE2_MULTILINE : 0) | (spec->dot_all ? PCRE2_DOTALL : 0) |
                   (spec->free_spacing ? PCRE2_EXTENDED : 0) |
                   (utf ? PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C : PCRE2_NEVER_UTF),
        .nul_is_newline = spec->multiline && spec->nul_lines,
        .locale_tables = locale.encoding == ENCODING_BYTES,
    };
}

static struct slice text_for(struct perl *perl, bool utf) {
    struct buffer adapted = {0};
    perl_adapt(perl->spec, utf, &adapted);
    return pool_take(&perl->pool, &adapted);
}

static bool study(struct perl *perl, struct regex_error *error) {
    struct pcre_settings settings = settings_for(perl, perl->utf);
    settings.only_to_study = true;
    settings.nul_is_newline = false; // this is the pattern as it was written
    int code =
        pcre_build(&perl->studied, perl->scratch, perl->spec->pattern, settings, &error->offset);
    // Only now are the tables written out, so that a mistake has its place in the user's pattern.
    if (code == 0 && perl->spec->tables) {
        pcre_release(&perl->studied);
        code = pcre_build(&perl->studied, perl->scratch, text_for(perl, perl->utf), settings,
                          &(size_t){0});
    }
    if (code == 0)
        return true;
    struct buffer reason = {0};
    pcre_append_reason(&reason, code);
    buffer_printf(&error->message, _("%s at offset %zu of the regular expression"),
                  buffer_string(&reason), error->offset);
    buffer_free(&reason);
    return false;
}

struct perl *perl_new(const struct regex_spec *spec, struct pcre_scratch **scratch,
                      struct alphabet *alphabet, struct regex_error *error) {
    if (locale.encoding == ENCODING_OTHER) {
        buffer_append_string(
            &error->message,
            _("Perl-style regular expressions need a UTF-8 or single-byte locale"));
        return NULL;
    }
    struct perl *perl = xzalloc(sizeof *perl);
    perl->spec = spec;
    perl->scratch = *scratch = *scratch ? *scratch : xzalloc(sizeof **scratch);
    perl->alphabet = alphabet;
    // A pattern that is not valid text can only be meant as bytes.
    perl->utf = locale.encoding == ENCODING_UTF8 && chars_valid(spec->pattern);
    perl->sees_fragment_ends = mentions(perl, "\\A") || mentions(perl, "\\G") ||
                               mentions(perl, "\\z") || mentions(perl, "\\Z");
    perl->has_verbs = mentions(perl, "(*");
    if (study(perl, error))
        return perl;
    perl_free(perl);
    return NULL;
}

size_t perl_group_count(const struct perl *perl) {
    return perl->studied.group_count;
}

size_t perl_group_number(const struct perl *perl, const char *name) {
    int number = pcre2_substring_number_from_name(perl->studied.code, (PCRE2_SPTR)name);
    return number < 0 ? UNSET : (size_t)number;
}

struct prefilter perl_study_prefilter(struct perl *perl) {
    struct prefilter prefilter = {0};
    // \G and (*NOTEMPTY_ATSTART) refer to the place where PCRE2 is told to start, so no prefilter
    // may move that.
    if (mentions(perl, "\\G") || mentions(perl, "ATSTART"))
        return prefilter;
    struct byte_set *bytes = pool_alloc(&perl->pool, sizeof *bytes);
    if (pcre_starts_at_lines(&perl->studied) && !perl->has_verbs &&
        !settings_for(perl, false).nul_is_newline) {
        byte_set_add(bytes, '\n');
        prefilter.run_ends = bytes;
        prefilter.run_is_long = true;
    } else if (!mentions(perl, "upper:]") && !mentions(perl, "lower:]") &&
               pcre_first_bytes(&perl->studied, bytes)) {
        prefilter.bytes = bytes;
    }
    return prefilter;
}

// In a text with invalid bytes, PCRE2 is given one valid fragment at a time, and takes it for the
// whole text. Options keep ^ and $ from matching at a fragment's ends; this callout does that for
// \A, \G, \z and \Z.
static bool passes_fragment_end(const struct perl *perl, const pcre2_callout_block *block) {
    const struct slice item = slice_from(perl->running->text, block->pattern_position);
    if (slice_at(item, 0) != '\\' || block->next_item_length < 2)
        return false;
    return (item.data[1] == 'A' && perl->fragment.start > 0) ||
           (item.data[1] == 'G' && perl->fragment.start > perl->search->from) ||
           (one_of(item.data[1], "zZ") && perl->fragment.end < perl->search->subject->text.len);
}

// See write_table in perl-adapt.c. `numbers` is what follows PERL_KEY_CALLOUT.
static bool lacks_key(const struct perl *perl, const pcre2_callout_block *block,
                      const char *numbers) {
    char *end;
    const size_t offset = MIN(strtoul(numbers, &end, 10), perl->spec->pattern.len);
    const struct word_set *keys = spec_keys_at(perl->spec, perl->spec->pattern.data + offset);
    const struct slice rest =
        slice_from((struct slice){(const char *)block->subject, block->subject_length},
                   block->current_position);
    const size_t least = strtoul(end, &end, 10);
    return keys && word_set_shortest_from(keys, rest, least) > strtoul(end, NULL, 10);
}

// A result of 1 makes the match fail at this point.
static int answer_callout(pcre2_callout_block *block, void *context) {
    const char *string = (const char *)block->callout_string;
    if (string && strncmp(string, PERL_KEY_CALLOUT, strlen(PERL_KEY_CALLOUT)) == 0)
        return lacks_key(context, block, string + strlen(PERL_KEY_CALLOUT));
    return passes_fragment_end(context, block);
}

_Noreturn static void report(const struct perl *perl, const char *reason) {
    struct input_place place = diag_input_place();
    diag_fatal(_("cannot match /%s/ against line %ju of %s: %s"), perl->spec->pattern.data,
               place.line, place.name, reason);
}

_Noreturn static void report_error(const struct perl *perl, int error) {
    struct buffer reason = {0};
    abandon_if_speculating(); // before there is memory to lose
    pcre_append_reason(&reason, error);
    report(perl, buffer_string(&reason));
}

// As in ISO 8859-7, where both σ and ς have the capital Σ.
static bool locale_shares_a_capital(void) {
    for (int byte = 0; locale.encoding == ENCODING_BYTES && byte <= UCHAR_MAX; byte++)
        if (toupper(byte) != byte && tolower(toupper(byte)) != byte)
            return true;
    return false;
}

// A group that is opened by a name, such as (*plb:, is taken for one too.
static bool may_open_look_behind(struct slice rest) {
    return slice_starts(rest, "?<=") || slice_starts(rest, "?<!") || slice_starts(rest, "?<*") ||
           slice_starts(rest, "*");
}

// PCRE2's JIT and its interpreter disagree on some patterns, so one of them runs a pattern from the
// first line to the last. That is the JIT, which is quicker and right about (?R), except where only
// the interpreter agrees with Perl: on (ab|a|b){2,}+, on an assertion in a look-behind of varying
// length, as in (?<=ab?\b), and on case in such a locale.
static bool needs_interpreter(const struct perl *perl) {
    struct lexer lexer = lexer_new(perl->spec);
    enum token_kind previous = TOKEN_NOTHING;
    size_t look_behind = SIZE_MAX; // the depth of the one that is open
    bool counts_group = false;     // the last token is a count after a group, as in (a){2,}
    bool asserts = false;
    bool varies = false;
    bool ignores_case = false;
    for (struct token token; lexer_next(&lexer, &token);
         previous = token.kind == TOKEN_NOTHING ? previous : token.kind) {
        if (counts_group && slice_equal(token.text, slice_of("+")) && perl_group_count(perl) > 0)
            return true;
        if (token.kind != TOKEN_NOTHING)
            counts_group = previous == TOKEN_CLOSE && token.text.data[0] == '{';
        if (token.depth > look_behind) {
            asserts |= token.kind == TOKEN_ASSERTION || token.kind == TOKEN_OPEN;
            varies |=
                (token.kind == TOKEN_REPEAT && previous != TOKEN_OPEN) || token.kind == TOKEN_BAR;
        } else {
            look_behind = token.kind == TOKEN_OPEN && may_open_look_behind(lexer.rest) ? token.depth
                                                                                       : SIZE_MAX;
        }
        ignores_case |= token.options.ignore_case;
    }
    return (asserts && varies) || (ignores_case && locale_shares_a_capital());
}

// Null if PCRE2 refuses the pattern in this form, unless that ends the program.
static struct pcre *pcre_for(struct perl *perl, unsigned form) {
    if (perl->chosen[form])
        return perl->chosen[form];
    memory_check(); // a worker may have no room for more engines
    const bool utf = perl->utf && !(form & FORM_ASCII);
    struct pcre_settings settings = settings_for(perl, utf);
    settings.options |= form & FORM_GUARDED_ENDS ? PCRE2_AUTO_CALLOUT : 0;
    const struct slice text = text_for(perl, utf);
    struct pcre *pcre = &perl->forms[form];
    const int error = (form & FORM_ASCII) && scan_non_ascii(text) < text.len
                          ? PCRE2_ERROR_BADDATA
                          : pcre_build(pcre, perl->scratch, text, settings, &(size_t){0});
    if (error != 0 && (form & FORM_ASCII))
        return perl->chosen[form] = pcre_for(perl, form & ~(unsigned)FORM_ASCII);
    if (error != 0 && perl->is_last_resort)
        report_error(perl, error);
    if (error != 0)
        return NULL;
    if ((form & FORM_GUARDED_ENDS) || perl->spec->tables)
        pcre2_set_callout(pcre->context, answer_callout, perl);
    if (!tuning.nojit && !needs_interpreter(perl))
        pcre_accelerate(pcre);
    return perl->chosen[form] = pcre;
}

static size_t step_limit(const struct perl *perl) {
    const struct search *search = perl->search;
    const size_t len = search->subject->text.len;
    if (!perl->is_last_resort)
        return pcre_plain_steps(len - search->from, search->places);
    return (speculates_on_worker() ? WORKER_STEPS : BASE_STEPS) + STEPS_PER_BYTE * len;
}

static int run(const struct perl *perl, struct pcre *pcre, struct window window) {
    pcre_limit_steps(pcre, step_limit(perl));
    for (;;) {
        const int result = pcre_run(pcre, perl->search->subject->text, perl->fragment, window);
        if (result >= PCRE2_ERROR_NOMATCH || !perl->is_last_resort)
            return result;
        if (!pcre_grow_stack(pcre, result))
            report_error(perl, result);
    }
}

static enum verdict read_groups(const struct perl *perl, size_t count, struct span *groups) {
    const size_t *offsets = perl->scratch->offsets;
    const size_t base = perl->fragment.start;
    for (size_t i = 0; i <= perl_group_count(perl); i++)
        groups[i] = i < count && offsets[2 * i] != PCRE2_UNSET
                        ? (struct span){base + offsets[2 * i], base + offsets[2 * i + 1]}
                        : (struct span){UNSET, UNSET};
    if (groups->start <= groups->end && groups->start >= perl->search->from)
        return VERDICT_FOUND;
    if (perl->is_last_resort)
        report(perl, _("\\K was reached inside a look-around"));
    return VERDICT_EXHAUSTED;
}

enum verdict perl_search(struct perl *perl, const struct prefilter *prefilter,
                         struct search *search, bool is_last_resort) {
    count_use(PATH_PCRE2);
    const unsigned traits = perl->utf ? subject_traits(search->subject, perl->alphabet) : 0;
    perl->is_last_resort = is_last_resort;
    struct pcre *pcre = pcre_for(
        perl, (perl->utf && !(traits & TEXT_WIDE) ? FORM_ASCII : 0U) |
                  ((traits & TEXT_INVALID) && perl->sees_fragment_ends ? FORM_GUARDED_ENDS : 0U));
    if (!pcre)
        return VERDICT_EXHAUSTED;
    perl->search = search;
    perl->running = pcre;
    struct window_cursor cursor =
        window_cursor_new(prefilter, search->subject, traits, &perl->fragment);
    for (struct window window; window_cursor_next(&cursor, search, &window);
         search->start = window_cursor_skip(&cursor, window)) {
        // A verb such as (*SKIP) has a say in where the next attempt starts.
        if (perl->has_verbs)
            window.last = perl->fragment.end;
        const int result = run(perl, pcre, window);
        if (result != PCRE2_ERROR_NOMATCH)
            return result > 0 ? read_groups(perl, (size_t)result, search->groups)
                              : VERDICT_EXHAUSTED;
    }
    return verdict_after_windows(search);
}

void perl_free(struct perl *perl) {
    if (!perl)
        return;
    pcre_release(&perl->studied);
    for (size_t i = 0; i < FORM_COUNT; i++)
        pcre_release(&perl->forms[i]);
    pool_free(&perl->pool);
    free(perl);
}

void pcre_scratch_free(struct pcre_scratch *scratch) {
    if (scratch)
        pcre_scratch_release(scratch);
    free(scratch);
}
