// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Messages and exit statuses.
#ifndef DIAG_H
#define DIAG_H

#include <stdint.h>

#include "buffer.h"

enum exit_status {
    STATUS_OK = 0,
    STATUS_USAGE = 1,      // a wrong command line or script, or a finding of --lint
    STATUS_UNREADABLE = 2, // an input file could not be opened
    STATUS_VERDICT = 3,    // --must-change or --check has found something
    STATUS_FAILURE = 4,    // an input/output error, or a limit reached while running
};

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

// Marks a message for translation; N_ where it is translated later.
#define _(message) diag_translate(message) // NOLINT(bugprone-reserved-identifier,cert-dcl*)
#define N_(message) message
#define N_PLURAL(one, many) one, many

const char *diag_translate(const char *message) __attribute__((format_arg(1), returns_nonnull));
const char *diag_plural(const char *one, const char *many, uintmax_t count)
    __attribute__((format_arg(1), format_arg(2)));

// Sets the name that messages start with.
void diag_set_program(const char *name);
const char *diag_program(void);

// Prints one line on stderr, after the program's name. Control characters are escaped, since a file
// name may hold any. In work done ahead it prints nothing and does not return, but abandons that
// work; see speculation.h.
void diag_warn(const char *format, ...) PRINTF_LIKE(1);

// The same with nothing escaped, for a script error, which quotes the script as GNU sed does.
void diag_warn_verbatim(const char *message);

// Appends a file name as diag_warn would show it.
void diag_append_name(struct buffer *out, const char *name);

// Prints "hint: " and one line, if stderr is a terminal.
void diag_hint(const char *format, ...) PRINTF_LIKE(1);

// Prints text on stderr as it is.
void diag_print(struct slice text);

// Shows a line on the terminal until the next message, the next of these two calls, or the exit.
void diag_show_progress(const char *line);
void diag_clear_progress(void);

// Prints one line on stderr and exits, or likewise abandons work done ahead.
_Noreturn void diag_exit(enum exit_status status, const char *format, ...) PRINTF_LIKE(2);
#define diag_fatal(...) diag_exit(STATUS_FAILURE, __VA_ARGS__)

struct diag_hook {
    void (*call)(void *context); // may be null
    void *context;
};

// For output that has to come before any message.
void diag_before_message(struct diag_hook hook);

// Like atexit, for a function that is safe in a signal handler. Naming one again does nothing.
void diag_at_exit(void (*rescue)(void));

// diag_fatal for a signal handler: prints a message that is already translated, calls the functions
// above and no others, and ends the program.
_Noreturn void diag_exit_from_handler(const char *message);

// What errno says.
const char *diag_reason(void);

// The input line being processed, for the messages of code that knows nothing of input.
struct input_place {
    const char *name;
    uintmax_t line;
};

void diag_follow_input(const struct input_place *place);
struct input_place diag_input_place(void);

#endif
