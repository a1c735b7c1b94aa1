// The e command and the e flag of s.
#include <config.h>

#include "exec/machine.h"

#include <stdio.h>

#include "io/file.h"

static FILE *start(struct machine *machine, struct slice command) {
    // The command may write where we do, or read what we have written or not yet read.
    writers_flush();
    if (machine->options->unbuffered)
        standard_input_give_back(&machine->standard_input);
    machine->scratch.len = 0;
    buffer_append(&machine->scratch, command);
    FILE *pipe = popen(buffer_string(&machine->scratch), "r"); // NOLINT(cert-env33-c): its job
    if (!pipe)
        diag_fatal(_("error in subprocess"));
    return pipe;
}

// The command's own status is of no interest to sed.
static void finish(FILE *pipe) {
    (void)pclose(pipe);
}

void run_command(struct machine *machine, struct slice command) {
    FILE *pipe = start(machine, slice_range(command, 0, command.len - 1));
    output_settle(&machine->output);
    copy_to_output(machine, fileno(pipe), "e");
    finish(pipe);
}

void evaluate_pattern(struct machine *machine) {
    struct space *pattern = machine->pattern;
    struct buffer *result = &machine->scratch;
    FILE *pipe = start(machine, space_text(pattern));
    result->len = 0;
    if (!file_read_rest(fileno(pipe), result))
        diag_fatal(_("read error on %s: %s"), "e", diag_reason());
    finish(pipe);
    result->len -= result->len > 0 && result->data[result->len - 1] == machine->delimiter;
    space_adopt(pattern, result, 0);

    // In GNU sed the result ends as the text did that s or e last replaced.
    const bool terminated = pattern->terminated;
    pattern->terminated = machine->spare_terminated;
    machine->spare_terminated = terminated;
}
