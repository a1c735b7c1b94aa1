// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the compiler says of a faulty script.
#ifndef SCRIPT_ERROR_H
#define SCRIPT_ERROR_H

#include "diag.h"
#include "script/program.h"

// The kinds of error for which there may be a hint.
enum fault {
    FAULT_OTHER,
    FAULT_COMMAND,    // something else stands where a command or its end should
    FAULT_FLAG,       // an unknown flag of s
    FAULT_NO_COMMAND, // after an address
    FAULT_LINE_ZERO,
    FAULT_DELIMITER, // the last one is missing; `detail` is the first
    FAULT_NEWLINE,   // between the delimiters
    FAULT_BRACKET,   // the caret is at one that is not closed
    FAULT_RANGE,     // one that only the locale refuses
    FAULT_REGEX,     // `detail` is the regex as written
    FAULT_REFERENCE, // to a missing group; `detail` likewise
    FAULT_LABEL,     // `detail` is the name
};

struct script_error {
    enum fault fault;
    enum exit_status status;
    struct buffer message; // whole, with its place
    struct position caret; // the character at fault
    struct slice detail;
};

// Appends how a message starts: where in the script it is.
void append_place(struct buffer *out, struct position position, size_t character);

// Exits with a message about a fault of the script that shows only when it runs.
_Noreturn void script_fail_late(const struct program *program, const char *message);

#endif
