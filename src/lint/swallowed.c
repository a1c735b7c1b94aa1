// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A file name, and the text of a, i and c, run to the end of the line. A ; or } there is easily
// meant as syntax.
#include <config.h>

#include "lint/swallowed.h"

#include "scan.h"
#include "script/compile.h"

// Prose and program text often have a semicolon, so it counts only before a real script. Words
// such as "and" or "it" are valid commands by accident, and do not count.
static bool is_script(struct slice text, const struct source *like) {
    struct source source = {.text = text, .syntax = like->syntax};
    const struct script script = {&source, 1, .syntax = like->syntax, .sandbox = true};
    struct program program;
    struct script_error error;
    bool plausible = script_compile(&script, &program, &error) && program.count > 0;
    if (plausible && program.commands->first.kind == ADDRESS_NONE)
        plausible = !one_of(program.commands->letter, "aic:{");
    buffer_free(&error.message);
    program_free(&program);
    return plausible;
}

static const char *unopened_brace(struct slice text) {
    size_t depth = 0;
    for (size_t at = 0; at < text.len; at++) {
        if (text.data[at] == '}' && depth-- == 0)
            return text.data + at;
        depth += text.data[at] == '{';
    }
    return NULL;
}

const char *find_swallowed(const struct command *command, bool in_block) {
    struct slice line = argument_of(command);
    const bool is_text = one_of(command->letter, "aic");
    if (command->letter == 's' && command->substitution->file) {
        const struct slice flags = command->substitution->flags;
        line = slice_from(line, (size_t)(flags.data + flags.len - line.data));
    } else if (!is_text && !one_of(command->letter, "rRwW")) {
        return NULL;
    }
    line.len = scan_byte(line, '\n');

    for (size_t at = 0; at < line.len; at++)
        if (line.data[at] == ';' &&
            (!is_text || is_script(slice_from(line, at + 1), command->position.source)))
            return line.data + at;
    const bool shares_line_with_brace = slice_has(position_lead(command->position), '{');
    return !is_text || (in_block && shares_line_with_brace) ? unopened_brace(line) : NULL;
}
