// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/filter.h"

#include <assert.h>

#include "exec/substitute.h"
#include "match/matches.h"
#include "tuning.h"

// Adds what is left of `lines` from `copied` on, unless that is all of them.
static struct slice finish(struct slice lines, const char *copied, struct buffer *out) {
    if (copied == lines.data && out->len == 0)
        return lines;
    buffer_append(out, slice_between(copied, lines.data + lines.len));
    return buffer_slice(out);
}

static void find_selected(struct matches *matches, struct executor *executor,
                          const struct command *command, struct slice lines) {
    matches_in_lines(matches, regexes_matcher(&executor->regexes, command->first.regex),
                     (struct match_query){.want = WANT_EXISTS}, lines);
}

static struct slice substitute_all(struct rewrite *rewrite, struct slice lines) {
    rewrite_lines(rewrite, lines);
    return finish(lines, rewrite->copied, rewrite->out);
}

// For s with the p flag, under -n.
static struct slice keep_substituted(struct rewrite *rewrite, struct slice lines) {
    const char delimiter = rewrite->delimiter;
    size_t end = 0; // of the latest line that has had a match
    struct matches matches;
    matches_in_lines(&matches, rewrite->matcher, query_of(rewrite->substitution), lines);
    for (struct batch batch; matches_next(&matches, &batch);) {
        for (size_t i = 0; i < batch.count; i++) {
            const struct span *match = batch.spans + i * batch.stride;
            if (match->start >= end) {
                const struct slice between = slice_range(lines, end, match->start);
                buffer_append_padded(rewrite->out, slice_between(rewrite->copied, between.data));
                rewrite->copied = between.data + scan_past_last(between, delimiter);
                end = match->end + scan_byte(slice_from(lines, match->end), delimiter) + 1;
            }
            rewrite_match(rewrite, lines, match);
        }
    }
    buffer_append_padded(rewrite->out, slice_between(rewrite->copied, lines.data + end));
    return buffer_slice(rewrite->out);
}

static void rewrite_if_any(struct rewrite *rewrite, struct slice lines, size_t start, size_t end) {
    if (start < end)
        rewrite_lines(rewrite, slice_range(lines, start, end));
}

// For /regex/s and /regex/!s. Neighbouring lines are edited together.
static struct slice substitute_selected(struct executor *executor, struct step *step,
                                        struct rewrite *rewrite, struct slice lines) {
    const struct command *command = step->command;
    struct span run = {0, 0}; // the latest lines in a row that match
    struct matches matches;
    find_selected(&matches, executor, command, lines);
    for (struct batch batch; matches_next(&matches, &batch);) {
        executor->regexes.matched = true;
        step->matched = FIRST_ADDRESS;
        for (const struct span *line = batch.spans; line < batch.spans + batch.count; line++) {
            if (line->start > run.end) {
                rewrite_if_any(rewrite, lines, command->negated ? run.end : run.start,
                               command->negated ? line->start : run.end);
                run.start = line->start;
            }
            run.end = line->end + 1;
        }
    }
    rewrite_if_any(rewrite, lines, command->negated ? run.end : run.start,
                   command->negated ? lines.len : run.end);
    return finish(lines, rewrite->copied, rewrite->out);
}

// Lines being kept, dropped or given text. What lies before `copied` has been dealt with.
struct selection {
    enum { KEEP_ONLY, REPLACE, INSERT, APPEND } action; // for a line that matches
    struct slice text;                                  // padded; empty to drop a line
    struct buffer *out;
    const char *copied;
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
    for (const struct span *line = batch->spans; line < batch->spans + batch->count; line++) {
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

static struct slice select_lines(struct executor *executor, struct step *step, struct slice lines,
                                 struct buffer *out) {
    struct selection selection = selection_for(step->command, lines, out);
    struct matches matches;
    find_selected(&matches, executor, step->command, lines);
    for (struct batch batch; matches_next(&matches, &batch);) {
        executor->regexes.matched = true;
        step->matched = FIRST_ADDRESS;
        select_batch(&selection, lines, &batch);
    }
    return selection.action == KEEP_ONLY ? buffer_slice(out) : finish(lines, selection.copied, out);
}

struct slice filter_lines(struct executor *executor, struct step *step, struct slice lines,
                          struct buffer *out) {
    assert(lines.len > 0 && lines.data[lines.len - 1] == executor->input.delimiter);
    const struct command *command = step->command;
    count_use(PATH_FILTER);
    out->len = 0;
    if (command->letter == 'y') {
        char_map_append(step_char_map(step), lines, out);
        return buffer_slice(out);
    }
    if (command->letter != 's')
        return select_lines(executor, step, lines, out);
    struct rewrite rewrite = {command->substitution,
                              command->substitution->regex,
                              regexes_matcher(&executor->regexes, command->substitution->regex),
                              &executor->cases,
                              out,
                              &step->replacements,
                              executor->input.delimiter,
                              .copied = lines.data};
    // These may match and yet replace nothing.
    if (!executor->regexes.matched &&
        (command->substitution->occurrence > 1 || command->substitution->looks_up) &&
        (!command->first.regex || command->negated))
        executor->regexes.matched = matches_some_line(rewrite.matcher, lines);
    const uintmax_t before = step->replacements;
    lines = command->substitution->print ? keep_substituted(&rewrite, lines)
            : command_selects_by_regex(command)
                ? substitute_selected(executor, step, &rewrite, lines)
                : substitute_all(&rewrite, lines);
    executor->regexes.matched |= step->replacements > before;
    return lines;
}

size_t filter_growth(const struct step *step) {
    if (one_of(step->letter, "aic"))
        return step->command->text.len + 1;
    if (step->letter != 's')
        return step->letter == 'y' ? UTF8_LONGEST : 1;
    size_t growth = 1;
    for (const struct part *part = step->command->substitution->parts; part; part = part->next)
        growth += part->text.len + 1 + (part->table ? part->table->longest_value : 0);
    return growth;
}
