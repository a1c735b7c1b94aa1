// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/screening.h"

#include <errno.h>

#include "io/file.h"
#include "job/firing.h"
#include "tuning.h"

enum { CHUNK = 1024 * 1024, TINY_CHUNK = 64 };

static bool can_do_without(const struct run_options *options, const struct executor *executor) {
    // An empty regex could stand for one that was last tried in this file.
    return (options->allowed_ahead & AHEAD_SCREENING) && options->recursive &&
           edits_files(options) && !tuning.plain && !executor->program->quiet &&
           !executor->program->uses_empty_regex;
}

// A small file of these formats may happen to have no control character.
static const char *const signatures[] = {
    "%PDF-1.",
    "%PDF-2.",
    "%FDF-1.",
    "\x89PNG",
    "\xff\xd8\xff", // JPEG
    "GIF87a",
    "GIF89a",
    "\x28\xb5\x2f\xfd", // Zstandard
    "\xfd\x37zXZ",
    "7z\xbc\xaf",
    "Rar!\x1a",
    "!<arch>\n",
    "!<thin>\n",
    "\177ELF",
    "version https://git-lfs.github.com/spec/",
    "version https://hawser.github.com/spec/", // its former name
};

// Whether a file that starts so is of a well-known format, or a pointer of git-lfs.
static bool binary_has_signature(struct slice start) {
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (slice_starts(start, signatures[i]))
            return true;
    // In bzip2, a digit for the size of the blocks stands between the two parts.
    return slice_starts(start, "BZh") && start.len > strlen("BZh9") &&
           slice_starts(slice_from(start, strlen("BZh9")), "1AY&SY");
}

static struct byte_set controls;

// Beside white space, text has what terminals use (bell, backspace, shift out and in, escape) and
// the Control-Z that ends a DOS file.
static void list_controls(void) {
    for (int byte = 0; byte < ' '; byte++)
        if (!one_of(byte, "\t\n\v\f\r\a\b\x0e\x0f\x1b\x1a"))
            byte_set_add(&controls, (unsigned char)byte);
}

// Whether there is a control character that text does not have. Any byte above ASCII is text, since
// the encoding is not known. `bytes` is padded.
static bool binary_has_control(struct slice bytes) {
    if (!controls.has[0])
        list_controls();
    return scan_set(bytes, &controls) < bytes.len;
}

// What the bytes of a file, or of a part of it, turn out to be. Each overrules those before it.
enum content {
    CONTENT_TEXT,
    CONTENT_CONTROL,
    CONTENT_UTF16,
    CONTENT_NUL,
    CONTENT_FORMAT, // an image or the like
    CONTENT_SAVED_DIFF,
    CONTENT_UNREADABLE,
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
                                 struct executor *executor) {
    struct buffer *chunk = &executor->scratch;
    struct decoder *decoder = &document->fault;
    *decoder = stream_decoder(executor->settings.stream);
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
        if (count <= 0) {
            content = count < 0 ? CONTENT_UNREADABLE : content;
            break;
        }
        chunk->len = (size_t)count;
        const struct slice bytes = buffer_slice(chunk);
        const enum content found =
            at == 0 && edits_files(options) && saved_diff_recognise(bytes) ? CONTENT_SAVED_DIFF
            : options->text ? judge_decoded(decoder, bytes, at == 0, at + count >= size)
            : at == 0       ? judge_start(decoder, bytes)
                            : judge(bytes, false);
        // git's attribute does not overrule a NUL: `* text` is a common mistake, and would cover
        // databases.
        if (!document->operand->facts.is_text || found != CONTENT_CONTROL)
            content = MAX(content, found);
    }
    const int reason = errno;
    decoder_free(decoder);
    errno = reason;
    return content;
}

// A binary file has few newlines, and on a long line a back-reference can take minutes.
static bool is_safe_on_binary(const struct program *program) {
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        if (regex->pattern && (!pattern_tree(regex->pattern)->root ||
                               pattern_tree(regex->pattern)->backref_count > 0))
            return false;
    return true;
}

// Whether the script can fire in a binary file is worth finding out only for --summary.
static enum omission reason_for(enum content content, const struct document *document,
                                const struct run_options *options, struct executor *executor) {
    const bool is_binary = content >= CONTENT_NUL || document->operand->facts.is_binary;
    if (content == CONTENT_SAVED_DIFF)
        return OMITTED_SAVED_DIFF;
    if (content == CONTENT_FORMAT ||
        (is_binary && !(options->summary && is_safe_on_binary(executor->program))) ||
        !((options->or_append.data && !is_binary) ||
          can_fire_in_file(executor, document->stream->reader.fd, is_binary)))
        return OMITTED_BINARY;
    if (is_binary)
        return OMITTED_BINARY_MATCH;
    return content == CONTENT_UTF16     ? OMITTED_UTF16
           : content == CONTENT_CONTROL ? OMITTED_CONTROL
                                        : OMITTED_TEMPORARY;
}

// For a file that --text cannot decode. Output that copies its input would lack it.
static bool can_leave_undecoded(const struct document *document, const struct run_options *options,
                                struct executor *executor) {
    return options->separate && (edits_files(options) || executor->settings.quiet) &&
           !options->or_append.data &&
           !can_fire_in_file(executor, document->stream->reader.fd, false);
}

static enum opening screen_walked(struct document *document, const struct run_options *options,
                                  struct executor *executor) {
    const struct git_facts facts = document->operand->facts;
    const enum content content = facts.is_binary && !options->summary
                                     ? CONTENT_TEXT
                                     : read_through(document, options, executor);
    if (content == CONTENT_UNREADABLE)
        return UNREADABLE;
    if (content != CONTENT_TEXT || facts.is_binary ||
        (!facts.is_tracked &&
         temporary_recognise(document->location.base, document->status.st_mode))) {
        document->omission = reason_for(content, document, options, executor);
        return OMITTED;
    }
    // One file in another encoding should not end the edit of a tree.
    if (options->text && document->fault.failed)
        return can_leave_undecoded(document, options, executor) ? PASSED_OVER : UNDECODABLE;
    const struct slice text = buffer_slice(&executor->scratch);
    if ((off_t)text.len != document->status.st_size || !can_do_without(options, executor) ||
        may_fire_by_bytes(&executor->regexes, text))
        return OPENED;
    count_use(PATH_SCREENING);
    return PASSED_UNMATCHED;
}

// Several times quicker than decoding. A character that a chunk cuts off is read again.
static bool is_all_utf8(int fd, struct buffer *chunk) {
    enum { SIZE = 64 * 1024 };
    chunk->len = 0;
    char *bytes = buffer_reserve(chunk, SIZE);
    ssize_t count;
    size_t valid = 1;
    for (off_t at = 0; valid > 0 && (count = file_read_at(fd, bytes, SIZE, at)) > 0;
         at += (off_t)valid)
        valid = text_utf8_length((struct slice){bytes, (size_t)count});
    return valid > 0;
}

enum opening screen_document(struct document *document, const struct run_options *options,
                             struct executor *executor) {
    if (document->operand->directory)
        return screen_walked(document, options, executor);
    if (!options->text || !edits_files(options) || executor->settings.quiet || document->is_stdin ||
        is_all_utf8(document->stream->reader.fd, &executor->scratch) ||
        !can_leave_undecoded(document, options, executor))
        return OPENED;
    return read_through(document, options, executor) != CONTENT_UNREADABLE && document->fault.failed
               ? PASSED_OVER
               : OPENED;
}
