// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/remainder.h"

#include <sys/stat.h>
#include <unistd.h>

#include "io/file.h"
#include "tuning.h"

enum { CHUNK = 32 * 1024, PAYS_FROM = 512 * 1024, TINY_CHUNK = 12 };

static bool is_past(const struct address *address, uintmax_t line) {
    return address->kind == ADDRESS_NONE || address->kind == ADDRESS_LAST ||
           address->kind == ADDRESS_REGEX ||
           (address->kind == ADDRESS_LINE && address->number <= line);
}

static bool needs_line_numbers(const struct engine *engine) {
    const struct program *program = engine->program;
    const uintmax_t line = engine->input.place.line;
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
    char tail[CHUNK];
    if (here < 0 || fstat(reader->fd, &status) != 0 ||
        status.st_size - here <= (tuning.tiny ? chunk : PAYS_FROM))
        return 0;
    const off_t start = status.st_size - chunk;
    if (file_read_at(reader->fd, tail, (size_t)chunk, start) != chunk)
        return 0;
    const size_t end = scan_past_last((struct slice){tail, (size_t)chunk - 1}, reader->delimiter);
    return end > 0 ? start + (off_t)end - here : 0;
}

// sendfile would be quicker. But unlike write it does not move a shared offset in one step, so the
// output of another process, as under make -j >log, could be overwritten.
static void copy(const struct reader *reader, struct writer *writer, off_t count,
                 struct buffer *scratch) {
    enum { COPY_CHUNK = 128 * 1024 };
    scratch->len = 0;
    char *chunk = buffer_reserve(scratch, COPY_CHUNK);
    for (ssize_t got = 1; count > 0 && got > 0; count -= got) {
        if ((got = file_read(reader->fd, chunk, (size_t)MIN(count, COPY_CHUNK))) < 0)
            diag_fatal(_("read error on %s: %s"), reader->name, diag_reason());
        writer_put(writer, (struct slice){chunk, (size_t)got});
    }
}

bool pass_remainder(struct engine *engine, bool prints) {
    struct reader *reader = engine->input.reader;
    struct writer *writer = engine->output.writer;
    if (!reader->regular || reader->at_end || reader->error || reader->has_limit ||
        reader->decoder || reader->tap.show || writer->tap.show)
        return false;
    const off_t distance = needs_line_numbers(engine) ? 0 : distance_to_end(reader);
    if (distance == 0 || (!prints && lseek(reader->fd, distance, SEEK_CUR) < 0))
        return false;
    if (prints) {
        output_lines(&engine->output, reader->unread, true);
        copy(reader, writer, distance, &engine->scratch);
    }
    reader->unread = slice_from(reader->unread, reader->unread.len);
    count_use(PATH_REMAINDER);
    reader->taken += distance;
    engine->input.place.line++;
    return true;
}
