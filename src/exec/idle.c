// Dealing with many lines at once. A forecast says what the script does to an ordinary line;
// here the lines in the reader's block are found to be ordinary, and given that treatment.
#include <config.h>

#include "exec/filter.h"
#include "exec/forecast.h"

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
    MOST_BYTES = 256 * 1024, // at once, after a long line has made the block large
};

// What has been found out about a regex in the lines ahead, as positions of the reader.
struct lookahead {
    size_t file;
    uintmax_t clear_until; // no line before this matches
    bool matches_there;
};

struct shortcuts {
    struct buffer filtered[2];
    struct lookahead lookaheads[]; // one for each regex
};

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
    struct lookahead *known = &machine->shortcuts->lookaheads[regex->index];
    const uintmax_t here = reader_position(machine->input.reader);
    if (known->file != machine->input.files_begun || known->clear_until < here)
        *known = (struct lookahead){machine->input.files_begun, here, false};

    if (!known->matches_there && known->clear_until - here < lines.len) {
        struct line_cursor cursor =
            line_cursor_new(matcher_of(machine, regex),
                            slice_from(lines, known->clear_until - here), machine->delimiter);
        while (!known->matches_there && line_cursor_next(&cursor))
            known->matches_there =
                matcher_search(matcher_of(machine, regex), &cursor.line, 0, WANT_EXISTS);
        const char *end = known->matches_there ? cursor.line.text.data : lines.data + lines.len;
        known->clear_until = here + (size_t)(end - lines.data);
    }
    return slice_range(lines, 0, MIN(lines.len, known->clear_until - here));
}

static void print_filtered(struct machine *machine, const struct forecast *forecast,
                           struct slice lines) {
    struct buffer *buffers = machine->shortcuts->filtered;
    struct slice result = lines;
    for (size_t i = 0; i < forecast->filter_count && result.len > 0; i++) {
        struct buffer *spare = &buffers[result.data == buffers[0].data];
        result = filter_lines(machine, forecast->filters[i], result, spare);
    }
    if (result.len == 0)
        return;
    output_settle(&machine->output);
    if (result.data == lines.data)
        writer_lend(machine->output.writer, result);
    else
        writer_put(machine->output.writer, result);
    writer_end_record(machine->output.writer);
}

static void append_lines(const struct machine *machine, struct space *space, struct slice lines) {
    space_append(space, machine->delimiter, slice_range(lines, 0, lines.len - 1), true);
    space->terminated = true;
}

void skip_idle_lines(struct machine *machine) {
    struct slice lines = lines_ahead(machine, &machine->idle_backoff);
    if (lines.len == 0)
        return;
    if (!machine->shortcuts)
        machine->shortcuts = xzalloc(sizeof *machine->shortcuts +
                                     machine->program->regex_count * sizeof(struct lookahead));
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
        if (forecast.prints)
            print_filtered(machine, &forecast, lines);
        if (forecast.collects)
            append_lines(machine, machine->hold, lines);
        if (forecast.last_regex)
            machine->last_regex = forecast.last_regex;
    }
    consume(machine, lines, &machine->idle_backoff);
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

    for (size_t i = 0; i < forecast->watched_count; i++) {
        const struct finder *literals = matcher_required(matcher_of(machine, forecast->watched[i]));
        all.len = literals ? finder_find(literals, all) : 0;
        all.len = scan_past_last(all, machine->delimiter);
    }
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
    for (size_t i = 0; machine->shortcuts && i < 2; i++)
        buffer_free(&machine->shortcuts->filtered[i]);
    free(machine->shortcuts);
}
