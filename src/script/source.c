// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/source.h"

#include <errno.h>
#include <unistd.h>

#include "chars.h"
#include "diag.h"
#include "io/file.h"
#include "io/text.h"
#include "minmax.h"
#include "scan.h"

static void read_source(struct source *source, struct buffer *bytes) {
    const bool is_stdin = strcmp(source->file, "-") == 0;
    int fd = is_stdin ? STDIN_FILENO : file_open(AT_FDCWD, source->file, O_RDONLY, 0);
    if (fd < 0)
        diag_fatal(_("couldn't open file %s: %s"), source->file, diag_reason());
    source->streamed = lseek(fd, 0, SEEK_CUR) != 0;
    // GNU oddity: a directory is taken for an empty script.
    if ((!file_read_rest(fd, bytes) && errno != EISDIR) || (!is_stdin && !file_close(fd)))
        diag_fatal(_("read error on %s: %s"), source->file, diag_reason());
}

// A CR that ends only some of the lines is meant as text.
static void remove_crlf(struct buffer *text) {
    for (size_t at = 0; at < text->len; at++)
        if (text->data[at] == '\n' && (at == 0 || text->data[at - 1] != '\r'))
            return;
    text_drop_crs(text);
}

void source_load(struct source *source, struct pool *pool) {
    struct buffer bytes = {0};
    read_source(source, &bytes);

    struct buffer text = {0};
    struct decoder decoder = {.check = CHECK_NEVER};
    decoder_feed(&decoder, buffer_slice(&bytes), true, &text);
    if (decoder.failed)
        decoder_report(&decoder, source->file);
    remove_crlf(&text);
    source->text = pool_take(pool, &text);

    decoder_free(&decoder);
    buffer_free(&bytes);
}

size_t position_line(struct position position) {
    return 1 + scan_count(slice_range(position.source->text, 0, position.offset), '\n');
}

struct slice position_lead(struct position position) {
    struct slice before = slice_range(position.source->text, 0, position.offset);
    return slice_from(before, scan_past_last(before, '\n'));
}

struct slice position_text(struct position position) {
    struct slice line = position_lead(position);
    line.len += scan_byte(slice_from(position.source->text, position.offset), '\n');
    return line;
}

// The line and the column of a position, from 0.
struct coordinates {
    struct position position;
    size_t line;
    size_t column;
};

// Goes there from where it is, so that a warning for each command does not take quadratic time.
static void move_to(struct coordinates *known, struct position position) {
    if (known->position.source != position.source)
        *known = (struct coordinates){.position.source = position.source};
    const size_t from = known->position.offset;
    const bool goes_back = position.offset < from;
    const struct slice between =
        slice_range(position.source->text, MIN(from, position.offset), MAX(from, position.offset));
    const size_t lines = scan_count(between, '\n');
    known->line = goes_back ? known->line - lines : known->line + lines;
    known->column = lines > 0   ? chars_width(position_lead(position))
                    : goes_back ? known->column - chars_width(between)
                                : known->column + chars_width(between);
    known->position = position;
}

void position_describe(struct position position, struct buffer *out) {
    static struct coordinates last;
    if (position.source->file)
        diag_append_name(out, position.source->file);
    else
        buffer_printf(out, _("-e expression #%zu"), position.source->number);
    move_to(&last, position);
    buffer_printf(out, ":%zu:%zu", last.line + 1, last.column + 1);
}
