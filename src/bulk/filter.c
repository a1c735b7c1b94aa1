#include <config.h>

#include "bulk/filter.h"

#include "exec/substitute.h"
#include "match/engines/chain.h"
#include "match/engines/literal.h"
#include "match/lines.h"

// Adds what is left of `lines` from `copied` on, unless that is all of them.
static struct slice finish(struct slice lines, const char *copied, struct buffer *out) {
    if (copied == lines.data && out->len == 0)
        return lines;
    buffer_append(out, slice_between(copied, lines.data + lines.len));
    return buffer_slice(out);
}

static inline bool rewrite_subject(struct rewrite *rewrite, struct subject *subject) {
    const struct span *groups =
        matcher_search(rewrite->matcher, subject, 0, rewrite->substitution->want);
    return groups && rewrite_matches(rewrite, subject, groups);
}

// Whether a line has at most one replacement, which needs no groups.
static bool replaces_first_only(const struct substitution *substitution,
                                const struct literal_search *literal) {
    const bool matches_once = literal && (literal->at_start || literal->at_end);
    return substitution->occurrence <= 1 && substitution->want == WANT_SPAN &&
           (!substitution->global || matches_once);
}

// Finishes the line in which a chain has stopped at `at`, and returns where the next one starts.
static size_t rewrite_rest_of_line(struct rewrite *rewrite, struct slice lines, size_t at,
                                   char delimiter) {
    const size_t start = scan_past_last(slice_range(lines, 0, at), delimiter);
    const size_t end = at + scan_byte(slice_from(lines, at), delimiter);
    struct subject line;
    subject_set(&line, slice_range(lines, start, end));
    const bool has_matched = rewrite->copied > line.text.data;
    const struct span *groups =
        matcher_search(rewrite->matcher, &line,
                       has_matched ? (size_t)(rewrite->copied - line.text.data) : 0, WANT_SPAN);
    if (groups)
        rewrite_matches(rewrite, &line, groups);
    return end + 1;
}

// Returns the lines that are left, once the chain has shown that it does not suit them.
static struct slice rewrite_by_chain(struct rewrite *rewrite, const struct chain *chain,
                                     struct slice lines, char delimiter) {
    enum { FEW_STOPS = 2, BYTES_PER_STOP = 512 };
    struct batch batch;
    batch.from = 0;
    for (size_t stops = 0;
         batch.from < lines.len && stops <= FEW_STOPS + batch.from / BYTES_PER_STOP;) {
        const bool sure = chain_search_all(chain, lines, &batch);
        rewrite_batch(rewrite, lines, &batch);
        if (!sure)
            batch.from = rewrite_rest_of_line(rewrite, lines, batch.from, delimiter);
        stops += !sure;
    }
    return slice_from(lines, batch.from);
}

static void rewrite_each_line(struct rewrite *rewrite, struct slice lines, char delimiter) {
    const struct substitution *substitution = rewrite->substitution;
    const struct chain *chain =
        substitution->global && substitution->occurrence <= 1 && substitution->want == WANT_SPAN
            ? matcher_chain(rewrite->matcher, lines)
            : NULL;
    if (chain)
        lines = rewrite_by_chain(rewrite, chain, lines, delimiter);
    for (struct line_cursor cursor = line_cursor_new(rewrite->matcher, lines, delimiter);
         line_cursor_next(&cursor);)
        rewrite_subject(rewrite, &cursor.line);
}

static struct slice substitute_all(struct rewrite *rewrite, struct slice lines, char delimiter) {
    const struct substitution *substitution = rewrite->substitution;
    struct matcher *matcher = rewrite->matcher;
    const struct literal_search *literal = matcher_literal_search(matcher);
    rewrite->copied = lines.data;
    if (replaces_first_only(substitution, literal)) {
        struct batch batch;
        for (batch.from = 0; batch.from < lines.len;) {
            search_lines(matcher, lines, delimiter, WANT_SPAN, &batch);
            rewrite_batch(rewrite, lines, &batch);
        }
    } else if (substitution->global && substitution->occurrence <= 1 && literal &&
               literal_ignores_lines(literal, delimiter)) {
        struct subject all;
        subject_set(&all, slice_range(lines, 0, lines.len - 1));
        rewrite_subject(rewrite, &all);
    } else {
        rewrite_each_line(rewrite, lines, delimiter);
    }
    return finish(lines, rewrite->copied, rewrite->out);
}

static struct slice keep_substituted(struct rewrite *rewrite, struct slice lines, char delimiter) {
    for (struct line_cursor cursor = line_cursor_new(rewrite->matcher, lines, delimiter);
         line_cursor_next(&cursor);) {
        rewrite->copied = cursor.line.text.data;
        if (rewrite_subject(rewrite, &cursor.line))
            buffer_append_padded(rewrite->out, slice_between(rewrite->copied, cursor.rest.data));
    }
    return buffer_slice(rewrite->out);
}

static struct slice select_lines(struct engine *engine, const struct command *command,
                                 struct slice lines, struct buffer *out) {
    struct matcher *matcher = regexes_matcher(&engine->regexes, command->first.regex);
    const bool keep_matching = (command->letter == 'p') != command->negated;
    size_t copied = 0;
    struct batch batch;
    for (batch.from = 0; batch.from < lines.len;) {
        search_lines(matcher, lines, engine->input.delimiter, WANT_EXISTS, &batch);
        engine->regexes.matched |= batch.count > 0;
        for (const struct span *line = batch.lines; line < batch.lines + batch.count; line++) {
            buffer_append_padded(out, keep_matching ? slice_range(lines, line->start, line->end + 1)
                                                    : slice_range(lines, copied, line->start));
            copied = line->end + 1;
        }
    }
    return keep_matching ? buffer_slice(out) : finish(lines, lines.data + copied, out);
}

struct slice filter_lines(struct engine *engine, struct step *step, struct slice lines,
                          struct buffer *out) {
    const struct command *command = step->command;
    const char delimiter = engine->input.delimiter;
    out->len = 0;
    if (command->letter == 'y') {
        transliterate(step_char_map(step), lines, out);
        return buffer_slice(out);
    }
    if (command->letter != 's')
        return select_lines(engine, command, lines, out);
    struct rewrite rewrite = {command->substitution,
                              command->substitution->regex,
                              regexes_matcher(&engine->regexes, command->substitution->regex),
                              &engine->cases,
                              out,
                              .count = &step->replacements};
    const uintmax_t before = step->replacements;
    lines = (command->substitution->print ? keep_substituted : substitute_all)(&rewrite, lines,
                                                                               delimiter);
    engine->regexes.matched |= step->replacements > before;
    return lines;
}

size_t filter_growth(const struct step *step) {
    if (step->letter != 's')
        return step->letter == 'y' ? UTF8_LONGEST : 1;
    size_t growth = 1;
    for (const struct part *part = step->command->substitution->parts; part; part = part->next)
        growth += part->text.len + 1;
    return growth;
}
