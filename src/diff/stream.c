// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Equal lines pass straight through. At a difference, a window of each text is compared line by
// line. If the windows have little in common, a long stretch has been removed, added or changed;
// how much of each text is still waiting tells which.
#include <config.h>

#include "diff/stream.h"

#include "diag.h"
#include "io/file.h"
#include "minmax.h"
#include "scan.h"
#include "tuning.h"

enum {
    WINDOW_BYTES = 2 * 1024 * 1024,
    WINDOW_LINES = 64 * 1024,
    CHUNK = 64 * 1024,
    EFFORT_PER_WINDOW = 4000000,
    TINY_WINDOW = 24,
};

static size_t window_bytes(void) {
    return tuning.tiny ? TINY_WINDOW : WINDOW_BYTES;
}

static struct slice waiting(struct diff_stream *stream, enum side side) {
    return slice_from(buffer_slice(&stream->queues[side].text), stream->queues[side].start);
}

static void enqueue(struct diff_stream *stream, enum side side, struct slice bytes, bool at_end) {
    struct diff_queue *queue = &stream->queues[side];
    if (queue->start >= queue->text.len / 2) {
        buffer_drop(&queue->text, queue->start);
        queue->start = 0;
    }
    queue->ended = at_end;
    queue->decoder.guess_utf16 = true;
    if (stream->decodes)
        decoder_feed(&queue->decoder, bytes, at_end, &queue->text);
    else
        buffer_append(&queue->text, bytes);
}

static bool read_old(struct diff_stream *stream) {
    static char chunk[CHUNK];
    if (stream->queues[SIDE_OLD].ended)
        return false;
    const ssize_t count =
        file_read_at(stream->old_fd, chunk, MIN(sizeof chunk, window_bytes()), stream->old_offset);
    if (count < 0)
        diag_fatal(_("read error on %s: %s"), stream->unified.name, diag_reason());
    stream->old_offset += count;
    enqueue(stream, SIDE_OLD, (struct slice){chunk, (size_t)count}, count == 0);
    return true;
}

static void pass_common(struct diff_stream *stream, size_t len) {
    unified_add_common(&stream->unified, slice_range(waiting(stream, SIDE_OLD), 0, len));
    stream->queues[SIDE_OLD].start += len;
    stream->queues[SIDE_NEW].start += len;
}

static void pass_change(struct diff_stream *stream, size_t old_len, size_t new_len) {
    unified_add_change(&stream->unified, slice_range(waiting(stream, SIDE_OLD), 0, old_len),
                       slice_range(waiting(stream, SIDE_NEW), 0, new_len));
    stream->queues[SIDE_OLD].start += old_len;
    stream->queues[SIDE_NEW].start += new_len;
}

static void pass_equal_lines(struct diff_stream *stream) {
    enum { STRIDE = 256 };
    while (waiting(stream, SIDE_OLD).len < waiting(stream, SIDE_NEW).len && read_old(stream))
        continue;
    const struct slice old = waiting(stream, SIDE_OLD);
    const struct slice new = waiting(stream, SIDE_NEW);
    const size_t most = MIN(old.len, new.len);
    size_t end = stream->agreed;
    while (most - end >= STRIDE && memcmp(old.data + end, new.data + end, STRIDE) == 0)
        end += STRIDE;
    while (end < most && old.data[end] == new.data[end])
        end++;
    const size_t past_last = scan_past_last(slice_range(old, stream->agreed, end), '\n');
    const size_t len = past_last > 0 ? stream->agreed + past_last : 0;
    stream->agreed = end - len;
    pass_common(stream, len);
}

struct window {
    struct line_table table;
    bool is_all; // there is no more of this text
};

// Whole lines; at least one, however long, if there is one.
static struct window window_of(struct diff_stream *stream, enum side side) {
    const struct slice text = waiting(stream, side);
    const bool ended = stream->queues[side].ended;
    const size_t least = MIN(text.len, window_bytes());
    size_t len = MIN(text.len, least + scan_byte(slice_from(text, least), '\n') + 1);
    len = scan_past_nth(slice_range(text, 0, len), '\n', WINDOW_LINES);
    if (!ended)
        len = scan_past_last(slice_range(text, 0, len), '\n');
    return (struct window){line_table_make(slice_range(text, 0, len)), ended && len == text.len};
}

static size_t common_bytes(const struct line_table *table) {
    size_t total = 0;
    for (size_t line = 0; line < table->count; line++)
        total += table->changed[line] ? 0 : line_table_at(table, line).len;
    return total;
}

static bool is_near_edge(const struct window *window, size_t line) {
    return !window->is_all && line > window->table.count / 4 * 3;
}

// Near the edge of a window a line may seem changed only because its twin lies beyond it, so that
// part is left for the next window.
static void pass_edits(struct diff_stream *stream, const struct window *windows) {
    const struct line_table *old = &windows[SIDE_OLD].table;
    const struct line_table *new = &windows[SIDE_NEW].table;
    const bool is_final = windows[SIDE_OLD].is_all && windows[SIDE_NEW].is_all;
    for (size_t from = 0, to = 0; from < old->count || to < new->count;) {
        const size_t first_old = from;
        const size_t first_new = to;
        while (old->changed[from])
            from++;
        while (new->changed[to])
            to++;
        size_t run = 0;
        while (from + run < old->count && !old->changed[from + run] && !new->changed[to + run])
            run++;
        const bool is_first = first_old == 0;
        if (!is_final && (run == 0 || (!is_first && (is_near_edge(&windows[SIDE_OLD], from) ||
                                                     is_near_edge(&windows[SIDE_NEW], to)))))
            return;
        pass_change(stream, old->starts[from] - old->starts[first_old],
                    new->starts[to] - new->starts[first_new]);
        pass_common(stream, old->starts[from + run] - old->starts[from]);
        from += run;
        to += run;
    }
}

// Gives up on half a window of the side that is ahead, or of both. `surplus` is how much more of
// the old text is waiting than of the new.
static void pass_stretch(struct diff_stream *stream, const struct window *windows,
                         intmax_t surplus) {
    size_t lens[2];
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++)
        lens[side] = windows[side].table.starts[(windows[side].table.count + 1) / 2];
    if (lens[SIDE_OLD] > 0 && surplus > (intmax_t)lens[SIDE_OLD])
        lens[SIDE_NEW] = 0;
    else if (lens[SIDE_NEW] > 0 && -surplus > (intmax_t)lens[SIDE_NEW])
        lens[SIDE_OLD] = 0;
    pass_change(stream, lens[SIDE_OLD], lens[SIDE_NEW]);
}

static void load_old_window(struct diff_stream *stream) {
    for (size_t searched = window_bytes();;) {
        const struct slice old = waiting(stream, SIDE_OLD);
        if ((old.len > searched && slice_has(slice_from(old, searched), '\n')) || !read_old(stream))
            return;
        searched = MAX(searched, old.len);
    }
}

static void compare_windows(struct diff_stream *stream, off_t progress, size_t new_to_come) {
    load_old_window(stream);
    struct window windows[] = {window_of(stream, SIDE_OLD), window_of(stream, SIDE_NEW)};
    struct line_table *old = &windows[SIDE_OLD].table;
    struct line_table *new = &windows[SIDE_NEW].table;
    const bool is_final = windows[SIDE_OLD].is_all && windows[SIDE_NEW].is_all;
    line_diff(old, new, is_final ? DIFF_FULL_EFFORT : EFFORT_PER_WINDOW);
    // A few blank lines and braces are common to any two texts.
    if (is_final || common_bytes(old) > MIN(old->text.len, new->text.len) / 8)
        pass_edits(stream, windows);
    else
        pass_stretch(stream, windows,
                     progress - stream->old_offset + (intmax_t)waiting(stream, SIDE_OLD).len -
                         (intmax_t)(waiting(stream, SIDE_NEW).len + new_to_come));
    stream->agreed = 0;
    line_table_free(old);
    line_table_free(new);
}

void diff_stream_add(struct diff_stream *stream, struct slice text, off_t progress) {
    while (text.len > 0) {
        const struct slice piece = slice_range(text, 0, MIN(text.len, MIN(CHUNK, window_bytes())));
        text = slice_from(text, piece.len);
        enqueue(stream, SIDE_NEW, piece, false);
        pass_equal_lines(stream);
        // The window has to end in a whole line.
        while (waiting(stream, SIDE_NEW).len > window_bytes() + piece.len &&
               slice_has(piece, '\n')) {
            compare_windows(stream, progress, text.len);
            pass_equal_lines(stream);
        }
    }
}

bool diff_stream_end(struct diff_stream *stream, off_t old_size) {
    enqueue(stream, SIDE_NEW, slice_of(""), true);
    for (;;) {
        pass_equal_lines(stream);
        if (waiting(stream, SIDE_OLD).len > 0 || waiting(stream, SIDE_NEW).len > 0)
            compare_windows(stream, old_size, 0);
        else if (!read_old(stream))
            break;
    }
    unified_end(&stream->unified);
    return stream->unified.hunk_count == 0;
}

void diff_stream_free(struct diff_stream *stream) {
    unified_free(&stream->unified);
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++) {
        buffer_free(&stream->queues[side].text);
        decoder_free(&stream->queues[side].decoder);
    }
}
