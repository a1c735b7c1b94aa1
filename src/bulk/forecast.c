// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The forecast walks through the script as a cycle would, but for a line whose text it does not
// know. Wherever the way depends on that text, it assumes that no regex matches, and notes the
// regex as watched. For  /^#/d; s/a/b/; 100q  before line 100 it finds two filters and a plain
// print, which hold until that line.
//
// From the top: `selects` answers for the addresses of a step; `pass` takes the walk past a
// command, with a function for each kind; `follow` goes from step to step; and the three forecast_
// functions set the walk up for one line, a group of lines, or a loop around N.
#include <config.h>

#include "bulk/forecast.h"

#include "exec/address.h"
#include "minmax.h"

enum answer { NO, YES, UNKNOWN };

struct walk {
    const struct executor *executor;
    struct forecast *forecast;
    uintmax_t line;
    bool may_watch;  // the pattern space is still the line as it was read
    bool may_filter; // it is still one line, and has not been used yet
    bool maybe_replaced;
    bool maybe_split; // into several lines
    bool in_loop;     // from an N back to it
    bool in_group;    // it may take more lines than one
    size_t period;    // of all the first~step that it has met there
    struct template pattern_space;
    struct template queued; // by a
};

static bool watch(struct walk *walk, const struct regex *regex) {
    struct forecast *forecast = walk->forecast;
    if (!walk->may_watch || !regex->pattern || forecast->watched_count == MOST_WATCHED)
        return false;
    forecast->last_regex = forecast->watched[forecast->watched_count++] = regex;
    return true;
}

static enum answer no_before(struct walk *walk, uintmax_t line) {
    walk->forecast->until = MIN(walk->forecast->until, line);
    return walk->line < line ? NO : UNKNOWN;
}

static enum answer every_matches(struct walk *walk, const struct address *every) {
    const uintmax_t next = next_selected_line(every, walk->line);
    if (!walk->in_group || walk->line < every->number || every->step > TEMPLATE_MOST_LINES)
        return no_before(walk, next);
    for (const size_t before = walk->period; walk->period % every->step != 0;)
        walk->period += before;
    return next == walk->line ? YES : NO;
}

static enum answer address_matches(struct walk *walk, const struct step *step,
                                   const struct address *address) {
    switch (address->kind) {
    case ADDRESS_LINE:
        return no_before(walk, address->number);
    case ADDRESS_EVERY:
        return every_matches(walk, address);
    case ADDRESS_PLUS:
    case ADDRESS_MULTIPLE:
        return no_before(walk, step->range_end);
    case ADDRESS_LAST:
        return NO;
    case ADDRESS_REGEX:
        return watch(walk, address->regex) ? NO : UNKNOWN;
    default:
        return YES;
    }
}

// Without regard to a ! after the addresses.
static enum answer addresses_select(struct walk *walk, const struct step *step) {
    const struct command *command = step->command;
    const bool is_range = command->last.kind != ADDRESS_NONE;
    if (step->range == RANGE_ACTIVE)
        return address_matches(walk, step, &command->last) == NO ? YES : UNKNOWN;
    if (command->first.kind == ADDRESS_LINE &&
        (is_range ? step->range == RANGE_SPENT : walk->line > command->first.number))
        return NO;
    const enum answer answer = address_matches(walk, step, &command->first);
    return is_range && answer == YES ? UNKNOWN : answer;
}

static enum answer selects(struct walk *walk, const struct step *step) {
    const enum answer answer = addresses_select(walk, step);
    if (answer == UNKNOWN || !step->command->negated)
        return answer;
    return answer == YES ? NO : YES;
}

static bool add_filter(struct walk *walk, struct step *step, const struct regex *regex) {
    struct forecast *forecast = walk->forecast;
    // After a filter that drops lines, which regex ran last depends on the line.
    if (!walk->may_filter || forecast->filter_count == MOST_FILTERS ||
        (regex && (!regex->pattern || walk->executor->program->uses_empty_regex)))
        return false;
    forecast->filters[forecast->filter_count++] = step;
    forecast->may_fail |= regex && pattern_may_fail(regex->pattern);
    walk->may_watch = false;
    return true;
}

static bool print(struct walk *walk) {
    walk->may_filter = false;
    return template_extend(&walk->forecast->template, &walk->pattern_space);
}

static bool print_automatically(struct walk *walk) {
    return walk->executor->settings.quiet || print(walk);
}

static bool flush_queue(struct walk *walk) {
    const bool fits = template_extend(&walk->forecast->template, &walk->queued);
    walk->queued.count = 0;
    return fits;
}

static bool read_line(struct walk *walk, bool append) {
    const size_t index = walk->forecast->height++;
    walk->line = walk->executor->input.place.line + 1 + index;
    walk->maybe_replaced = false;
    if (!append)
        walk->pattern_space.count = 0;
    return index < TEMPLATE_MOST_LINES && flush_queue(walk) &&
           template_add(&walk->pattern_space,
                        (struct template_part){TEMPLATE_LINE, .line = (unsigned char)index});
}

static bool ends_in_newline(struct slice text) {
    return text.len > 0 && text.data[text.len - 1] == '\n';
}

static bool add_text(struct walk *walk, struct template *template, struct slice text) {
    walk->may_filter = false;
    return ends_in_newline(text) &&
           template_add(template,
                        (struct template_part){TEMPLATE_TEXT, .text = {text.data, text.len - 1}});
}

// After a filter, which may have dropped lines, their numbers are not known.
static bool add_number(struct walk *walk) {
    walk->may_filter = false;
    return walk->forecast->filter_count == 0 && walk->forecast->height == 1 &&
           template_add(&walk->forecast->template, (struct template_part){.kind = TEMPLATE_NUMBER});
}

static bool join_hold_space(struct walk *walk) {
    const struct space *hold_space = walk->executor->hold_space;
    if (forecast_changes_hold(walk->forecast))
        return false;
    walk->forecast->hold = HOLD_READ;
    walk->may_filter = walk->may_watch = false;
    return hold_space->terminated &&
           template_add(&walk->pattern_space,
                        (struct template_part){TEMPLATE_TEXT, .text = space_text(hold_space)});
}

static bool is_final_print(const struct walk *walk, const struct step *step) {
    return walk->executor->settings.quiet && !step->next;
}

static bool only_edits(const struct walk *walk, const struct substitution *substitution) {
    // With a table, the matches that count are not known line by line.
    if (substitution->looks_up &&
        (!substitution->global || substitution->occurrence > 1 || substitution->print))
        return false;
    return !substitution->evaluate && !substitution->file &&
           walk->executor->replaced_text_was_terminated;
}

static bool filter_by_substitution(struct walk *walk, struct step *step) {
    const struct substitution *substitution = step->command->substitution;
    if (!only_edits(walk, substitution) || !add_filter(walk, step, substitution->regex))
        return false;
    walk->maybe_replaced = true;
    for (const struct part *part = substitution->parts; part; part = part->next)
        walk->maybe_split |= slice_has(part->text, walk->executor->input.delimiter);
    walk->may_filter &= !walk->maybe_split;
    return true;
}

// For s/\n/ / on lines that N has joined, where the newlines are known without a look at the text.
static bool join_lines(struct walk *walk, struct step *step) {
    const struct substitution *substitution = step->command->substitution;
    const struct pattern *pattern = substitution->regex->pattern;
    struct forecast *forecast = walk->forecast;
    const unsigned before = forecast->joins;
    if (!pattern || !pattern_is_newline(pattern) || !substitution->constant.data ||
        !only_edits(walk, substitution) || (forecast->joiner && forecast->joiner != step) ||
        !template_replace_newlines(&walk->pattern_space, substitution, &forecast->joins))
        return false;
    forecast->joiner = step;
    forecast->last_regex = substitution->regex;
    walk->maybe_replaced = true;
    return !substitution->print || forecast->joins == before || print(walk);
}

static bool pass_substitution(struct walk *walk, struct step *step) {
    const struct substitution *substitution = step->command->substitution;
    if (walk->in_group)
        return join_lines(walk, step);
    if ((substitution->print && !is_final_print(walk, step)) || !filter_by_substitution(walk, step))
        return watch(walk, substitution->regex);
    return !substitution->print || print(walk);
}

static bool pass_transliteration(struct walk *walk, struct step *step) {
    const struct transliteration *map = step->command->transliteration;
    for (const struct pair *pair = map->pairs; pair < map->pairs + map->count; pair++)
        if (pair->from.data[0] == walk->executor->input.delimiter ||
            pair->to.data[0] == walk->executor->input.delimiter)
            return false;
    return add_filter(walk, step, NULL);
}

static bool change_hold_space(struct walk *walk, enum hold_effect effect) {
    const bool possible = walk->may_watch && !walk->in_loop && walk->forecast->hold == HOLD_UNUSED;
    walk->forecast->hold = effect;
    return possible;
}

// psed's D is different when the second line is empty.
static bool slide(struct walk *walk) {
    const bool possible =
        walk->in_loop && !walk->forecast->slides && walk->executor->program->personality != AS_PSED;
    walk->forecast->slides = true;
    return possible;
}

// A filter puts the text of a, i or c among the lines, where no later command may see it.
static bool can_filter_in_text(const struct walk *walk, const struct step *step) {
    const struct executor *executor = walk->executor;
    return !step->next && !executor->settings.quiet && !step->command->negated &&
           ends_in_newline(step->command->text) && executor->input.delimiter == '\n' &&
           !executor->output.style;
}

static bool filter_by_selected_substitution(struct walk *walk, struct step *step) {
    const struct pattern *address = step->command->first.regex->pattern;
    if (!address || step->command->substitution->print || !filter_by_substitution(walk, step))
        return false;
    walk->forecast->may_fail |= pattern_may_fail(address);
    return true;
}

static bool pass_selection(struct walk *walk, struct step *step) {
    const struct command *command = step->command;
    if (!command_selects_by_regex(command))
        return false;
    if (step->letter == 's')
        return filter_by_selected_substitution(walk, step);
    if (step->letter == 'd' || (one_of(step->letter, "aic") && can_filter_in_text(walk, step)))
        return add_filter(walk, step, command->first.regex);
    return step->letter == 'p' && is_final_print(walk, step) &&
           add_filter(walk, step, command->first.regex) && print(walk);
}

// Takes the walk past a step that is not a d. False if what it does cannot be forecast.
static bool pass(struct walk *walk, struct step **at) {
    struct step *step = *at;
    *at = step->next;
    switch (step->letter) {
    case '{':
        return true;
    case 'b':
    case 'T':
        *at = step->jump;
        return step->letter == 'b' || !walk->maybe_replaced;
    case 't':
        return !walk->maybe_replaced;
    case '=':
        return !walk->in_loop && add_number(walk);
    case 'a':
        return !walk->in_loop && add_text(walk, &walk->queued, step->command->text);
    case 'i':
        return !walk->in_loop && add_text(walk, &walk->forecast->template, step->command->text);
    case 'G':
        return !walk->in_loop && join_hold_space(walk);
    case 'n':
        return walk->in_group && print_automatically(walk) && read_line(walk, false);
    case 'N':
        return walk->in_group && read_line(walk, true);
    case 'p':
        return !walk->in_loop && print(walk);
    case 'P':
        return walk->in_loop && !walk->forecast->slides && !forecast_prints(walk->forecast) &&
               print(walk);
    case 'D':
        *at = walk->executor->steps.first;
        return slide(walk);
    case 'h':
        return change_hold_space(walk, HOLD_REPLACED);
    case 'H':
        return change_hold_space(walk, HOLD_EXTENDED);
    case 's':
        return pass_substitution(walk, step);
    case 'y':
        return pass_transliteration(walk, step);
    default:
        return false;
    }
}

// Follows the script from `step` to `goal`, where null is the end of the cycle.
static bool follow(struct walk *walk, struct step *step, const struct step *goal) {
    const struct executor *executor = walk->executor;
    for (size_t left = executor->program->count; step && step != goal; left--) {
        if (left == 0)
            return false; // going round in circles
        if (pass_selection(walk, step)) {
            step = step->next;
            continue;
        }
        const enum answer answer = selects(walk, step);
        if (answer == YES && step->letter == 'd')
            return !goal;
        if (answer == NO)
            step = step->otherwise;
        else if (answer == UNKNOWN || !pass(walk, &step))
            return false;
    }
    return goal ? step == goal : print_automatically(walk);
}

static bool follow_cycle(struct walk *walk) {
    return read_line(walk, false) && follow(walk, walk->executor->steps.first, NULL) &&
           flush_queue(walk);
}

static struct walk begin_walk(const struct executor *executor, struct forecast *forecast) {
    *forecast = (struct forecast){.until = UINTMAX_MAX};
    return (struct walk){executor, forecast, .period = 1};
}

static bool can_print(const struct walk *walk) {
    return forecast_is_plain(walk->forecast) ||
           (walk->executor->input.delimiter == '\n' && !walk->executor->output.style &&
            !walk->forecast->may_fail && !walk->maybe_split);
}

bool forecast_cycle(const struct executor *executor, struct forecast *forecast) {
    // An s is quicker as a filter. But a later regex can then not be watched, since it would see
    // the edited text; so if the walk fails, it is tried again with that s watched instead.
    for (int with_filters = 1; with_filters >= 0; with_filters--) {
        struct walk walk = begin_walk(executor, forecast);
        walk.may_watch = true;
        walk.may_filter = with_filters;
        if (follow_cycle(&walk) && can_print(&walk))
            return true;
    }
    return false;
}

bool forecast_group(const struct executor *executor, struct forecast *forecast) {
    struct walk walk = begin_walk(executor, forecast);
    walk.in_group = true;
    do
        if (!follow_cycle(&walk))
            return false;
    while (forecast->height % walk.period != 0);
    return forecast->height > 1 && can_print(&walk);
}

bool forecast_loop(const struct executor *executor, const struct step *step,
                   struct forecast *forecast) {
    struct walk walk = begin_walk(executor, forecast);
    walk.in_loop = walk.may_watch = true;
    if (!read_line(&walk, true) || !follow(&walk, step->next, step) || selects(&walk, step) != YES)
        return false;
    // A pattern space that keeps growing cannot be watched.
    return forecast->slides || (!forecast_prints(forecast) && forecast->watched_count == 0);
}
