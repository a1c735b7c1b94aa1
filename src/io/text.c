// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "io/text.h"

#include <stdlib.h>

#include "chars.h"
#include "diag.h"
#include "scan.h"

enum {
    LONGEST_UNIT = 4, // bytes in a mark or a character
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_MASK = 0xfc00,
    FIRST_PAIRED = 0x10000,
};

struct slice text_mark(struct text_form form) {
    static const char *const marks[] = {TEXT_UTF8_MARK, "\xff\xfe", "\xfe\xff", ""};
    return slice_of(form.marked ? marks[form.encoding] : "");
}

static bool has_mark(struct slice start, enum text_encoding encoding) {
    return slice_starts(start, text_mark((struct text_form){encoding, true}).data);
}

bool text_has_utf16_mark(struct slice start) {
    return has_mark(start, TEXT_UTF16LE) || has_mark(start, TEXT_UTF16BE);
}

static struct text_form detect(const struct decoder *decoder, struct slice start) {
    if (start.len >= LONGEST_UNIT && (memcmp(start.data, "\xff\xfe\0\0", LONGEST_UNIT) == 0 ||
                                      memcmp(start.data, "\0\0\xfe\xff", LONGEST_UNIT) == 0))
        return (struct text_form){TEXT_UTF32, true};
    for (enum text_encoding encoding = TEXT_8BIT; encoding <= TEXT_UTF16BE; encoding++)
        if (has_mark(start, encoding))
            return (struct text_form){encoding, true};
    if (decoder->guess_utf16 && start.len >= LONGEST_UNIT) {
        const char *byte = start.data;
        if (byte[0] && !byte[1] && byte[2] && !byte[3])
            return (struct text_form){TEXT_UTF16LE, false};
        if (!byte[0] && byte[1] && !byte[2] && byte[3])
            return (struct text_form){TEXT_UTF16BE, false};
    }
    return (struct text_form){TEXT_8BIT, false};
}

// A pipe is not kept waiting for more when the first two bytes are plain.
static bool enough_to_detect(struct slice start) {
    return start.len >= LONGEST_UNIT ||
           (start.len >= 2 && slice_at(start, 0) < 0xef && start.data[0] && start.data[1]);
}

static uint32_t unit_at(enum text_encoding encoding, struct slice bytes, size_t at) {
    uint32_t first = (unsigned char)bytes.data[at];
    uint32_t second = (unsigned char)bytes.data[at + 1];
    return encoding == TEXT_UTF16LE ? second << 8 | first : first << 8 | second;
}

// These return how many bytes were whole, valid characters.

static size_t decode_utf16(enum text_encoding encoding, struct slice bytes, struct buffer *out) {
    size_t at = 0;
    for (; bytes.len - at >= 2; at += 2) {
        uint32_t code = unit_at(encoding, bytes, at);
        if ((code & SURROGATE_MASK) == LOW_SURROGATE)
            break;
        if ((code & SURROGATE_MASK) == HIGH_SURROGATE) {
            uint32_t low = bytes.len - at >= 4 ? unit_at(encoding, bytes, at + 2) : 0;
            if ((low & SURROGATE_MASK) != LOW_SURROGATE)
                break;
            code = FIRST_PAIRED + ((code - HIGH_SURROGATE) << 10 | (low - LOW_SURROGATE));
            at += 2;
        }
        char *target = buffer_reserve(out, UTF8_LONGEST);
        out->len += utf8_encode(code, target);
    }
    return at;
}

size_t text_utf8_length(struct slice bytes) {
    size_t at = 0;
    while ((at += scan_non_ascii(slice_from(bytes, at))) < bytes.len) {
        struct character character = utf8_decode(slice_from(bytes, at));
        if (character.code == WEOF)
            break;
        at += character.len;
    }
    return at;
}

static size_t decode_8bit(bool checked, struct slice bytes, struct buffer *out) {
    const size_t len = checked ? text_utf8_length(bytes) : bytes.len;
    buffer_append(out, slice_range(bytes, 0, len));
    return len;
}

void text_mend_utf8(struct slice text, struct buffer *out) {
    for (size_t valid; text.len > 0; text = slice_from(text, valid + (valid < text.len))) {
        valid = decode_8bit(true, text, out);
        char *target = buffer_reserve(out, UTF8_LONGEST);
        out->len += valid < text.len ? utf8_encode((unsigned char)text.data[valid], target) : 0;
    }
}

void text_drop_crs(struct buffer *text) {
    size_t kept = 0;
    for (size_t at = 0; at < text->len; at++)
        if (text->data[at] != '\r' || at + 1 == text->len || text->data[at + 1] != '\n')
            text->data[kept++] = text->data[at];
    text->len = kept;
}

bool text_is_checked(enum text_check check, struct text_form form) {
    return check == CHECK_ALWAYS || (check == CHECK_IF_MARKED && form.marked);
}

static void consume(struct decoder *decoder, size_t count) {
    buffer_drop(&decoder->pending, count);
    decoder->offset += count;
}

void decoder_feed(struct decoder *decoder, struct slice bytes, bool at_end, struct buffer *out) {
    buffer_append(&decoder->pending, bytes);
    if (!decoder->detected) {
        if (!at_end && !enough_to_detect(buffer_slice(&decoder->pending)))
            return;
        decoder->form = detect(decoder, buffer_slice(&decoder->pending));
        decoder->detected = true;
        decoder->failed = decoder->form.encoding == TEXT_UTF32;
        consume(decoder, text_mark(decoder->form).len);
    }
    if (decoder->failed)
        return;

    const struct text_form form = decoder->form;
    const bool checked = text_is_checked(decoder->check, form);
    const size_t start = out->len;
    bytes = buffer_slice(&decoder->pending);
    consume(decoder, form.encoding == TEXT_8BIT ? decode_8bit(checked, bytes, out)
                                                : decode_utf16(form.encoding, bytes, out));
    decoder->newlines += scan_count(slice_from(buffer_slice(out), start), '\n');
    decoder->failed = decoder->pending.len >= (at_end ? 1 : LONGEST_UNIT);
}

void decoder_warn(const struct decoder *decoder, const char *name) {
    const uintmax_t line = decoder->newlines + 1;
    if (decoder->form.encoding == TEXT_UTF32)
        diag_warn(_("%s: UTF-32 is not supported; convert the file with iconv"), name);
    else if (decoder->form.encoding != TEXT_8BIT)
        diag_warn(_("%s: invalid UTF-16 in line %ju, at byte offset %ju"), name, line,
                  decoder->offset);
    else if (decoder->form.marked)
        diag_warn(_("%s: invalid UTF-8 in line %ju, at byte offset %ju"), name, line,
                  decoder->offset);
    else
        diag_warn(_("%s: invalid UTF-8 in line %ju, at byte offset %ju; for an 8-bit encoding, "
                    "run in its locale or with LC_ALL=C"),
                  name, line, decoder->offset);
}

void decoder_report(const struct decoder *decoder, const char *name) {
    decoder_warn(decoder, name);
    exit(STATUS_FAILURE);
}

void decoder_free(struct decoder *decoder) {
    buffer_free(&decoder->pending);
}

static void push_unit(enum text_encoding encoding, uint32_t unit, struct buffer *out) {
    buffer_push(out, (char)(encoding == TEXT_UTF16LE ? unit : unit >> 8));
    buffer_push(out, (char)(encoding == TEXT_UTF16LE ? unit >> 8 : unit));
}

bool text_encode(enum text_encoding encoding, struct slice text, struct buffer *out) {
    if (encoding == TEXT_8BIT) {
        buffer_append(out, text);
        return true;
    }
    for (size_t at = 0; at < text.len;) {
        struct character character = utf8_decode(slice_from(text, at));
        if (character.code == WEOF)
            return false;
        uint32_t code = character.code;
        if (code >= FIRST_PAIRED) {
            push_unit(encoding, HIGH_SURROGATE + ((code - FIRST_PAIRED) >> 10), out);
            code = LOW_SURROGATE + (code & 0x3ff);
        }
        push_unit(encoding, code, out);
        at += character.len;
    }
    return true;
}
