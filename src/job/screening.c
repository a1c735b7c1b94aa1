// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/screening.h"

#include <errno.h>

#include "io/file.h"
#include "tuning.h"
#include "walk/binary.h"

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

static bool may_fire(struct executor *executor, struct slice text) {
    const struct program *program = executor->program;
    size_t scans = 0;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        if (one_of(command->letter, ":#"))
            continue;
        const struct regex *guard = guard_of(command);
        if (!guard || !guard->pattern || ++scans > MOST_SCANS ||
            matcher_first_candidate(regexes_matcher(&executor->regexes, guard), text) < text.len)
            return true;
        if (command->letter == '{')
            i = command->target;
    }
    return false;
}

static bool can_do_without(const struct run_options *options, const struct executor *executor) {
    // An empty regex could stand for one that was last tried in this file.
    return (options->allowed_ahead & AHEAD_SCREENING) && edits_files(options) && !tuning.plain &&
           !executor->program->quiet && !executor->program->uses_empty_regex;
}

// What the bytes of a file, or of a part of it, turn out to be. Each overrules those before it.
enum content {
    CONTENT_TEXT,
    CONTENT_CONTROL,
    CONTENT_UTF16,
    CONTENT_NUL,
    CONTENT_FORMAT,
    CONTENT_SAVED_DIFF,
    CONTENT_UNREADABLE
};

static enum content judge(struct slice text, bool is_start) {
    if (is_start && binary_has_signature(text))
        return CONTENT_FORMAT;
    if (!binary_has_control(text))
        return CONTENT_TEXT;
    return slice_has(text, '\0') ? CONTENT_NUL : CONTENT_CONTROL;
}

// UTF-16 is full of NULs, so there it is the decoded text that counts.
static enum content judge_decoded(struct decoder *decoder, struct slice bytes, bool is_start,
                                  bool at_end) {
    if (decoder->failed)
        return judge(bytes, is_start);
    struct buffer text = {0};
    decoder_feed(decoder, bytes, at_end, &text);
    const enum content content = decoder->form.encoding == TEXT_8BIT ? judge(bytes, is_start)
                                 : decoder->failed                   ? CONTENT_FORMAT
                                                   : judge(buffer_slice(&text), is_start);
    buffer_free(&text);
    return content;
}

// Without --text, the decoder is only asked whether that option would take a file that seems
// binary, which the first few kilobytes tell.
static enum content judge_start(struct decoder *decoder, struct slice bytes) {
    enum { ENOUGH = 4096 };
    const enum content content = judge(bytes, true);
    if (content == CONTENT_TEXT && !text_has_utf16_mark(bytes))
        return CONTENT_TEXT;
    if (judge_decoded(decoder, slice_range(bytes, 0, MIN(bytes.len, ENOUGH)), true,
                      bytes.len <= ENOUGH) == CONTENT_TEXT &&
        decoder->form.encoding != TEXT_8BIT)
        return CONTENT_UTF16;
    return content;
}

// After a control character it goes on, since a NUL may yet show that the file is plainly binary.
static enum content read_through(struct document *document, const struct run_options *options,
                                 struct buffer *chunk) {
    struct decoder *decoder = &document->fault;
    const off_t size = document->status.st_size;
    const size_t step = (size_t)MIN(size, CHUNK);
    enum content content = CONTENT_TEXT;
    chunk->len = 0;
    for (off_t at = 0; at < size && content <= CONTENT_CONTROL; at += (off_t)chunk->len) {
        // The start is judged alike under every tuning.
        const size_t wanted = tuning.tiny && at > 0 ? TINY_CHUNK : step;
        chunk->len = 0;
        const ssize_t count =
            file_read_at(document->stream->reader.fd, buffer_reserve(chunk, wanted), wanted, at);
        if (count <= 0)
            return count < 0 ? CONTENT_UNREADABLE : content;
        chunk->len = (size_t)count;
        const struct slice bytes = buffer_slice(chunk);
        if (at == 0 && edits_files(options) && saved_diff_recognise(bytes))
            return CONTENT_SAVED_DIFF;
        const enum content found = options->text
                                       ? judge_decoded(decoder, bytes, at == 0, at + count >= size)
                                   : at == 0 ? judge_start(decoder, bytes)
                                             : judge(bytes, false);
        content = MAX(content, found);
    }
    return content;
}

enum opening screen_document(struct document *document, const struct document_context *shared,
                             struct executor *executor) {
    const struct run_options *options = shared->options;
    struct decoder *decoder = &document->fault;
    struct buffer *chunk = &executor->scratch;
    *decoder = stream_decoder(executor->settings.stream);
    const enum content content = read_through(document, options, chunk);
    const int reason = errno;
    decoder_free(decoder);
    errno = reason;
    document->omission = content == CONTENT_CONTROL      ? OMITTED_CONTROL
                         : content == CONTENT_UTF16      ? OMITTED_UTF16
                         : content == CONTENT_SAVED_DIFF ? OMITTED_SAVED_DIFF
                                                         : OMITTED_BINARY;
    if (content != CONTENT_TEXT)
        return content == CONTENT_UNREADABLE ? UNREADABLE : OMITTED;
    // One file in another encoding should not end the edit of a tree.
    if (options->text && decoder->failed)
        return UNDECODABLE;
    const bool is_whole = (off_t)chunk->len == document->status.st_size;
    if (!is_whole || !can_do_without(options, executor) || may_fire(executor, buffer_slice(chunk)))
        return OPENED;
    count_use(PATH_SCREENING);
    return PASSED_UNMATCHED;
}
