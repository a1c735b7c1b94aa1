// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/filter.h"

#include "exec/substitute.h"
#include "match/chained.h"
#include "match/engines/literal.h"
#include "match/lines.h"
#include "tuning.h"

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

static void rewrite_lines(struct rewrite *rewrite, struct slice lines) {
    const char delimiter = rewrite->delimiter;
    const struct substitution *substitution = rewrite->substitution;
    struct matcher *matcher = rewrite->matcher;
    const struct literal_search *literal = matcher_literal_search(matcher);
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
        for (struct line_cursor cursor = line_cursor_new(matcher, lines, delimiter);
             line_cursor_next(&cursor);)
            rewrite_subject(rewrite, &cursor.line);
    }
}

static struct slice substitute_all(struct rewrite *rewrite, struct slice lines) {
    rewrite->copied = lines.data;
    for (struct slice rest = lines; rest.len > 0;) {
        const struct span left = rewrite_by_chain(rewrite, rest);
        if (left.start < left.end)
            rewrite_lines(rewrite, slice_range(rest, left.start, left.end));
        rest = slice_from(rest, left.end);
    }
    return finish(lines, rewrite->copied, rewrite->out);
}

static struct slice keep_substituted(struct rewrite *rewrite, struct slice lines) {
    for (struct line_cursor cursor = line_cursor_new(rewrite->matcher, lines, rewrite->delimiter);
         line_cursor_next(&cursor);) {
        rewrite->copied = cursor.line.text.data;
        if (rewrite_subject(rewrite, &cursor.line))
            buffer_append_padded(rewrite->out, slice_between(rewrite->copied, cursor.rest.data));
    }
    return buffer_slice(rewrite->out);
}

// For /regex/s and /regex/!s.
static struct slice substitute_selected(struct engine *engine, const struct command *command,
                                        struct rewrite *rewrite, struct slice lines) {
    struct matcher *matcher = regexes_matcher(&engine->regexes, command->first.regex);
    struct batch batch;
    size_t gap = 0; // where the lines without a match start
    rewrite->copied = lines.data;
    for (batch.from = 0; batch.from < lines.len;) {
        search_lines(matcher, lines, rewrite->delimiter, WANT_EXISTS, &batch);
        engine->regexes.matched |= batch.count > 0;
        for (const struct span *line = batch.lines; line < batch.lines + batch.count; line++) {
            struct subject subject;
            subject_set(&subject, slice_range(lines, line->start, line->end));
            if (!command->negated)
                rewrite_subject(rewrite, &subject);
            else if (gap < line->start)
                rewrite_lines(rewrite, slice_range(lines, gap, line->start));
            gap = line->end + 1;
        }
    }
    if (command->negated && gap < lines.len)
        rewrite_lines(rewrite, slice_from(lines, gap));
    return finish(lines, rewrite->copied, rewrite->out);
}

// Lines being kept, dropped or given text. What lies before `copied` has been dealt with.
struct selection {
    enum { KEEP_ONLY, REPLACE, INSERT, APPEND } action; // for a line that matches
    struct slice text;                                  // padded; empty to drop a line
    struct buffer *out;
    const char *copied;
    bool matched;
};

static struct selection selection_for(const struct command *command, struct slice lines,
                                      struct buffer *out) {
    const bool has_text = one_of(command->letter, "aic");
    const bool keeps = !has_text && (command->letter == 'p') != command->negated;
    return (struct selection){keeps                    ? KEEP_ONLY
                              : command->letter == 'a' ? APPEND
                              : command->letter == 'i' ? INSERT
                                                       : REPLACE,
                              has_text ? command->text : slice_range(lines, 0, 0), out,
                              .copied = lines.data};
}

static void select_batch(struct selection *selection, struct slice lines,
                         const struct batch *batch) {
    selection->matched |= batch->count > 0;
    for (const struct span *line = batch->lines; line < batch->lines + batch->count; line++) {
        const char *start = lines.data + line->start;
        const char *end = lines.data + line->end + 1;
        buffer_append_padded(
            selection->out,
            selection->action == KEEP_ONLY
                ? slice_between(start, end)
                : slice_between(selection->copied, selection->action == APPEND ? end : start));
        if (selection->text.len > 0)
            buffer_append_padded(selection->out, selection->text);
        selection->copied = selection->action == INSERT ? start : end;
    }
}

// Returns the lines that are left to the other engines for now.
static struct span select_by_chain(struct selection *selection, struct matcher *matcher,
                                   struct slice lines, char delimiter) {
    struct chain_search search;
    if (!chained_begin(matcher, lines, WANT_EXISTS, false, &search))
        return (struct span){0, lines.len};
    for (struct batch batch; chain_search_next(&search, &batch);) {
        for (size_t i = 0; i < batch.count; i++) {
            const size_t at = batch.matches[i].start;
            batch.lines[i] = (struct span){
                search.chain->at_start ? at : scan_past_last(slice_range(lines, 0, at), delimiter),
                at + scan_byte(slice_from(lines, at), delimiter)};
        }
        select_batch(selection, lines, &batch);
    }
    return (struct span){chain_search_first_unmatched(&search),
                         chained_end(matcher, lines, &search)};
}

static struct slice select_lines(struct engine *engine, const struct command *command,
                                 struct slice lines, struct buffer *out) {
    struct matcher *matcher = regexes_matcher(&engine->regexes, command->first.regex);
    const char delimiter = engine->input.delimiter;
    struct selection selection = selection_for(command, lines, out);
    for (struct slice rest = lines; rest.len > 0;) {
        const struct span left = select_by_chain(&selection, matcher, rest, delimiter);
        struct batch batch;
        for (batch.from = left.start; batch.from < left.end;) {
            search_lines(matcher, slice_range(rest, 0, left.end), delimiter, WANT_EXISTS, &batch);
            select_batch(&selection, rest, &batch);
        }
        rest = slice_from(rest, left.end);
    }
    engine->regexes.matched |= selection.matched;
    return selection.action == KEEP_ONLY ? buffer_slice(out) : finish(lines, selection.copied, out);
}

struct slice filter_lines(struct engine *engine, struct step *step, struct slice lines,
                          struct buffer *out) {
    const struct command *command = step->command;
    count_use(PATH_FILTER);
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
                              &step->replacements,
                              .delimiter = engine->input.delimiter};
    const uintmax_t before = step->replacements;
    lines = command->substitution->print ? keep_substituted(&rewrite, lines)
            : command_selects_by_regex(command)
                ? substitute_selected(engine, command, &rewrite, lines)
                : substitute_all(&rewrite, lines);
    engine->regexes.matched |= step->replacements > before;
    return lines;
}

size_t filter_growth(const struct step *step) {
    if (one_of(step->letter, "aic"))
        return step->command->text.len + 1;
    if (step->letter != 's')
        return step->letter == 'y' ? UTF8_LONGEST : 1;
    size_t growth = 1;
    for (const struct part *part = step->command->substitution->parts; part; part = part->next)
        growth += part->text.len + 1;
    return growth;
}
