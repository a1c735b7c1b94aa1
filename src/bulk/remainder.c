// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/remainder.h"

#include <sys/stat.h>
#include <unistd.h>

#include "io/file.h"
#include "tuning.h"

enum { CHUNK = 32 * 1024, TINY_CHUNK = 12 };

static bool is_past(const struct address *address, uintmax_t line) {
    return address->kind == ADDRESS_NONE || address->kind == ADDRESS_LAST ||
           address->kind == ADDRESS_REGEX ||
           (address->kind == ADDRESS_LINE && address->number <= line);
}

static bool needs_line_numbers(const struct executor *executor) {
    const struct program *program = executor->program;
    const uintmax_t line = executor->input.place.line;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        if (command->letter == '=' || !is_past(&command->first, line) ||
            !is_past(&command->last, line))
            return true;
    }
    // For the message if matching fails.
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern && regex->pattern->perl)
            return true;
    return false;
}

// How far it is from the reader's offset to the start of one of the last lines; 0 if not far.
static off_t distance_to_end(const struct reader *reader) {
    const off_t chunk = tuning.tiny ? TINY_CHUNK : CHUNK;
    const off_t here = lseek(reader->fd, 0, SEEK_CUR);
    struct stat status;
    static char tail[CHUNK];
    if (here < 0 || fstat(reader->fd, &status) != 0 || status.st_size - here <= chunk)
        return 0;
    const off_t start = status.st_size - chunk;
    if (file_read_at(reader->fd, tail, (size_t)chunk, start) != chunk)
        return 0;
    const size_t end = scan_past_last((struct slice){tail, (size_t)chunk - 1}, reader->delimiter);
    return end > 0 ? start + (off_t)end - here : 0;
}

bool skip_remainder(struct executor *executor) {
    struct reader *reader = executor->input.reader;
    if (!reader->regular || reader->at_end || reader->error || reader->has_limit ||
        reader->decoder || reader->tap.show || executor->output.writer->tap.show)
        return false;
    const off_t distance = needs_line_numbers(executor) ? 0 : distance_to_end(reader);
    if (distance == 0 || lseek(reader->fd, distance, SEEK_CUR) < 0)
        return false;
    reader->unread = slice_from(reader->unread, reader->unread.len);
    count_use(PATH_REMAINDER);
    reader->taken += distance;
    executor->input.place.line++;
    return true;
}
