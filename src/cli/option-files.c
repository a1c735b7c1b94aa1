// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "cli/option-files.h"

#include <stdlib.h>
#include <unistd.h>

#include "chars.h"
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
    return pool_take(pool, &bytes);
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
    decoder_free(&decoder);
    return pool_take(pool, &text);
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

// Older spreadsheets on the Mac end their rows in CR alone.
static char row_end_of(struct slice text) {
    return slice_has(text, '\n') ? '\n' : '\r';
}

_Noreturn static void refuse_row(const char *file, struct slice text, const char *place,
                                 const char *fault) {
    diag_exit(STATUS_USAGE, "%s:%zu: %s", file,
              1 + scan_count(slice_between(text.data, place), row_end_of(text)), fault);
}

// Null if it is a key, a tab and a value.
static const char *fault_of_row(struct slice row) {
    const size_t tabs = scan_count(row, '\t');
    if (tabs == 0 && (slice_has(row, ',') || slice_has(row, ';')))
        return _("there are commas or semicolons here, but no tab; save the table with tabs "
                 "between the columns");
    if (tabs == 0)
        return _("there is no tab between a key and its value");
    if (row.data[0] == '\t')
        return _("the key is empty");
    if (tabs > 1)
        return _("there is a third column");
    if (slice_has(row, '\0') || !chars_valid(row))
        return _("this is not valid text in this locale");
    return NULL;
}

const struct table *read_table(const char *file, struct slice name, struct pool *pool) {
    const struct slice text = read_value(file, true, pool);
    const char row_end = row_end_of(text);
    struct table *table = table_new(scan_count(text, row_end) + 1, pool);
    table->name = name;
    for (size_t at = 0, len; at < text.len; at += len + 1) {
        len = scan_byte(slice_from(text, at), row_end);
        const struct slice row = {text.data + at,
                                  len - (len > 0 && text.data[at + len - 1] == '\r')};
        // A spreadsheet saves an empty row with its tabs.
        if (scan_count(row, '\t') == row.len)
            continue;
        if (fault_of_row(row))
            refuse_row(file, text, row.data, fault_of_row(row));
        const size_t tab = scan_byte(row, '\t');
        table_add(table, slice_range(row, 0, tab), slice_from(row, tab + 1));
    }
    table_index(table, pool);
    for (size_t i = 0; i < table->count; i++)
        if (!slice_equal(table_look_up(table, table->keys[i], false), table->values[i]))
            refuse_row(file, text, table->keys[i].data,
                       _("this key has another value in an earlier line"));
    return table;
}
