// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/screening.h"

#include <errno.h>

#include "io/file.h"
#include "tuning.h"

enum {
    CHUNK = 1024 * 1024,
    TINY_CHUNK = 64,
    MOST_SCANS = 16, // a longer script is better served by its index of rules
};

// The regex without whose match the command does nothing, or null.
static const struct regex *guard_of(const struct command *command) {
    if (command->first.kind == ADDRESS_REGEX && !command->negated)
        return command->first.regex;
    return command->letter == 's' && command->last.kind != ADDRESS_REGEX &&
                   command->first.kind != ADDRESS_REGEX
               ? command->substitution->regex
               : NULL;
}

static bool may_fire(struct engine *engine, struct slice text) {
    const struct program *program = engine->program;
    size_t scans = 0;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        if (one_of(command->letter, ":#"))
            continue;
        const struct regex *guard = guard_of(command);
        if (!guard || !guard->pattern || ++scans > MOST_SCANS ||
            matcher_first_candidate(regexes_matcher(&engine->regexes, guard), text) < text.len)
            return true;
        if (command->letter == '{')
            i = command->target;
    }
    return false;
}

static bool can_do_without(const struct run_options *options, const struct engine *engine) {
    // An empty regex could stand for one that was last tried in this file.
    return (options->allowed_ahead & AHEAD_SCREENING) && edits_files(options) && !tuning.plain &&
           !engine->program->quiet && !engine->program->uses_empty_regex;
}

// With --text, it is the decoded text that must have no NUL.
static bool shows_nul(struct decoder *decoder, struct slice bytes, bool at_end) {
    if (!decoder || decoder->failed)
        return slice_has(bytes, '\0');
    struct buffer text = {0};
    decoder_feed(decoder, bytes, at_end, &text);
    const bool found = decoder->form.encoding == TEXT_8BIT
                           ? slice_has(bytes, '\0')
                           : decoder->failed || slice_has(buffer_slice(&text), '\0');
    buffer_free(&text);
    return found;
}

static enum opening read_through(const struct document *document, struct decoder *decoder,
                                 struct buffer *chunk) {
    const off_t size = document->status.st_size;
    const size_t step = (size_t)MIN(size, tuning.tiny ? TINY_CHUNK : CHUNK);
    chunk->len = 0;
    for (off_t at = 0; at < size; at += (off_t)step) {
        chunk->len = 0;
        const ssize_t count =
            file_read_at(document->stream->reader.fd, buffer_reserve(chunk, step), step, at);
        if (count < 0)
            return UNREADABLE;
        chunk->len = (size_t)count;
        if (shows_nul(decoder, buffer_slice(chunk), size - at <= (off_t)step))
            return PASSED_OVER;
    }
    // One file in another encoding should not end the edit of a tree.
    errno = EILSEQ;
    return decoder && decoder->failed ? UNREADABLE : OPENED;
}

enum opening screen_document(const struct document *document, const struct run_options *options,
                             struct engine *engine) {
    struct decoder decoder = stream_decoder(engine->settings.stream);
    struct buffer *chunk = &engine->scratch;
    const enum opening opening = read_through(document, options->text ? &decoder : NULL, chunk);
    const int reason = errno;
    decoder_free(&decoder);
    errno = reason;
    const bool is_whole = (off_t)chunk->len == document->status.st_size;
    if (opening != OPENED || !is_whole || !can_do_without(options, engine) ||
        may_fire(engine, buffer_slice(chunk)))
        return opening;
    count_use(PATH_SCREENING);
    return PASSED_OVER;
}
