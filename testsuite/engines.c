// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A property test: whichever engines the planner picks give the answers of the plain mode,
// which asks gnulib wherever that can be trusted. Unlike test_oracle.py, this covers every locale.
// Usage: engines FIRST_SEED COUNT, in the locale to be tested.
#include <config.h>

#include <stdio.h>
#include <stdlib.h>

#include "match/matcher.h"
#include "match/search.h"
#include "random.h"
#include "scan.h"
#include "tuning.h"

enum { SUBJECTS_PER_PATTERN = 12, MOST_REPORTS = 10 };

// Among them a NUL, invalid bytes, letters whose other case is ASCII, a digit of another script,
// and a mark that collates with the letter before it.
static void add_character(struct buffer *out, size_t rarity) {
    static const char *const common[] = {"a", "a", "a", "b", "b", "c", " ", "\n", "A", "1", ","};
    static const char *const utf8[] = {"é",  "É",  "ж", "日", "ſ", "ı",         "½", "l·",
                                       "ch", "aA", "s", "I",  "i", "и\xcc\x86", "😀"};
    static const char *const other[] = {"\xe9",     "\xc9", "\xbd", "\x83\x61",
                                        "\xa4\xa2", "\xc3", "_"};
    if (!one_in(rarity))
        buffer_append_string(out, PICK(common));
    else if (one_in(20))
        buffer_push(out, '\0');
    else
        buffer_append_string(out, locale.encoding == ENCODING_UTF8 && !one_in(12) ? PICK(utf8)
                                                                                  : PICK(other));
}

struct writer {
    struct buffer *out;
    bool extended;
    // gnulib can hang or crash on a back-reference among repeated groups.
    bool may_refer;
    bool repeats_group;
};

static void add_operator(const struct writer *writer, const char *text) {
    for (; *text; text++) {
        if (!writer->extended && one_of(*text, "(){}|+?"))
            buffer_push(writer->out, '\\');
        buffer_push(writer->out, *text);
    }
}

static void add_choice(struct writer *writer, unsigned depth);

static void add_piece(struct writer *writer, unsigned depth) {
    static const char *const anchors[] = {"^",   "$",   "^",   "$",   "\\b",
                                          "\\<", "\\>", "\\B", "\\`", "\\'"};
    static const char *const sets[] = {".",     ".",      "[ab]",   "[^a]",        "[^ ,]",
                                       "\\w",   "\\W",    "\\s",    "\\S",         "[a-z]",
                                       "[0-9]", "[^0-9]", "[^b-z]", "[[:upper:]]", "[[:digit:] ]"};
    static const char *const repeats[] = {"*", "*",   "*",     "+",    "+",
                                          "?", "{2}", "{1,2}", "{2,}", "{0,3}"};
    const bool repeated = one_in(3);
    if (one_in(9)) {
        buffer_append_string(writer->out, PICK(anchors));
        return;
    }
    if (depth < 3 && one_in(4 + 2 * depth)) {
        add_operator(writer, "(");
        add_choice(writer, depth + 1);
        add_operator(writer, ")");
        writer->may_refer |= depth == 0;
        writer->repeats_group |= repeated;
    } else if (depth == 0 && writer->may_refer && !writer->repeats_group && one_in(3)) {
        writer->may_refer = false;
        buffer_append_string(writer->out, "\\1");
    } else if (one_in(3)) {
        buffer_append_string(writer->out, PICK(sets));
    } else {
        add_character(writer->out, 12);
    }
    if (repeated)
        add_operator(writer, PICK(repeats));
}

static void add_choice(struct writer *writer, unsigned depth) {
    for (bool more = true; more;) {
        for (size_t count = one_in(25) ? 0 : 1 + below(depth == 0 ? 5 : 3); count > 0; count--)
            add_piece(writer, depth);
        more = one_in(depth == 0 ? 7 : 3);
        if (more)
            add_operator(writer, "|");
    }
}

static void show(const char *label, struct slice text) {
    printf(" %s '", label);
    for (size_t i = 0; i < text.len; i++)
        printf(ascii_is_printable(text.data[i]) ? "%c" : "\\x%02x", slice_at(text, i));
    putchar('\'');
}

// Only as much as is wanted.
static void describe(struct buffer *out, const struct pattern *pattern, const struct span *groups,
                     enum want want) {
    out->len = 0;
    buffer_append_string(out, groups ? "match" : "none");
    size_t count = want == WANT_GROUPS ? pattern->group_count + 1 : want == WANT_SPAN;
    for (size_t i = 0; groups && i < count; i++) {
        if (i > 0 && groups[i].start == groups[i].end)
            buffer_append_string(out, " empty"); // or unset, which a script cannot tell apart
        else
            buffer_printf(out, " %zu-%zu", groups[i].start, groups[i].end);
    }
}

static struct match_cache caches[2];
static struct tuning given; // in the environment; each trial adds some switches

struct trial {
    const struct pattern *pattern;
    struct matcher *reference;
    struct matcher *planned;
    struct tuning tuning;
    struct buffer answers[2];
};

static bool agree(struct trial *trial, struct subject *subject, size_t from, enum want want) {
    struct subject fresh;
    subject_set(&fresh, subject->text);
    tuning = (struct tuning){.plain = true};
    const struct span *groups = matcher_search(trial->reference, &fresh, from, want);
    describe(&trial->answers[0], trial->pattern, groups, want);
    tuning = trial->tuning;
    // These two speak of whole lines.
    const bool passed_over =
        groups && from == 0 &&
        ((subject->text.len > 0 &&
          matcher_first_candidate(trial->planned, subject->text) == subject->text.len) ||
         !search_may_match(trial->planned, subject));
    groups = passed_over ? NULL : matcher_search(trial->planned, subject, from, want);
    describe(&trial->answers[1], trial->pattern, groups, want);
    if (slice_equal(buffer_slice(&trial->answers[0]), buffer_slice(&trial->answers[1])))
        return true;

    const struct regex_spec *spec = &trial->pattern->spec;
    struct buffer engine = {0};
    matcher_describe(trial->planned, &engine);
    show(spec->dialect == DIALECT_BASIC ? "BRE" : "ERE", spec->pattern);
    printf("%s%s", spec->ignore_case ? "I" : "", spec->multiline ? "M" : "");
    show("on", subject->text);
    printf(" from %zu: expected %s, got %s (%s)", from, buffer_string(&trial->answers[0]),
           buffer_string(&trial->answers[1]), buffer_string(&engine));
    buffer_free(&engine);
    return false;
}

// The subject is searched, changed near its end, and searched again, as in a script's loop.
static bool agree_on_subject(struct trial *trial, struct buffer *text) {
    const size_t rarity = one_in(2) ? 6 : 1000;
    struct subject subject;
    text->len = 0;
    subject_set(&subject, buffer_slice(text));
    for (size_t round = 0; round < 2; round++) {
        const size_t kept = text->len -= below(text->len / 3 + 1);
        for (size_t count = below(one_in(50) ? 40 : 8); count > 0; count--)
            add_character(text, rarity);
        subject_edited(&subject, buffer_slice(text), kept);
        size_t from = 0;
        for (size_t steps = below(5); steps > 0 && from < text->len; steps--)
            from += char_at(subject.text, from).len;
        if (!agree(trial, &subject, 0, (enum want)below(3)) ||
            !agree(trial, &subject, from, WANT_GROUPS))
            return false;
    }
    return true;
}

// gnulib may take exponential time over these, hang or crash, and it alone can read some texts.
static bool is_beyond_gnulib(const struct regex_spec *spec) {
    struct pool pool = {0};
    const struct tree tree = tree_parse(spec, &caches[0].sets, &pool);
    pool_free(&pool);
    const bool has_hazards = tree.has_empty_loop || (tree.has_looped_anchor && tree.expansion > 8);
    return has_hazards && (tree.gnulib_only || locale.encoding == ENCODING_OTHER);
}

static bool try_seed(uint64_t seed, size_t *valid_count) {
    start_from(seed);
    struct buffer pattern = {0};
    struct writer writer = {&pattern, .extended = one_in(2)};
    add_choice(&writer, 0);
    const struct regex_spec spec = {
        buffer_slice(&pattern), .dialect = writer.extended ? DIALECT_EXTENDED : DIALECT_BASIC,
        .ignore_case = one_in(6), .multiline = one_in(6), .substitutes = one_in(2)};
    if (is_beyond_gnulib(&spec)) {
        buffer_free(&pattern);
        return true;
    }
    struct trial trial = {.tuning = given};
    trial.tuning.eager |= !one_in(4);
    trial.tuning.nojit |= one_in(8);
    trial.tuning.hard |= one_in(4);
    struct regex_error errors[2];
    struct pattern *patterns[2];
    for (size_t i = 0; i < 2; i++) {
        tuning = i == 0 ? (struct tuning){.plain = true} : trial.tuning;
        trial.pattern = patterns[i] = pattern_compile(&spec, &caches[i], &errors[i]);
    }
    if (patterns[0] && patterns[1]) {
        trial.reference = matcher_new(patterns[0], &caches[0]);
        trial.planned = matcher_new(patterns[1], &caches[1]);
    }

    bool passed = !patterns[0] == !patterns[1];
    if (!passed)
        show("validity of", spec.pattern);
    struct buffer text = {0};
    for (size_t i = 0; passed && trial.planned && i < SUBJECTS_PER_PATTERN; i++)
        passed = agree_on_subject(&trial, &text);
    if (!passed)
        printf(", seed %ju\n", (uintmax_t)seed);
    *valid_count += trial.planned != NULL;

    matcher_free(trial.reference);
    matcher_free(trial.planned);
    for (size_t i = 0; i < 2; i++) {
        pattern_free(patterns[i]);
        buffer_free(&errors[i].message);
        buffer_free(&trial.answers[i]);
    }
    buffer_free(&text);
    buffer_free(&pattern);
    return passed;
}

int main(int argc, char **argv) {
    if (argc != 3)
        return EXIT_FAILURE;
    chars_use_locale();
    tuning_set(getenv("FRESHET_TUNING"));
    given = tuning;
    const uint64_t first = strtoull(argv[1], NULL, 10);
    const uint64_t count = strtoull(argv[2], NULL, 10);
    size_t failures = 0;
    size_t valid_count = 0;
    for (uint64_t seed = first; seed < first + count && failures < MOST_REPORTS; seed++)
        failures += !try_seed(seed, &valid_count);
    printf("%zu valid patterns, %zu disagreements\n", valid_count, failures);
    return failures == 0 && valid_count > count / 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
