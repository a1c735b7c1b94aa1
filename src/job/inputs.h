// The input files as one source of lines. Each is opened when the engine gets there, or when it
// has to know whether a line is the last, and its outcome is settled when the engine leaves it.
#ifndef JOB_INPUTS_H
#define JOB_INPUTS_H

#include "exec/engine.h"
#include "job/outcome.h"
#include "job/written-files.h"

struct input_file {
    struct document document;
    struct outcome outcome;
};

struct inputs {
    struct engine *engine;
    struct written_files *written;
    struct document_context shared;
    struct standard_input standard_input;
    struct input_file *current;
    struct input_file *ahead; // opened early, to see whether a line is the last
    struct input_file files[2];
    size_t next_operand;
    enum exit_status status;
};

// The engine need not have been set up yet.
void inputs_init(struct inputs *inputs, struct engine *engine, struct written_files *written,
                 struct stream_settings settings);

// What a line_source does.
bool inputs_advance(struct inputs *inputs);
bool inputs_have_more(struct inputs *inputs);

// After the last cycle.
void inputs_finish(struct inputs *inputs);

void inputs_free(struct inputs *inputs);

#endif
