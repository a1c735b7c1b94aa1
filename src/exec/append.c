// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/append.h"

struct entry {
    enum { ENTRY_TEXT, ENTRY_FILE, ENTRY_LINE } kind;
    struct slice text; // for a line, just the length of its share of `lines`
};

static void enqueue(struct append_queue *queue, struct entry entry) {
    buffer_append(&queue->entries, (struct slice){(const char *)&entry, sizeof entry});
}

void append_text(struct append_queue *queue, struct slice text) {
    enqueue(queue, (struct entry){ENTRY_TEXT, text.data ? text : slice_of("")});
}

void append_file(struct append_queue *queue, const char *name) {
    enqueue(queue, (struct entry){ENTRY_FILE, slice_of(name)});
}

void append_line(struct append_queue *queue, struct files *files, const struct script_file *file) {
    struct slice line;
    if (!files_take_line(files, file, &line))
        return;
    buffer_append(&queue->lines, line);
    enqueue(queue, (struct entry){ENTRY_LINE, {.len = line.len}});
}

void append_flush(struct append_queue *queue, struct files *files, struct output *output) {
    output_settle(output);
    size_t taken = 0;
    for (size_t at = 0; at < queue->entries.len; at += sizeof(struct entry)) {
        struct entry entry;
        memcpy(&entry, queue->entries.data + at, sizeof entry);
        if (entry.kind == ENTRY_LINE) {
            entry.text.data = queue->lines.data + taken;
            taken += entry.text.len;
        }
        if (entry.kind == ENTRY_FILE)
            files_copy(files, entry.text.data, output);
        else
            output_raw(output, entry.text);
    }
    queue->entries.len = queue->lines.len = 0;
    writer_end_record(output->writer);
}

void append_free(struct append_queue *queue) {
    buffer_free(&queue->entries);
    buffer_free(&queue->lines);
}
