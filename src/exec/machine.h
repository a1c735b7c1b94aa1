// The state of a running script, and what the files of this directory do with it.
#ifndef EXEC_MACHINE_H
#define EXEC_MACHINE_H

#include "diag.h"
#include "exec/output.h"
#include "job/outcome.h"
#include "match/matcher.h"
#include "script/compile.h"

enum range_state { RANGE_WAITING, RANGE_ACTIVE, RANGE_SPENT };

// A command with what changes as it runs. Null in place of a step is the end of the script.
struct step {
    const struct command *command;
    char letter;
    bool unconditional;
    enum range_state range;
    struct step *next;
    struct step *otherwise; // when the address does not select the line
    struct step *jump;
    uintmax_t range_end;  // of addr,+N and addr,~N
    struct rules *rules;  // see rules.c
    size_t rule;          // this step's number there
    struct char_map *map; // of y, once it has run
};

struct input {
    struct reader *reader; // of `current`
    struct input_place place;
    struct document *current;
    struct document *ahead; // opened early, to see whether a line is the last
    struct document documents[2];
    struct outcome outcomes[2];
    size_t next_file;
    size_t files_begun;
};

// A file of w, W or R.
struct open_file {
    struct output output;
    struct saved_form saved;
    struct writer writer;
    struct stream *stream; // null if it cannot be read
};

// What is to be written before the next line is read.
struct append_queue {
    struct buffer entries; // of a type that only append.c needs to know
    struct buffer lines;   // that R has read
};

// How long to leave off trying a shortcut that has not been paying.
struct backoff {
    unsigned wait;
    unsigned penalty;
};

struct machine {
    const struct program *program;
    const struct run_options *options;
    struct step *steps;
    struct step *first_step;
    struct space *pattern;
    struct space *hold;
    struct space spaces[2];
    struct buffer scratch;
    struct match_cache match_cache;
    struct matcher **matchers; // for each regex; null for an empty one
    const struct regex *last_regex;
    bool *has_groups; // for each regex, whether s has used it
    char delimiter;
    bool quiet;
    bool tracing;
    bool replaced;         // what t tests
    bool matched;          // some regex has, in this file
    bool spare_terminated; // see shell.c
    int quit_status;
    enum exit_status input_status;

    struct input input;
    struct output output;
    struct append_queue appends;
    struct open_file *files;
    struct writer stdout_writer;
    struct writer stderr_writer;
    struct standard_input standard_input;
    struct library library;
    struct saved_form saved;
    struct stream side_stream; // for r and e
    struct reader_hooks input_hooks;
    struct reader_hooks side_hooks;
    struct style style;
    ptrdiff_t trace_depth;

    struct backoff idle_backoff;
    struct backoff gather_backoff;
    struct shortcuts *shortcuts; // see idle.c
    struct rules *rules;
    size_t cycles;
};

// cycle.c

void run_cycles(struct machine *machine);

static inline struct matcher *matcher_of(const struct machine *machine, const struct regex *regex) {
    return machine->matchers[regex->index];
}

// address.c

// The regex that runs for `regex`, which may be the empty one. It becomes the last one used.
static inline const struct regex *use_regex(struct machine *machine, const struct regex *regex) {
    if (regex->pattern)
        machine->last_regex = regex;
    else if (!machine->last_regex)
        script_fail_late(machine->program, _("no previous regular expression"));
    return machine->last_regex;
}

bool step_selects_line(struct machine *machine, struct step *step);
void reset_ranges(struct machine *machine);

// The first line from `line` on that first~step selects, or UINTMAX_MAX.
uintmax_t next_selected_line(const struct address *every, uintmax_t line);

// input.c

void input_init(struct machine *machine);
bool input_read_slowly(struct machine *machine, bool append);
bool input_is_last_slowly(struct machine *machine);
void input_finish(struct machine *machine);

// Frees the block of a file that has been read to its end.
void input_release_memory(struct machine *machine);

static inline bool input_is_last(struct machine *machine) {
    return machine->input.reader->unread.len == 0 && input_is_last_slowly(machine);
}

// Reads the next line into the pattern space, or onto its end. False if there is none.
static inline bool input_read(struct machine *machine, bool append) {
    struct reader *reader = machine->input.reader;
    struct space *pattern = machine->pattern;
    const struct slice line = {reader->unread.data, scan_byte(reader->unread, machine->delimiter)};
    if (line.len == reader->unread.len || pattern->ends)
        return input_read_slowly(machine, append);
    reader->unread = slice_from(reader->unread, line.len + 1);
    if (append)
        space_append(pattern, machine->delimiter, line, true);
    else
        space_view(pattern, line);
    pattern->terminated = true;
    machine->input.place.line++;
    return true;
}

// files.c

void files_open(struct machine *machine);
void files_close(struct machine *machine);
void files_flush(struct machine *machine);
void files_rewind(struct machine *machine);
struct output *file_output(struct machine *machine, const struct script_file *file);

// The next line for R, with its delimiter.
bool file_take_line(struct machine *machine, const struct script_file *file, struct slice *line);

// Writes all that can be read from `fd` to the output.
void copy_to_output(struct machine *machine, int fd, const char *name);
void copy_file_to_output(struct machine *machine, const char *name);

// append.c

void append_text(struct machine *machine, struct slice text);
void append_file(struct machine *machine, const char *name);
void append_line(struct machine *machine, const struct script_file *file);
void append_flush(struct machine *machine);

// substitute.c

// Text being rebuilt into `out`. What lies before `copied` has been dealt with.
struct rewrite {
    const struct substitution *substitution;
    const struct regex *regex;
    struct matcher *matcher;
    struct buffer *out;
    const char *copied;
};

// Makes the replacements in `subject`, given its first match. The text after the last of them
// is left for the caller to copy. False if there were too few matches for any.
bool rewrite_matches(struct rewrite *rewrite, struct subject *subject, const struct span *groups);

// Replaces each match of a batch that was found in `text`.
void rewrite_batch(struct rewrite *rewrite, struct slice text, const struct batch *batch);

void substitute(struct machine *machine, const struct substitution *substitution);

// transliterate.c

void transliterate(struct step *step, struct slice text, struct buffer *out);
void char_map_free(struct char_map *map);

// list.c, fill.c and shell.c

void list_pattern(struct machine *machine, uintmax_t width);
void fill_pattern(struct machine *machine, uintmax_t width);
void run_command(struct machine *machine, struct slice command);
void evaluate_pattern(struct machine *machine);

// trace.c

void trace_program(struct machine *machine);
void trace_input(struct machine *machine);
void trace_command(struct machine *machine, const struct command *command);
void trace_groups(struct machine *machine, const struct regex *regex, const struct span *groups);
void trace_effect(struct machine *machine, char letter);
void trace_end_of_cycle(struct machine *machine);

// idle.c and rules.c: shortcuts, which never change a result

// Between cycles: deals in bulk with the lines ahead on which the script would do nothing new.
void skip_idle_lines(struct machine *machine);

// Before N: if the script would only come back to it, takes the lines ahead in bulk.
void gather_lines(struct machine *machine, const struct step *step);
void shortcuts_free(struct machine *machine);

void rules_build(struct machine *machine);

// The first step, from `step` on, that may do something to the pattern space as it is.
struct step *rules_skip(struct machine *machine, struct step *step);
void rules_free(struct machine *machine);

#endif
