// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Fuzzes the text decoder. What it decodes has to encode back to the same bytes, however the
// input is cut into pieces; the first byte gives their size.
#include <config.h>

#include "fuzz.h"

#include "io/text.h"
#include "minmax.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    const struct slice input = {(const char *)data + 1, size - 1};
    const size_t piece = 1U + data[0] % 16;
    struct decoder decoder = {(enum text_check)(data[0] / 16 % 3), .guess_utf16 = data[0] / 48 % 2};
    struct buffer decoded = {0};
    for (size_t at = 0; at < input.len; at += piece)
        decoder_feed(&decoder, slice_range(input, at, MIN(at + piece, input.len)), false, &decoded);
    decoder_feed(&decoder, slice_of(""), true, &decoded);

    struct buffer encoded = {0};
    buffer_append(&encoded, text_mark(decoder.form));
    require(text_encode(decoder.form.encoding, buffer_slice(&decoded), &encoded));
    require(decoder.failed ? decoder.offset < input.len : decoder.offset == input.len);
    require(slice_equal(buffer_slice(&encoded), slice_range(input, 0, decoder.offset)));
    buffer_free(&encoded);
    buffer_free(&decoded);
    decoder_free(&decoder);
    return 0;
}
