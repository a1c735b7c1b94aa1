// The output of a, r and R, which waits until the next line is read.
#include <config.h>

#include "exec/machine.h"

struct entry {
    enum { ENTRY_TEXT, ENTRY_FILE, ENTRY_LINE } kind;
    struct slice text; // for a line, just the length of its share of `lines`
};

static void enqueue(struct machine *machine, struct entry entry) {
    buffer_append(&machine->appends.entries, (struct slice){(const char *)&entry, sizeof entry});
}

void append_text(struct machine *machine, struct slice text) {
    enqueue(machine, (struct entry){ENTRY_TEXT, text.data ? text : slice_of("")});
}

void append_file(struct machine *machine, const char *name) {
    enqueue(machine, (struct entry){ENTRY_FILE, slice_of(name)});
}

void append_line(struct machine *machine, const struct script_file *file) {
    struct slice line;
    if (!file_take_line(machine, file, &line))
        return;
    buffer_append(&machine->appends.lines, line);
    enqueue(machine, (struct entry){ENTRY_LINE, {.len = line.len}});
}

void append_flush(struct machine *machine) {
    struct append_queue *queue = &machine->appends;
    output_settle(&machine->output);
    size_t taken = 0;
    for (size_t at = 0; at < queue->entries.len; at += sizeof(struct entry)) {
        struct entry entry;
        memcpy(&entry, queue->entries.data + at, sizeof entry);
        if (entry.kind == ENTRY_LINE) {
            entry.text.data = queue->lines.data + taken;
            taken += entry.text.len;
        }
        if (entry.kind == ENTRY_FILE)
            copy_file_to_output(machine, entry.text.data);
        else
            output_raw(&machine->output, entry.text);
    }
    queue->entries.len = queue->lines.len = 0;
    writer_end_record(machine->output.writer);
}
