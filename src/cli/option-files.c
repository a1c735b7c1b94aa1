// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "cli/option-files.h"

#include <stdlib.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "io/text.h"
#include "scan.h"

static struct slice read_whole(const char *file, struct pool *pool) {
    const bool is_stdin = strcmp(file, "-") == 0;
    const int fd = is_stdin ? STDIN_FILENO : file_open(AT_FDCWD, file, O_RDONLY, 0);
    struct buffer bytes = {0};
    if (fd < 0 || !file_read_rest(fd, &bytes))
        diag_exit(STATUS_USAGE, _("can't read %s: %s"), file, diag_reason());
    if (!is_stdin)
        close(fd);
    const struct slice text = pool_copy(pool, buffer_slice(&bytes));
    buffer_free(&bytes);
    return text;
}

static struct slice decode_document(const char *file, struct slice bytes, struct pool *pool) {
    struct decoder decoder = {.check = CHECK_IF_MARKED, .guess_utf16 = true};
    struct buffer text = {0};
    decoder_feed(&decoder, bytes, true, &text);
    if (decoder.failed) {
        decoder_warn(&decoder, file);
        exit(STATUS_USAGE);
    }
    text_drop_crs(&text);
    const struct slice value = pool_copy(pool, buffer_slice(&text));
    decoder_free(&decoder);
    buffer_free(&text);
    return value;
}

struct slice read_value(const char *file, bool is_document, struct pool *pool) {
    struct slice value = read_whole(file, pool);
    if (is_document)
        value = decode_document(file, value, pool);
    value.len -= value.len > 0 && value.data[value.len - 1] == '\n';
    return value;
}

void read_file_list(const char *file, struct run_options *run, struct pool *pool) {
    const struct slice list = read_whole(file, pool);
    const char **names = pool_alloc(pool, (scan_count(list, '\0') + 1) * sizeof *names);
    run->file_count = 0;
    for (const char *name = list.data; name < list.data + list.len; name += strlen(name) + 1)
        names[run->file_count++] = strcmp(name, "-") == 0 ? "./-" : name; // never standard input
    run->files = (char *const *)names;
    run->has_file_list = true;
}
