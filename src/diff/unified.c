// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/unified.h"

#include <unistd.h>

#include "chars.h"
#include "diag.h"
#include "edit/temporary.h"
#include "io/file.h"
#include "minmax.h"
#include "scan.h"
#include "tuning.h"

enum { CONTEXT = UNIFIED_CONTEXT, LARGEST_BODY = 1024 * 1024, TINY_BODY = 16 };

#define BOLD "\33[1m"
#define RED "\33[31m"
#define GREEN "\33[32m"
#define CYAN "\33[36m"
#define RESET "\33[m"

static void put(struct unified *diff, const char *string) {
    buffer_append_string(&diff->body, string);
}

static void paint(struct unified *diff, const char *code) {
    if (diff->style.colour)
        put(diff, code);
}

static void print_heading(struct unified *diff, const char *code, struct buffer *text) {
    writer_put(diff->out, slice_of(diff->style.colour ? code : ""));
    writer_put(diff->out, buffer_slice(text));
    writer_put(diff->out, slice_of(diff->style.colour ? RESET "\n" : "\n"));
    buffer_free(text);
}

static bool is_all_visible(const char *name) {
    struct buffer shown = {0};
    chars_append_visible(&shown, slice_of(name));
    const bool is_same = shown.len == strlen(name);
    buffer_free(&shown);
    return is_same;
}

// patch reads a quoted name as a C string. As in git's diffs, spaces within a name need only a tab
// after it.
static void append_name(struct buffer *out, const char *name, struct diff_style style) {
    bool plain = style.escapes ? is_all_visible(name) : chars_valid(slice_of(name));
    for (const char *at = name; *at; at++)
        plain &=
            *at == ' ' ? at > name && at[1] : (unsigned char)*at > ' ' && !one_of(*at, "\"\\\x7f");
    if (plain) {
        buffer_printf(out, "%s%s", name, strchr(name, ' ') ? "\t" : "");
        return;
    }
    buffer_push(out, '"');
    for (const char *at = name; *at; at++) {
        if (ascii_escape_letter(*at))
            buffer_printf(out, "\\%c", ascii_escape_letter(*at));
        else if (ascii_is_printable(*at))
            buffer_printf(out, one_of(*at, "\"\\") ? "\\%c" : "%c", *at);
        else
            buffer_printf(out, "\\%03o", (unsigned char)*at);
    }
    buffer_push(out, '"');
}

// A hunk's heading counts its lines, so the body has to wait; a large one does so in a file.
static void spill_body(struct unified *diff) {
    if (!diff->has_spool)
        diff->spool = temporary_scratch_file();
    diff->has_spool = true;
    if (!file_write(diff->spool, buffer_slice(&diff->body)))
        diag_fatal(_("couldn't write to %s: %s"), temporary_directory(), diag_reason());
    diff->body.len = 0;
}

static void print_body(struct unified *diff) {
    enum { CHUNK = 64 * 1024 };
    if (diff->has_spool) {
        static char chunk[CHUNK];
        ssize_t count;
        for (off_t at = 0; (count = file_read_at(diff->spool, chunk, sizeof chunk, at)) > 0;
             at += count)
            writer_put(diff->out, (struct slice){chunk, (size_t)count});
        if (count < 0)
            diag_fatal(_("read error on %s: %s"), temporary_directory(), diag_reason());
        close(diff->spool);
    }
    writer_put(diff->out, buffer_slice(&diff->body));
    diff->has_spool = false;
    diff->body.len = 0;
}

static void end_line(struct unified *diff, struct slice line) {
    // This note is part of the format, so it is not translated.
    put(diff, line.data[line.len - 1] == '\n' ? "\n" : "\n\\ No newline at end of file\n");
    if (diff->body.len >= (tuning.tiny ? TINY_BODY : LARGEST_BODY))
        spill_body(diff);
}

static void add_context(struct unified *diff, struct slice lines) {
    for (struct slice line; lines.len > 0; lines = slice_from(lines, line.len)) {
        line = first_line(lines);
        put(diff, " ");
        display_common(&diff->body, diff->style, line);
        end_line(diff, line);
        diff->counts[SIDE_OLD]++;
        diff->counts[SIDE_NEW]++;
    }
}

static void add_changed_line(struct unified *diff, enum side side, const struct slice pair[2]) {
    paint(diff, side == SIDE_OLD ? RED : GREEN);
    buffer_push(&diff->body, side == SIDE_OLD ? '-' : '+');
    display_changed(&diff->body, diff->style, pair, side);
    paint(diff, RESET);
    end_line(diff, pair[side]);
    diff->counts[side]++;
    diff->lines[side]++;
}

// Which old line became which new one, within a run of changed lines. These are the lines that are
// still to be paired, on each side.
struct pairing {
    struct slice texts[2];
    size_t counts[2];
};

// The bytes that two lines share at their starts and at their ends.
static size_t likeness(struct slice a, struct slice b) {
    const size_t most = MIN(a.len, b.len);
    size_t start = 0;
    size_t end = 0;
    while (start < most && a.data[start] == b.data[start])
        start++;
    while (start + end < most && a.data[a.len - 1 - end] == b.data[b.len - 1 - end])
        end++;
    return start + end;
}

// Whether the next line of the side that has more is one of those without a partner.
static bool is_surplus(const struct pairing *pairing, enum side longer) {
    enum { MOST_SKIPPED = 32 }; // lines, in looking for a better partner
    const struct slice partner = first_line(pairing->texts[!longer]);
    const size_t surplus = pairing->counts[longer] - pairing->counts[!longer];
    struct slice rest = pairing->texts[longer];
    const size_t to_beat = likeness(first_line(rest), partner);
    for (size_t skipped = 0; skipped < MIN(surplus, MOST_SKIPPED); skipped++) {
        rest = slice_from(rest, first_line(rest).len);
        if (likeness(first_line(rest), partner) > to_beat)
            return true;
    }
    return false;
}

// Gives the next line of each side, with its newline. One is empty where a line was only added or
// removed. False after the last.
static bool pairing_next(struct pairing *pairing, struct slice lines[2]) {
    const size_t *counts = pairing->counts;
    const enum side longer = counts[SIDE_NEW] > counts[SIDE_OLD] ? SIDE_NEW : SIDE_OLD;
    if (counts[longer] == 0)
        return false;
    const bool is_alone =
        counts[!longer] == 0 || (counts[longer] > counts[!longer] && is_surplus(pairing, longer));
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++) {
        const bool takes_part = side == longer || !is_alone;
        lines[side] = takes_part ? first_line(pairing->texts[side]) : slice_of("");
        pairing->texts[side] = slice_from(pairing->texts[side], lines[side].len);
        pairing->counts[side] -= takes_part;
    }
    return true;
}

// The other side matters only where the changes within a line are shown.
static void add_side(struct unified *diff, enum side side, struct slice old, struct slice new) {
    const bool compares_words = diff->style.colour || diff->style.abridges || diff->style.hides_cr;
    old.len = compares_words || side == SIDE_OLD ? old.len : 0;
    new.len = compares_words || side == SIDE_NEW ? new.len : 0;
    struct pairing pairing = {{old, new}, {count_lines(old), count_lines(new)}};
    for (struct slice pair[2]; pairing_next(&pairing, pair);)
        if (pair[side].len > 0)
            add_changed_line(diff, side, pair);
}

static void print_names(struct unified *diff) {
    if (diff->preamble)
        writer_put(diff->out, slice_of(diff->preamble));
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++) {
        struct buffer heading = {0};
        buffer_append_string(&heading, side == SIDE_OLD ? "--- " : "+++ ");
        append_name(&heading, diff->name, diff->style);
        print_heading(diff, BOLD, &heading);
    }
}

static void end_hunk(struct unified *diff) {
    const struct slice held = buffer_slice(&diff->held);
    add_context(diff, slice_range(held, 0, scan_past_nth(held, '\n', CONTEXT)));
    if (diff->hunk_count++ == 0)
        print_names(diff);
    struct buffer heading = {0};
    buffer_append_string(&heading, "@@");
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++) {
        const uintmax_t count = diff->counts[side];
        buffer_printf(&heading, " %c%ju", "-+"[side], diff -> starts[side] + (count > 0));
        if (count != 1)
            buffer_printf(&heading, ",%ju", count);
    }
    buffer_append_string(&heading, " @@");
    print_heading(diff, CYAN, &heading);
    print_body(diff);
    diff->in_hunk = false;
}

void unified_add_common(struct unified *diff, struct slice lines) {
    if (lines.len == 0)
        return;
    const size_t count = count_lines(lines);
    diff->lines[SIDE_OLD] += count;
    diff->lines[SIDE_NEW] += count;
    // Only the lines at the two ends of a long run can become context.
    const size_t head = scan_past_nth(lines, '\n', CONTEXT);
    buffer_append(&diff->held, slice_range(lines, 0, head));
    buffer_append(&diff->held, slice_from(lines, MAX(head, start_of_last(lines, CONTEXT))));
    diff->held_count += count;
    if (diff->in_hunk && diff->held_count > (size_t)2 * CONTEXT)
        end_hunk(diff);
    if (!diff->in_hunk) {
        buffer_drop(&diff->held, start_of_last(buffer_slice(&diff->held), CONTEXT));
        diff->held_count = MIN(diff->held_count, CONTEXT);
    }
}

void unified_add_change(struct unified *diff, struct slice old, struct slice new) {
    if (old.len == 0 && new.len == 0)
        return;
    for (enum side side = SIDE_OLD; !diff->in_hunk && side <= SIDE_NEW; side++) {
        diff->starts[side] = diff->lines[side] - diff->held_count;
        diff->counts[side] = 0;
    }
    diff->in_hunk = true;
    add_context(diff, buffer_slice(&diff->held));
    diff->held.len = diff->held_count = 0;
    add_side(diff, SIDE_OLD, old, new);
    add_side(diff, SIDE_NEW, old, new);
}

void unified_end(struct unified *diff) {
    if (diff->in_hunk)
        end_hunk(diff);
    writer_end_record(diff->out);
}

void unified_free(struct unified *diff) {
    buffer_free(&diff->held);
    buffer_free(&diff->body);
}
