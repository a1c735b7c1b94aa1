// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/fast-forward.h"

#include <stdlib.h>

#include "backoff.h"
#include "bulk/forecast.h"
#include "bulk/pipeline.h"
#include "bulk/remainder.h"
#include "match/matches.h"
#include "minmax.h"
#include "xalloc.h"

enum {
    PAYS_FROM_BYTES = 1536,
    PAYS_FROM_LINES = 6,
    MOST_BYTES = 256 * 1024,        // at once, after a long line has made the block large
    LONGEST_LINE = 2 * 1024 * 1024, // the cycle keeps fewer copies of a longer one
};

// How far the input has been searched for a regex, so that no line is searched twice. All zeros at
// first. The positions are the reader's.
struct next_match {
    size_t reader_count;   // says which reader
    uintmax_t clear_until; // nothing was found before this
    bool found;            // something was, there
};

struct fast_forward {
    struct executor *executor;
    struct backoff skipping;
    struct backoff gathering;
    struct pipeline pipeline;
    size_t tried_reader; // skip_remainder has been tried on this one, and is tried only once
    struct {
        struct next_match matches;
        struct next_match literals;
    } regexes[];
};

static void move_to(struct next_match *known, const struct input *input, uintmax_t here) {
    if (known->reader_count != input->reader_count || known->clear_until < here)
        *known = (struct next_match){input->reader_count, here, false};
}

// `lines` are the next of the input. Returns those before the first in which the regex may match.
static struct slice lines_before_match(struct next_match *known, const struct input *input,
                                       struct slice lines, struct matcher *matcher) {
    const uintmax_t here = reader_position(input->reader);
    move_to(known, input, here);
    if (!known->found && known->clear_until - here < lines.len) {
        const struct slice rest = slice_from(lines, known->clear_until - here);
        const size_t clear = first_line_that_may_match(matcher, rest);
        known->found = clear < rest.len;
        known->clear_until += clear;
    }
    return slice_range(lines, 0, MIN(lines.len, known->clear_until - here));
}

// How much of `text`, which starts at the position `here`, is free of the regex's literals.
static size_t bytes_before_literal(struct next_match *known, const struct input *input,
                                   struct slice text, uintmax_t here, struct matcher *matcher) {
    const struct finder *literals = matcher_required(matcher, NULL);
    move_to(known, input, here);
    if (literals && !known->found && known->clear_until - here < text.len) {
        // A literal may have been cut off by the end of the last search.
        const size_t clear = known->clear_until - here;
        const size_t from = clear - MIN(clear, REQUIRED_SLACK);
        const size_t offset = from + finder_find(literals, slice_from(text, from));
        known->clear_until = here + offset;
        known->found = offset < text.len;
    }
    return MIN(text.len, known->clear_until - here);
}

struct fast_forward *fast_forward_new(struct executor *executor) {
    struct fast_forward *forward =
        xzalloc(sizeof *forward + executor->program->regex_count * sizeof *forward->regexes);
    forward->executor = forward->pipeline.executor = executor;
    return forward;
}

void fast_forward_free(struct fast_forward *forward) {
    pipeline_free(&forward->pipeline);
    free(forward);
}

// The whole lines in the block that are known not to be the last of the input.
static struct slice lines_ahead(const struct input *input) {
    struct slice lines = input->reader->unread;
    // There is a note if nothing matches in a UTF-16 file, so there every match has to be noticed.
    if (lines.len < 2 || reader_saw_utf16_mark(input->reader))
        return slice_range(lines, 0, 0);
    lines.len = MIN(lines.len - 1, LONGEST_LINE);
    const size_t first_end = scan_byte(lines, input->delimiter) + 1;
    if (first_end > lines.len)
        return slice_range(lines, 0, 0);
    lines.len = MIN(lines.len, MAX(first_end, MOST_BYTES));
    return slice_range(lines, 0, scan_past_last(lines, input->delimiter));
}

static struct slice lines_before(const struct input *input, struct slice lines, uintmax_t until) {
    return slice_range(lines, 0,
                       scan_past_nth(lines, input->delimiter, until - (input->place.line + 1)));
}

// Takes the lines from the reader. If they were few, says to leave off trying for a while.
static unsigned consume(struct input *input, struct slice lines, struct backoff *backoff) {
    const size_t count = scan_count(lines, input->delimiter);
    input->reader->unread = slice_from(input->reader->unread, lines.len);
    input->place.line += count;
    return backoff_after(backoff, count >= PAYS_FROM_LINES || lines.len >= PAYS_FROM_BYTES);
}

static void append_lines(struct space *space, struct slice lines) {
    space_append(space, lines.data[lines.len - 1], slice_range(lines, 0, lines.len - 1), true);
    space->terminated = true;
}

// Without its delimiter.
static struct slice last_line(struct slice lines) {
    lines.len--;
    return slice_from(lines, scan_past_last(lines, lines.data[lines.len]));
}

// With --text: the first of the lines that all end alike, as they lie in the block.
static struct slice lines_that_end_alike(struct slice lines, bool *crlf) {
    const size_t first = scan_byte(lines, '\n');
    *crlf = first > 0 && lines.data[first - 1] == '\r';
    if (!*crlf)
        return slice_range(lines, 0,
                           scan_past_last(slice_range(lines, 0, scan_byte(lines, '\r')), '\n'));
    size_t end = 0;
    for (size_t len; end < lines.len; end += len + 1)
        if ((len = scan_byte(slice_from(lines, end), '\n')) == 0 ||
            lines.data[end + len - 1] != '\r')
            break;
    return slice_range(lines, 0, end);
}

static bool drops_all_to_the_end(const struct forecast *forecast) {
    return forecast->until == UINTMAX_MAX && forecast->watched_count == 0 &&
           !forecast_changes_hold(forecast) && forecast_is_plain(forecast) &&
           !forecast_prints(forecast);
}

static struct slice whole_groups(struct slice lines, size_t height) {
    for (size_t extra = scan_count(lines, '\n') % height; extra > 0; extra--)
        lines.len = scan_past_last(slice_range(lines, 0, lines.len - 1), '\n');
    return lines;
}

static struct slice ordinary_lines(struct fast_forward *forward, const struct forecast *forecast,
                                   struct slice lines) {
    struct executor *executor = forward->executor;
    for (size_t i = 0; i < forecast->watched_count && lines.len > 0; i++)
        lines = lines_before_match(&forward->regexes[forecast->watched[i]->index].matches,
                                   &executor->input, lines,
                                   regexes_matcher(&executor->regexes, forecast->watched[i]));
    lines = lines_before(&executor->input, lines, forecast->until);
    if (forecast->height > 1)
        return whole_groups(lines, forecast->height);
    if (lines.len == 0 || !executor->input.style)
        return lines;
    // With --text, three things need the cycle: a watched regex has been tried with each CR still
    // on its line; the hold space has to note how its lines end; and the first output decides the
    // encoding.
    lines = lines_that_end_alike(lines, &forward->pipeline.crlf);
    const bool needs_cycle = (forward->pipeline.crlf && forecast->watched_count > 0) ||
                             forecast_changes_hold(forecast) ||
                             (forecast_prints(forecast) && !executor->output.writer->saved.chosen);
    return slice_range(lines, 0, needs_cycle ? 0 : lines.len);
}

// Leaves the executor as the cycles over these `count` lines would have.
static void update_executor(struct executor *executor, const struct forecast *forecast,
                            struct slice lines, uintmax_t count) {
    if (forecast->hold == HOLD_EXTENDED)
        append_lines(executor->hold_space, lines);
    if (forecast->hold == HOLD_REPLACED) {
        space_view(executor->hold_space, last_line(lines));
        executor->hold_space->terminated = true;
    }
    if (forecast->joins > 0) {
        forecast->joiner->replacements += count / forecast->height * forecast->joins;
        executor->regexes.matched = true;
    }
    if (forecast->last_regex)
        executor->regexes.last = forecast->last_regex;
}

unsigned fast_forward_cycles(struct fast_forward *forward) {
    struct executor *executor = forward->executor;
    struct slice lines = lines_ahead(&executor->input);
    if (lines.len == 0)
        return 0;
    struct forecast forecast;
    if (!(forecast_group(executor, &forecast) || forecast_cycle(executor, &forecast)) ||
        (executor->settings.counts_replacements && !forecast_prints(&forecast) &&
         forecast.filter_count > 0) ||
        (lines = ordinary_lines(forward, &forecast, lines)).len == 0)
        return backoff_after(&forward->skipping, false);

    // Queued text comes first. Writing it reads other files, but leaves this block alone.
    if (append_is_pending(&executor->appends))
        append_flush(&executor->appends, &executor->files, &executor->output);
    if (drops_all_to_the_end(&forecast) && forward->tried_reader != executor->input.reader_count) {
        forward->tried_reader = executor->input.reader_count;
        if (skip_remainder(executor))
            return 0;
    }
    if (forecast_prints(&forecast) && !pipeline_print(&forward->pipeline, &forecast, &lines))
        return UINT_MAX; // a filter gave up, so from here on the cycle does it all
    count_use(forecast.height > 1 ? PATH_GROUP : PATH_SKIP);
    const uintmax_t line_before = executor->input.place.line;
    const unsigned wait = consume(&executor->input, lines, &forward->skipping);
    update_executor(executor, &forecast, lines, executor->input.place.line - line_before);
    executor->style.crlf = forward->pipeline.crlf;
    return wait;
}

// Moves a window of two lines along, up to the first line with a literal that a watched regex
// needs. Returns the lines that it took.
static struct slice slide_window(struct fast_forward *forward, const struct forecast *forecast,
                                 struct slice lines) {
    struct executor *executor = forward->executor;
    const struct input *input = &executor->input;
    // The pattern space has to be the line just before these.
    const struct slice held = space_text(executor->pattern_space);
    if ((size_t)(lines.data - input->reader->block.data) <= held.len ||
        lines.data[-1] != input->delimiter || slice_has(held, input->delimiter))
        return slice_range(lines, 0, 0);
    struct slice all = slice_between(lines.data - held.len - 1, lines.data + lines.len);
    if (memcmp(all.data, held.data, held.len) != 0)
        return slice_range(lines, 0, 0);

    const uintmax_t here = reader_position(input->reader) - held.len - 1;
    for (size_t i = 0; i < forecast->watched_count; i++)
        all.len = bytes_before_literal(&forward->regexes[forecast->watched[i]->index].literals,
                                       input, all, here,
                                       regexes_matcher(&executor->regexes, forecast->watched[i]));
    all.len = scan_past_last(all, input->delimiter);
    if (all.len <= held.len + 1)
        return slice_range(lines, 0, 0);
    const struct slice last = last_line(all);
    if (forecast_prints(forecast))
        output_lines(&executor->output, slice_between(all.data, last.data), true);
    space_view(executor->pattern_space, last);
    if (forecast->last_regex)
        executor->regexes.last = forecast->last_regex;
    return slice_from(all, held.len + 1);
}

// Where no regex looks at it, a window of any height loses as many lines as it gains.
static void slide_unwatched_window(struct executor *executor, struct slice lines, bool prints) {
    const char delimiter = executor->input.delimiter;
    append_lines(executor->pattern_space, lines);
    const struct slice text = space_text(executor->pattern_space);
    const size_t passed = scan_past_nth(text, delimiter, scan_count(lines, delimiter));
    if (prints)
        output_lines(&executor->output, slice_range(text, 0, passed),
                     executor->pattern_space->storage == STORAGE_READER);
    space_drop_front(executor->pattern_space, passed);
}

unsigned fast_forward_loop(struct fast_forward *forward, const struct step *step) {
    struct executor *executor = forward->executor;
    struct slice lines = lines_ahead(&executor->input);
    if (lines.len == 0)
        return 0;
    struct forecast forecast;
    if (append_is_pending(&executor->appends) || !forecast_loop(executor, step, &forecast) ||
        (lines = lines_before(&executor->input, lines, forecast.until)).len == 0)
        return backoff_after(&forward->gathering, false);
    if (!forecast.slides)
        append_lines(executor->pattern_space, lines);
    else if (forecast.watched_count == 0)
        slide_unwatched_window(executor, lines, forecast_prints(&forecast));
    else
        lines = slide_window(forward, &forecast, lines);
    if (lines.len > 0)
        count_use(forecast.slides ? PATH_WINDOW : PATH_GATHER);
    return consume(&executor->input, lines, &forward->gathering);
}
