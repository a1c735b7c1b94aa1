// What the command line asks of a run.
#ifndef JOB_OPTIONS_H
#define JOB_OPTIONS_H

#include <stdint.h>

#include "edit/inplace.h"

struct run_options {
    char *const *files; // with none, standard input is read
    size_t file_count;
    bool quiet;
    bool separate;
    bool unbuffered;
    bool debug;
    bool nul_lines;
    bool follow_symlinks;
    bool delay_files; // -a
    bool text;
    bool in_place;
    bool diff; // takes the place of in_place
    bool colour;
    bool must_change;
    bool keep_unchanged;
    uintmax_t line_length;
    size_t jobs; // 0 for as many as there are cores
    struct edit_options edit;
};

// Whether each file has an output of its own, to replace it or to be compared with it.
static inline bool edits_files(const struct run_options *options) {
    return options->in_place || options->diff;
}

#endif
