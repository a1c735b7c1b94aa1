// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/syntax/charset.h"

#include <localeinfo.h>
#include <stdlib.h>
#include <wctype.h>

#include "match/syntax/bracket.h"
#include "match/syntax/perl-atom.h"
#include "match/syntax/regcomp.h"
#include "memory-use.h"
#include "minmax.h"
#include "xalloc.h"

struct known_set {
    struct charset set; // first, so that a set leads back to its entry
    struct regex_spec spec;
    bool is_plain;           // see `plainly_has`
    regex_t *compiled;       // null if it is invalid, or plain and not needed yet
    regex_t *case_sensitive; // if not null, this is asked about each case of a character instead
    struct perl_atom *perl;  // for a Perl-style atom, instead of those two
    bool filled;
    struct known_set *next;
};

static bool is_ascii_char(struct slice text) {
    return text.len == 1 && (unsigned char)text.data[0] < 0x80;
}

static bool range_within(const struct bracket_item *range, char low, char high) {
    return is_ascii_char(range->first) && is_ascii_char(range->last) &&
           low <= range->first.data[0] && range->first.data[0] <= range->last.data[0] &&
           range->last.data[0] <= high;
}

// 1 for a lower-case letter, 2 for a capital, and 0 for any other character.
static int case_of(struct slice character) {
    wint_t cases[CASE_VARIANTS];
    char_case_variants(char_code(character), cases);
    return cases[1] != cases[0] ? 1 : cases[2] != cases[0] ? 2 : 0;
}

// To ignore case, regex turns a range into capitals, so that A-z loses the signs between Z and a.
static bool has_mixed_range(const struct regex_spec *spec, struct slice text) {
    if (!spec->ignore_case || text.data[0] != '[')
        return false;
    struct bracket bracket = bracket_open(text);
    for (struct bracket_item item; bracket_next(&bracket, &item);)
        if (item.kind == ITEM_RANGE && !item.symbolic && !range_within(&item, '0', '9') &&
            (case_of(item.first) == 0 || case_of(item.first) != case_of(item.last)))
            return true;
    return false;
}

static regex_t *compile(struct regex_spec spec, bool ignore_case) {
    const char *reason;
    spec.ignore_case = ignore_case;
    return gnulib_compile(&(struct gnulib_source){.spec = &spec}, WANT_EXISTS, &reason);
}

static bool is_one_of(struct slice name, const char *names) {
    for (size_t len; *names; names += len + (names[len] == ' '))
        if (slice_equal(name, (struct slice){names, len = strcspn(names, " ")}))
            return true;
    return false;
}

// Most brackets are valid in every locale, and need not be compiled to find that out.
static bool is_plainly_valid(const struct bracket *bracket, const struct bracket_item *item) {
    if (item->symbolic || item->kind == ITEM_EQUIVALENCE)
        return false;
    if (item->kind == ITEM_CLASS)
        return is_one_of(
            item->first,
            "alnum alpha blank cntrl digit graph lower print punct space upper xdigit");
    if (item->kind == ITEM_CHAR)
        return item->first.data[0] != '-' || slice_at(bracket->text, bracket->at) == ']';
    return range_within(item, '0', '9') ||
           (!locale.collates && (range_within(item, 'a', 'z') || range_within(item, 'A', 'Z')));
}

static bool are_all_plainly_valid(struct slice text) {
    struct bracket bracket = bracket_open(text);
    for (struct bracket_item item; bracket_next(&bracket, &item);)
        if (!is_plainly_valid(&bracket, &item))
            return false;
    return true;
}

static bool is_plain(const struct regex_spec *spec, struct slice text) {
    return !spec->ignore_case && !spec->multiline && locale.encoding == ENCODING_UTF8 &&
           chars_valid(text) && (text.data[0] != '[' || are_all_plainly_valid(text));
}

static bool item_has(const struct bracket_item *item, wint_t code) {
    if (item->kind != ITEM_CLASS)
        return char_code(item->first) <= code &&
               code <= char_code(item->kind == ITEM_RANGE ? item->last : item->first);
    char name[sizeof "xdigit"] = {0};
    memcpy(name, item->first.data, item->first.len);
    return iswctype(code, wctype(name));
}

// Compiling an atom and asking regex about each character takes longer than editing a small file.
// A plain atom, such as \w or [éè[:space:]], means just what it says, so that is not needed.
static bool plainly_has(struct slice atom, wint_t code) {
    if (atom.data[0] == '.')
        return true;
    if (atom.data[0] == '\\')
        return (one_of(atom.data[1], "sS") ? iswspace(code) != 0 : iswalnum(code) || code == '_') ==
               one_of(atom.data[1], "sw");
    struct bracket bracket = bracket_open(atom);
    for (struct bracket_item item; bracket_next(&bracket, &item);)
        if (item_has(&item, code))
            return !bracket.negated;
    return bracket.negated;
}

static struct known_set *look_up(struct charsets *sets, const struct regex_spec *spec,
                                 struct slice text) {
    struct known_set **bucket = &sets->buckets[slice_hash(text) % CHARSET_BUCKETS];
    const enum dialect dialect = spec->dialect == DIALECT_PERL ? DIALECT_PERL : DIALECT_BASIC;
    for (struct known_set *known = *bucket; known; known = known->next)
        if (slice_equal(known->spec.pattern, text) && known->spec.dialect == dialect &&
            known->spec.ignore_case == spec->ignore_case &&
            known->spec.multiline == spec->multiline)
            return known;

    memory_check_uncounted();
    struct known_set *known = xzalloc(sizeof *known);
    known->spec = (struct regex_spec){.pattern = {xmemdup(text.data, text.len), text.len},
                                      .dialect = dialect,
                                      .ignore_case = spec->ignore_case,
                                      .multiline = spec->multiline};
    if (dialect == DIALECT_PERL)
        known->perl = perl_atom_new(&known->spec);
    else if (is_plain(spec, text))
        known->is_plain = true;
    else
        known->compiled = compile(known->spec, spec->ignore_case);
    if (known->compiled && has_mixed_range(spec, text))
        known->case_sensitive = compile(known->spec, false);
    known->next = *bucket;
    *bucket = known;
    return known;
}

// Which of the traits of collation can change whether a list has a character or a contraction.
static unsigned collation_of_item(const struct bracket_item *item) {
    if (item->kind != ITEM_RANGE || item->symbolic)
        return item->kind == ITEM_EQUIVALENCE || item->symbolic ? TEXT_CONTRACTED : 0;
    if (range_within(item, '0', '9'))
        return TEXT_ODD_DIGIT;
    return range_within(item, 'a', 'z') || range_within(item, 'A', 'Z') ? TEXT_LATIN_CONTRACTION
                                                                        : TEXT_CONTRACTED;
}

// Only for a locale that collates.
static unsigned collation_of_bracket(struct slice text) {
    struct bracket bracket = bracket_open(text);
    unsigned traits = 0;
    for (struct bracket_item item; bracket_next(&bracket, &item);)
        traits |= collation_of_item(&item);
    return traits |
           (bracket.negated && (traits || locale.encoding != ENCODING_BYTES) ? TEXT_CONTRACTED : 0);
}

unsigned charset_collation(struct slice atom) {
    if (!locale.collates)
        return 0;
    if (atom.data[0] == '[')
        return collation_of_bracket(atom);
    const bool is_negated = atom.data[0] == '\\' && one_of(atom.data[1], "WS");
    return is_negated && locale.encoding != ENCODING_BYTES ? TEXT_CONTRACTED : 0;
}

bool charset_has_all_other_scripts(struct slice atom) {
    if (atom.data[0] != '[')
        return slice_equal(atom, slice_of("\\S"));
    struct bracket bracket = bracket_open(atom);
    for (struct bracket_item item; bracket_next(&bracket, &item);)
        if ((collation_of_item(&item) & TEXT_OTHER_CONTRACTION) ||
            !(item.kind == ITEM_CLASS ? is_one_of(item.first, "blank digit space")
                                      : is_ascii_char(item.first)))
            return false;
    return bracket.negated;
}

struct bracket_facts charset_examine(struct charsets *sets, const struct regex_spec *spec,
                                     struct slice text) {
    struct bracket_facts facts = {.valid = are_all_plainly_valid(text),
                                  .looks_like_class = text.data[bracket_open(text).at] == ':' &&
                                                      text.data[text.len - 2] == ':'};
    if (!facts.valid) {
        const struct known_set *known = look_up(sets, spec, text);
        facts.valid = known->compiled != NULL;
        facts.has_mixed_range = known->case_sensitive != NULL;
    }
    return facts;
}

static size_t bytes_taken(regex_t *compiled, struct slice text) {
    const regoff_t taken = re_match(compiled, text.data, (regoff_t)text.len, 0, NULL);
    if (taken < -1)
        xalloc_die();
    return taken > 0 ? (size_t)taken : 0;
}

static bool takes(regex_t *compiled, wint_t code) {
    char bytes[MB_LEN_MAX];
    const size_t len = char_encode(code, bytes);
    return len > 0 && bytes_taken(compiled, (struct slice){bytes, len}) == len;
}

static bool is_member(struct known_set *known, wint_t code) {
    if (known->perl)
        return perl_atom_takes(known->perl, code);
    if (known->is_plain)
        return plainly_has(known->spec.pattern, code);
    if (!known->case_sensitive)
        return takes(known->compiled, code);
    // A character is in a list if one of its cases is.
    const bool negated = bracket_open(known->spec.pattern).negated;
    wint_t cases[CASE_VARIANTS];
    char_case_variants(code, cases);
    for (size_t i = 0; i < CASE_VARIANTS; i++)
        if (takes(known->case_sensitive, cases[i]) != negated)
            return !negated;
    return negated;
}

// The odd digits of [0-9] are left to `charset_irregular_length`.
static bool holds_only_ascii(const struct regex_spec *spec, const struct bracket_item *item) {
    if (item->symbolic || item->kind == ITEM_EQUIVALENCE)
        return false;
    if (item->kind == ITEM_CLASS)
        return slice_equal(item->first, slice_of("digit"));
    if (item->kind == ITEM_RANGE)
        return range_within(item, '0', '9') ||
               (!locale.collates && !spec->ignore_case && range_within(item, 0, 0x7f));
    return is_ascii_char(item->first) &&
           !(spec->ignore_case && ascii_is_letter(item->first.data[0]));
}

static enum wide_members wide_members_of_bracket(const struct regex_spec *spec) {
    struct bracket bracket = bracket_open(spec->pattern);
    for (struct bracket_item item; bracket_next(&bracket, &item);)
        if (!holds_only_ascii(spec, &item))
            return WIDE_SOME;
    return bracket.negated ? WIDE_ALL : WIDE_NONE;
}

size_t charset_all_cases(wint_t code, uint32_t cases[MOST_CASES]) {
    static_assert(MOST_CASES >= 1 + CASE_FOLDED_BUFSIZE, "room for gnulib's list");
    *cases = code;
    // It takes wchar_t or char32_t, depending on gnulib's age.
    return 1 + (size_t)case_folded_counterparts(code, (void *)(cases + 1));
}

// A letter has so few other cases that each can be asked about.
static enum wide_members wide_members_of_letter(struct known_set *known) {
    uint32_t cases[MOST_CASES];
    for (size_t i = charset_all_cases(char_code(known->spec.pattern), cases); i-- > 0;)
        if (cases[i] >= 0x80 && is_member(known, cases[i]))
            return WIDE_SOME;
    return WIDE_NONE;
}

// An atom that names only ASCII characters, such as [^a-z], takes either all wide characters or
// none. The exceptions are LONG_S and KELVIN_SIGN, where case is ignored.
static enum wide_members wide_members_of_perl_atom(struct known_set *known) {
    if (!perl_atom_names_only_ascii(known->spec.pattern))
        return WIDE_SOME;
    const bool takes_any = is_member(known, L'\u00e9');
    if (is_member(known, LONG_S) != takes_any || is_member(known, KELVIN_SIGN) != takes_any)
        return WIDE_SOME;
    return takes_any ? WIDE_ALL : WIDE_NONE;
}

static enum wide_members wide_members_of(struct known_set *known) {
    const char first = known->spec.pattern.data[0];
    if (locale.encoding == ENCODING_BYTES)
        return WIDE_NONE;
    if (known->perl)
        return wide_members_of_perl_atom(known);
    if (first == '[')
        return wide_members_of_bracket(&known->spec);
    if (one_of(first, ".\\") || locale.encoding != ENCODING_UTF8)
        return first == '.' ? WIDE_ALL : WIDE_SOME;
    return wide_members_of_letter(known);
}

struct charset *charset_of(struct charsets *sets, const struct regex_spec *spec,
                           struct slice atom) {
    struct known_set *known = look_up(sets, spec, atom);
    struct charset *set = &known->set;
    if (known->filled)
        return set;
    set->wide = wide_members_of(known);
    set->collation = known->perl ? 0 : charset_collation(atom);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        const bool is_whole = byte < 0x80 || locale.encoding == ENCODING_BYTES;
        if (is_whole && is_member(known, byte))
            byte_set_add(&set->narrow, (unsigned char)byte);
        set->narrow_bits[byte / 64] |= (uint64_t)set->narrow.has[byte] << byte % 64;
    }
    known->filled = true;
    return set;
}

struct charset *charset_of_words(struct charsets *sets, enum dialect dialect) {
    return charset_of(sets, &(struct regex_spec){.dialect = dialect}, slice_of("\\w"));
}

bool charset_ask(struct charset *set, uint32_t code) {
    const bool member = is_member((struct known_set *)set, code);
    if (!set->answers) {
        memory_claim(REMEMBERED_CODES);
        set->answers = xzalloc(REMEMBERED_CODES);
    }
    if (code < REMEMBERED_CODES)
        set->answers[code] = 1 + member;
    return member;
}

size_t charset_irregular_length(struct charset *set, struct slice text) {
    enum { LONGEST = 32 };
    struct known_set *known = (struct known_set *)set;
    if (!known->compiled && !(known->compiled = compile(known->spec, false)))
        xalloc_die(); // a plain atom is valid
    const size_t taken = bytes_taken(known->compiled, slice_range(text, 0, MIN(text.len, LONGEST)));
    return taken > 1 ? taken : 0;
}

void charsets_free(struct charsets *sets) {
    for (size_t i = 0; i < CHARSET_BUCKETS; i++) {
        for (struct known_set *known; (known = sets->buckets[i]) != NULL; free(known)) {
            sets->buckets[i] = known->next;
            perl_atom_free(known->perl);
            gnulib_free(known->compiled);
            gnulib_free(known->case_sensitive);
            free((void *)known->spec.pattern.data);
            memory_release(known->set.answers ? REMEMBERED_CODES : 0);
            free(known->set.answers);
        }
    }
    alphabet_free(&sets->alphabet);
}

// GNU oddity: at the edge of a word, regex reads an invalid byte as Latin-1.
bool invalid_byte_is_word(const struct charset *words, unsigned char byte) {
    return !((const struct known_set *)words)->perl && iswalnum(byte);
}

bool wide_word_is_beside(struct charset *words, struct slice text, size_t at, bool is_before) {
    const wint_t code =
        (is_before ? utf8_decode_last(slice_range(text, 0, at)) : utf8_decode(slice_from(text, at)))
            .code;
    return code == WEOF ? invalid_byte_is_word(words, (unsigned char)text.data[at - is_before])
                        : charset_has(words, code);
}
