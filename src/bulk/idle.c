// Dealing with many lines at once. A forecast says what the script does to an ordinary line;
// here the lines in the reader's block are found to be ordinary, and given that treatment.
#include <config.h>

#include "bulk/filter.h"
#include "bulk/forecast.h"

#include <limits.h>
#include <stdlib.h>

#include "match/lines.h"
#include "minmax.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    PAYS_FROM_BYTES = 256,
    PAYS_FROM_LINES = 6,
    LONGEST_WAIT = 500,
    MOST_BYTES = 256 * 1024,     // at once, after a long line has made the block large
    MOST_FILTERED = 1024 * 1024, // bytes that one filter may make of a piece
};

// What has been found out about a regex in the lines ahead, as positions of the reader.
struct lookahead {
    size_t file;
    uintmax_t clear_until; // no line before this matches
    bool matches_there;    // or may
};

struct shortcuts {
    struct buffer filtered[MOST_FILTERS + 1];
    struct lookahead lookaheads[][2]; // for each regex: its matches, and its literals
};

static struct lookahead *lookahead_at(const struct machine *machine, struct lookahead *known,
                                      uintmax_t here) {
    if (known->file != machine->input.files_begun || known->clear_until < here)
        *known = (struct lookahead){machine->input.files_begun, here, false};
    return known;
}

static bool shortcuts_allowed(const struct machine *machine) {
    return !tuning.plain && !machine->tracing && !machine->options->text;
}

// The whole lines in the block that are known not to be the last of the input.
static struct slice lines_ahead(struct machine *machine, struct backoff *backoff) {
    const struct reader *reader = machine->input.reader;
    struct slice lines = reader->unread;
    backoff->wait = shortcuts_allowed(machine) ? 0 : UINT_MAX;
    // Whether a regex matches in a UTF-16 file is reported, so that has to be seen.
    if (backoff->wait > 0 || lines.len < (tuning.eager ? 2 : PAYS_FROM_BYTES) ||
        reader_saw_utf16_mark(reader))
        return slice_range(lines, 0, 0);
    if (!machine->shortcuts)
        machine->shortcuts =
            xzalloc(sizeof *machine->shortcuts +
                    machine->program->regex_count * sizeof *machine->shortcuts->lookaheads);
    lines.len =
        scan_past_last(slice_range(lines, 0, MIN(lines.len - 1, MOST_BYTES)), machine->delimiter);
    return lines;
}

static struct slice lines_before(const struct machine *machine, struct slice lines,
                                 uintmax_t until) {
    const uintmax_t count = until - (machine->input.place.line + 1);
    return slice_range(lines, 0, scan_past_nth(lines, machine->delimiter, count));
}

// Takes the lines from the reader. If they were few, leaves off trying for a while.
static void consume(struct machine *machine, struct slice lines, struct backoff *backoff) {
    const size_t count = scan_count(lines, machine->delimiter);
    struct reader *reader = machine->input.reader;
    reader->unread = slice_from(reader->unread, lines.len);
    machine->input.place.line += count;
    const bool paid =
        count >= PAYS_FROM_LINES || lines.len >= (size_t)PAYS_FROM_LINES * PAYS_FROM_BYTES;
    backoff->penalty = paid || tuning.eager ? 0 : MIN(2 * backoff->penalty + 1, LONGEST_WAIT);
    backoff->wait = backoff->penalty / 2;
}

static struct slice lines_before_match(struct machine *machine, struct slice lines,
                                       const struct regex *regex) {
    const uintmax_t here = reader_position(machine->input.reader);
    struct lookahead *known =
        lookahead_at(machine, &machine->shortcuts->lookaheads[regex->index][0], here);
    if (!known->matches_there && known->clear_until - here < lines.len) {
        struct line_cursor cursor =
            line_cursor_new(matcher_for(matcher_of(machine, regex), WANT_EXISTS),
                            slice_from(lines, known->clear_until - here), machine->delimiter);
        while (!known->matches_there && line_cursor_next(&cursor))
            known->matches_there = matcher_may_match(cursor.matcher, &cursor.line);
        const char *end = known->matches_there ? cursor.line.text.data : lines.data + lines.len;
        known->clear_until = here + (size_t)(end - lines.data);
    }
    return slice_range(lines, 0, MIN(lines.len, known->clear_until - here));
}

static void print_lines(struct machine *machine, struct slice lines, bool in_reader) {
    output_settle(&machine->output);
    if (in_reader)
        writer_lend(machine->output.writer, lines);
    else
        writer_put(machine->output.writer, lines);
    writer_end_record(machine->output.writer);
}

// Text on its way through the filters.
struct stage {
    size_t filter;
    struct slice lines;
    unsigned own;  // a bit for the buffer that holds `lines`; none if the reader does
    unsigned busy; // and one for each buffer that an earlier stage has yet to finish with
};

// A filter that can make its text much longer is given a few lines at a time.
static void print_filtered(struct machine *machine, const struct forecast *forecast,
                           struct stage stage) {
    if (stage.filter == forecast->filter_count) {
        print_lines(machine, stage.lines, stage.own == 0);
        return;
    }
    struct step *filter = forecast->filters[stage.filter];
    const size_t spare = (size_t)__builtin_ctz(~(stage.busy | stage.own));
    for (struct slice rest = stage.lines; rest.len > 0;) {
        const size_t least = MIN(rest.len - 1, MOST_FILTERED / filter_growth(filter));
        const struct slice piece = slice_range(
            rest, 0, least + scan_byte(slice_from(rest, least), machine->delimiter) + 1);
        const struct slice result =
            filter_lines(machine, filter, piece, &machine->shortcuts->filtered[spare]);
        rest = slice_from(rest, piece.len);
        if (result.len > 0)
            print_filtered(machine, forecast,
                           (struct stage){stage.filter + 1, result,
                                          result.data == piece.data ? stage.own : 1U << spare,
                                          stage.busy | (rest.len > 0 ? stage.own : 0)});
    }
}

static void append_lines(const struct machine *machine, struct space *space, struct slice lines) {
    space_append(space, machine->delimiter, slice_range(lines, 0, lines.len - 1), true);
    space->terminated = true;
}

void skip_idle_lines(struct machine *machine) {
    struct slice lines = lines_ahead(machine, &machine->idle_backoff);
    if (lines.len == 0)
        return;
    struct forecast forecast;
    if (!forecast_cycle(machine, &forecast))
        lines.len = 0;
    for (size_t i = 0; i < forecast.watched_count && lines.len > 0; i++)
        lines = lines_before_match(machine, lines, forecast.watched[i]);
    if (lines.len > 0) {
        // Queued text comes first. Writing it reads other files, but leaves this block alone.
        if (machine->appends.entries.len > 0)
            append_flush(machine);
        lines = lines_before(machine, lines, forecast.until);
        if (forecast.prints && lines.len > 0)
            print_filtered(machine, &forecast, (struct stage){.lines = lines});
        if (forecast.collects)
            append_lines(machine, machine->hold, lines);
        if (forecast.last_regex)
            machine->last_regex = forecast.last_regex;
    }
    consume(machine, lines, &machine->idle_backoff);
}

// How much of `text`, which starts at the position `here`, is free of the literals of a regex.
static size_t length_before_literal(struct machine *machine, struct slice text, uintmax_t here,
                                    const struct regex *regex) {
    const struct finder *literals = matcher_required(matcher_of(machine, regex));
    struct lookahead *known =
        lookahead_at(machine, &machine->shortcuts->lookaheads[regex->index][1], here);
    if (literals && !known->matches_there && known->clear_until - here < text.len) {
        // A literal may have been cut off by the end of the last search.
        const size_t clear = known->clear_until - here;
        const size_t from = clear - MIN(clear, REQUIRED_SLACK);
        const size_t found = from + finder_find(literals, slice_from(text, from));
        *known = (struct lookahead){known->file, here + found, found < text.len};
    }
    return MIN(text.len, known->clear_until - here);
}

// Moves a window of two lines along, up to the first line with a literal that a watched regex
// needs. Returns the lines that it took.
static struct slice slide_window(struct machine *machine, const struct forecast *forecast,
                                 struct slice lines) {
    // The pattern space has to be the line just before these.
    const struct slice held = space_text(machine->pattern);
    if ((size_t)(lines.data - machine->input.reader->block.data) <= held.len ||
        lines.data[-1] != machine->delimiter || slice_has(held, machine->delimiter))
        return slice_range(lines, 0, 0);
    struct slice all = slice_between(lines.data - held.len - 1, lines.data + lines.len);
    if (memcmp(all.data, held.data, held.len) != 0)
        return slice_range(lines, 0, 0);

    const uintmax_t here = reader_position(machine->input.reader) - held.len - 1;
    for (size_t i = 0; i < forecast->watched_count; i++)
        all.len = length_before_literal(machine, all, here, forecast->watched[i]);
    all.len = scan_past_last(all, machine->delimiter);
    if (all.len <= held.len + 1)
        return slice_range(lines, 0, 0);
    const size_t last = scan_past_last(slice_range(all, 0, all.len - 1), machine->delimiter);
    output_settle(&machine->output);
    writer_lend(machine->output.writer, slice_range(all, 0, last));
    writer_end_record(machine->output.writer);
    space_view(machine->pattern, slice_range(all, last, all.len - 1));
    if (forecast->last_regex)
        machine->last_regex = forecast->last_regex;
    return slice_from(all, held.len + 1);
}

void gather_lines(struct machine *machine, const struct step *step) {
    struct slice lines = lines_ahead(machine, &machine->gather_backoff);
    if (lines.len == 0)
        return;
    struct forecast forecast;
    if (machine->appends.entries.len > 0 || !forecast_loop(machine, step, &forecast)) {
        lines.len = 0;
    } else if (forecast.slides) {
        lines = slide_window(machine, &forecast, lines_before(machine, lines, forecast.until));
    } else {
        lines = lines_before(machine, lines, forecast.until);
        append_lines(machine, machine->pattern, lines);
    }
    consume(machine, lines, &machine->gather_backoff);
}

void shortcuts_free(struct machine *machine) {
    for (size_t i = 0; machine->shortcuts && i <= MOST_FILTERS; i++)
        buffer_free(&machine->shortcuts->filtered[i]);
    free(machine->shortcuts);
}
