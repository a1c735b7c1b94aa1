// Some whole lines of a file, run by a worker as if the main engine had come to them.
#ifndef JOB_PIECE_H
#define JOB_PIECE_H

#include "job/threads.h"

// All zeros at first. One may be used again and again.
struct piece {
    struct task task; // first, so that a task leads back to its piece
    struct buffer block;
    struct slice text; // in `block`

    struct input_place place; // before the first line
    struct text_form form;    // with --text
    enum text_check check;
    uintmax_t *replacements;      // for each step
    struct range *ranges;         // for each step: as guessed at the start, and as left at the end
    struct piece_output *outputs; // as in struct worker
    size_t output_count;

    uintmax_t line_count;
    size_t output_size;
    int64_t time;
    bool matched;
    bool crlf;
};

// For `text` that comes after the line `line`, if the script cares. The guess is that the ranges
// are then as they are now.
void piece_prepare(struct piece *piece, struct engine *engine, uintmax_t line);

// Brings the engine, which has come to the piece, past it. False, with nothing done, if the worker
// went by a wrong guess.
bool piece_commit(struct piece *piece, struct engine *engine);

struct reader piece_reader(const struct piece *piece);

// Frees the memory of its input and output.
void piece_release_text(struct piece *piece);

void piece_free(struct piece *piece);

#endif
