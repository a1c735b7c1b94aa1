// There is no mmap here: a file that shrank while mapped would kill the process.
#include <config.h>

#include "io/reader.h"

#include <sys/stat.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "minmax.h"
#include "tuning.h"

// Large enough that system calls do not show, small enough to stay in the processor's cache.
enum { BLOCK = 120 * 1024, TINY_BLOCK = 7 };

void reader_open(struct reader *reader, int fd, const char *name) {
    struct stat status;
    bool known = fstat(fd, &status) == 0;
    reader->fd = fd;
    reader->name = name;
    reader->regular = known && S_ISREG(status.st_mode);
    reader->directory = known && S_ISDIR(status.st_mode);
    reader->at_end = false;
    reader->taken = 0;
    reader->head_len = 0;
    reader->unread = slice_from(buffer_slice(&reader->block), reader->block.len);
}

static size_t read_bytes(struct reader *reader, char *target, size_t size) {
    if (!reader->regular)
        reader->hooks->before_wait(reader->hooks->context);
    ssize_t count = file_read(reader->fd, target, reader->frugal && !reader->regular ? 1 : size);
    if (count < 0)
        diag_fatal(_("read error on %s: %s"), reader->name, diag_reason());
    reader->at_end = count == 0;
    reader->taken += count;
    for (ssize_t i = 0; i < count && reader->head_len < sizeof reader->head; i++)
        reader->head[reader->head_len++] = target[i];
    tap_show(reader->tap, (struct slice){target, (size_t)count});
    return (size_t)count;
}

static void read_and_decode(struct reader *reader, size_t size) {
    struct buffer *block = &reader->block;
    for (const size_t len = block->len; block->len == len;) {
        // The lines before a fault are delivered first.
        if (reader->decoder->failed)
            decoder_report(reader->decoder, reader->name);
        if (reader->at_end)
            return;
        // The decoder copies its input before it writes, so the two can share the space.
        char *bytes = buffer_reserve(block, size);
        size_t count = read_bytes(reader, bytes, size);
        decoder_feed(reader->decoder, (struct slice){bytes, count}, reader->at_end, block);
    }
}

bool reader_fill(struct reader *reader, bool keep_views) {
    if (reader->at_end && !reader->decoder)
        return false;
    struct buffer *block = &reader->block;
    const size_t size = tuning.tiny ? TINY_BLOCK : BLOCK;
    const size_t unread = reader->unread.len;
    if (!keep_views || reader->decoder || block->len == 0 || block->len == block->capacity) {
        reader->hooks->before_move(reader->hooks->context);
        buffer_drop(block, block->len - unread);
        buffer_reserve(block, size);
    }

    const size_t old_len = block->len;
    if (reader->decoder)
        read_and_decode(reader, size);
    else
        block->len +=
            read_bytes(reader, block->data + old_len, MIN(size, block->capacity - old_len));
    reader->unread = slice_from(buffer_slice(block), old_len - unread);
    reader->delivered += block->len - old_len;
    return block->len > old_len;
}

bool reader_take_line_slowly(struct reader *reader, struct slice *line) {
    size_t len = reader->unread.len;
    while (len == reader->unread.len && reader_fill(reader, false))
        len += scan_byte(slice_from(reader->unread, len), reader->delimiter);
    *line = slice_range(reader->unread, 0, MIN(len + 1, reader->unread.len));
    reader->unread = slice_from(reader->unread, line->len);
    return line->len > 0;
}

void reader_give_back(struct reader *reader) {
    const struct decoder *decoder = reader->decoder;
    struct buffer encoded = {0};
    size_t count = reader->unread.len;
    if (decoder && text_encode(decoder->form.encoding, reader->unread, &encoded))
        count = encoded.len + decoder->pending.len;
    buffer_free(&encoded);
    if (count > 0 && lseek(reader->fd, -(off_t)count, SEEK_CUR) >= 0) {
        reader->unread = slice_from(reader->unread, reader->unread.len);
        reader->at_end = false;
        if (decoder)
            reader->decoder->pending.len = 0;
    }
}

void reader_release_block(struct reader *reader) {
    if (!reader->at_end || reader->unread.len > 0 || !reader->hooks)
        return;
    reader->hooks->before_move(reader->hooks->context);
    reader_free(reader);
    reader->unread = buffer_slice(&reader->block);
}

void reader_free(struct reader *reader) {
    buffer_free(&reader->block);
}
