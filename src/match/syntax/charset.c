#include <config.h>

#include "match/syntax/charset.h"

#include <stdlib.h>

#include "match/engines/gnulib-regex.h"
#include "match/syntax/bracket.h"
#include "match/text/subject.h"
#include "xalloc.h"

struct known_set {
    struct charset set; // first, so that a set leads back to its entry
    struct regex_spec spec;
    struct reference reference;
    bool valid;
    bool filled;
    idx_t range_capacity;
    struct known_set *next;
};

enum { BUCKET_COUNT = 251 };

static struct known_set *buckets[BUCKET_COUNT];

static struct known_set *look_up(const struct regex_spec *spec, struct slice text) {
    struct known_set **bucket = &buckets[slice_hash(text) % BUCKET_COUNT];
    for (struct known_set *known = *bucket; known; known = known->next)
        if (slice_equal(known->spec.pattern, text) &&
            known->spec.ignore_case == spec->ignore_case &&
            known->spec.multiline == spec->multiline)
            return known;

    struct known_set *known = xzalloc(sizeof *known);
    known->spec = (struct regex_spec){.pattern = {xmemdup(text.data, text.len), text.len},
                                      .ignore_case = spec->ignore_case,
                                      .multiline = spec->multiline};
    known->reference = (struct reference){.spec = &known->spec};
    known->valid = reference_compile(&known->reference, WANT_EXISTS) == NULL;
    known->next = *bucket;
    *bucket = known;
    return known;
}

static bool is_ascii_char(struct slice text) {
    return text.len == 1 && (unsigned char)text.data[0] < 0x80;
}

static bool range_within(const struct bracket_item *range, char low, char high) {
    return is_ascii_char(range->first) && is_ascii_char(range->last) &&
           low <= range->first.data[0] && range->first.data[0] <= range->last.data[0] &&
           range->last.data[0] <= high;
}

static bool is_standard_class(struct slice name) {
    static const char *const names[] = {"alnum", "alpha", "blank", "cntrl", "digit", "graph",
                                        "lower", "print", "punct", "space", "upper", "xdigit"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (slice_equal(name, slice_of(names[i])))
            return true;
    return false;
}

// Most brackets are valid in every locale, and need not be compiled to find that out.
static bool is_plainly_valid(const struct bracket *bracket, const struct bracket_item *item) {
    if (item->symbolic || item->kind == ITEM_EQUIVALENCE)
        return false;
    if (item->kind == ITEM_CLASS)
        return is_standard_class(item->first);
    if (item->kind == ITEM_CHAR)
        return item->first.data[0] != '-' || slice_at(bracket->text, bracket->at) == ']';
    return range_within(item, '0', '9') ||
           (!locale.collates && (range_within(item, 'a', 'z') || range_within(item, 'A', 'Z')));
}

struct bracket_facts charset_examine(const struct regex_spec *spec, struct slice text) {
    struct bracket bracket = bracket_open(text);
    // [:space:] is valid, but the sieve reports it as a slip for [[:space:]].
    struct bracket_facts facts = {
        .valid = true, .quirky = text.data[bracket.at] == ':' && text.data[text.len - 2] == ':'};
    for (struct bracket_item item; bracket_next(&bracket, &item);) {
        facts.valid &= is_plainly_valid(&bracket, &item);
        facts.quirky |= item.symbolic || item.kind == ITEM_EQUIVALENCE;
        if (item.kind == ITEM_RANGE && locale.collates)
            facts.has_digit_range |= range_within(&item, '0', '9');
    }
    facts.valid = facts.valid || look_up(spec, text)->valid;
    return facts;
}

bool atom_is_literal(const struct regex_spec *spec, const struct node *atom) {
    return atom->kind == NODE_CHAR &&
           (!spec->ignore_case ||
            (is_ascii_char(atom->text) && !ascii_is_letter(atom->text.data[0])));
}

static bool holds_only_ascii(const struct regex_spec *spec, const struct bracket_item *item) {
    if (item->kind == ITEM_CLASS)
        return slice_equal(item->first, slice_of("digit"));
    if (item->kind == ITEM_RANGE)
        return !locale.collates && !spec->ignore_case && range_within(item, 0, 0x7f);
    return is_ascii_char(item->first) &&
           !(spec->ignore_case && ascii_is_letter(item->first.data[0]));
}

static void describe_wide_members(struct known_set *known) {
    const struct slice text = known->spec.pattern;
    struct charset *set = &known->set;
    if (text.data[0] != '[') {
        set->wide = text.data[0] == '.' ? WIDE_ALL : WIDE_SOME;
        set->takes_clusters = slice_starts(text, "\\W") || slice_starts(text, "\\S");
    } else {
        struct bracket bracket = bracket_open(text);
        set->wide = bracket.negated ? WIDE_ALL : WIDE_NONE;
        set->takes_clusters = bracket.negated;
        for (struct bracket_item item; bracket_next(&bracket, &item);) {
            if (!holds_only_ascii(&known->spec, &item))
                set->wide = WIDE_SOME;
            set->takes_clusters |= item.kind == ITEM_RANGE;
        }
    }
    set->takes_clusters &= locale.collates;
}

static struct charset *fill(struct known_set *known) {
    if (known->filled)
        return &known->set;
    const int narrow_count = locale.encoding == ENCODING_BYTES ? 0x100 : 0x80;
    for (int code = 0; code < narrow_count; code++) {
        char byte = (char)code;
        if (reference_matches_all(&known->reference, (struct slice){&byte, 1}))
            byte_set_add(&known->set.narrow, (unsigned char)code);
    }
    if (locale.encoding != ENCODING_BYTES)
        describe_wide_members(known);
    known->filled = true;
    return &known->set;
}

struct charset *charset_of(const struct regex_spec *spec, const struct node *atom) {
    return fill(look_up(spec, atom->text));
}

struct charset *charset_of_words(void) {
    return fill(look_up(&(struct regex_spec){0}, slice_of("\\w")));
}

static bool is_member(const struct known_set *known, uint32_t code) {
    char bytes[UTF8_LONGEST];
    return reference_matches_all(&known->reference,
                                 (struct slice){bytes, utf8_encode(code, bytes)});
}

bool charset_ask(struct charset *set, uint32_t code) {
    const bool member = is_member((struct known_set *)set, code);
    if (!set->answers)
        set->answers = xcalloc(UINT16_MAX + 1, sizeof *set->answers);
    if (code <= UINT16_MAX)
        set->answers[code] = 1 + member;
    return member;
}

static void add_member(struct known_set *known, uint32_t code) {
    struct charset *set = &known->set;
    if (set->range_count > 0 && set->ranges[set->range_count - 1].last + 1 == code) {
        set->ranges[set->range_count - 1].last = code;
        return;
    }
    if (set->range_count == (size_t)known->range_capacity)
        set->ranges = xpalloc(set->ranges, &known->range_capacity, 1, -1, sizeof *set->ranges);
    set->ranges[set->range_count++] = (struct code_range){code, code};
}

static int compare_ranges(const void *a, const void *b) {
    return (int)((const struct code_range *)a)->first - (int)((const struct code_range *)b)->first;
}

static void merge_ranges(struct charset *set) {
    qsort(set->ranges, set->range_count, sizeof *set->ranges, compare_ranges);
    size_t kept = 1;
    for (size_t i = 1; i < set->range_count; i++) {
        if (set->ranges[kept - 1].last + 1 == set->ranges[i].first)
            set->ranges[kept - 1].last = set->ranges[i].last;
        else
            set->ranges[kept++] = set->ranges[i];
    }
    set->range_count = kept;
}

void charset_learn(struct charset *set) {
    struct known_set *known = (struct known_set *)set;
    if (set->wide != WIDE_SOME || set->pages_learnt == alphabet_size())
        return;
    for (; set->pages_learnt < alphabet_size(); set->pages_learnt++) {
        uint32_t first = alphabet_page(set->pages_learnt);
        for (uint32_t code = first; code < first + PAGE_CODES; code++)
            if (is_member(known, code))
                add_member(known, code);
    }
    if (set->range_count > 1)
        merge_ranges(set);
}

bool locale_clusters_ascii(void) {
    static enum verdict known = VERDICT_UNSURE;
    if (known == VERDICT_UNSURE) {
        // Look for a pair of letters that passes for a single character.
        struct buffer pairs = {0};
        for (int pair = 0; pair < 26 * 26; pair++)
            buffer_append(
                &pairs,
                (struct slice){(char[]){(char)('a' + pair / 26), (char)('a' + pair % 26), '#'}, 3});
        struct known_set *probe = look_up(&(struct regex_spec){0}, slice_of("#[^#]#"));
        bool found =
            reference_search(&probe->reference, buffer_slice(&pairs), 0, WANT_EXISTS, NULL);
        known = found ? VERDICT_FOUND : VERDICT_NONE;
        buffer_free(&pairs);
    }
    return known == VERDICT_FOUND;
}

struct char_mask mask_of_atom(const struct regex_spec *spec, const struct node *atom) {
    struct char_mask mask = {0};
    bool wide = atom->text.len > 1;
    if (atom_is_literal(spec, atom)) {
        unsigned char byte = (unsigned char)atom->text.data[0];
        mask.words[byte / 64] = UINT64_C(1) << byte % 64;
    } else {
        const struct charset *set = charset_of(spec, atom);
        for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
            mask.words[byte / 64] |= (uint64_t)set->narrow.has[byte] << byte % 64;
        wide = set->wide != WIDE_NONE;
    }
    if (wide)
        mask.words[2] = mask.words[3] = UINT64_MAX;
    return mask;
}
