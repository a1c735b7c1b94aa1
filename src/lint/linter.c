// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "lint/linter.h"

#include "script/newlines.h"

struct linter linter_new(struct lint_request request) {
    enum { LONG_SCRIPT = 10 };
    const struct program *program = request.program;
    struct linter linter = {request, .makes_newlines = may_bring_newline_back(program)};
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        linter.is_seasoned |= program->count >= LONG_SCRIPT && regex->position.source->file &&
                              memmem(regex->written.data, regex->written.len, "\\(", 2);
    for (size_t i = 0; i < program->count; i++) {
        if (program->commands[i].letter != 's')
            continue;
        const struct slice text = program->commands[i].substitution->written;
        for (size_t at = 0; at < text.len; at++)
            byte_set_add(&linter.inserts, (unsigned char)text.data[at]);
    }
    return linter;
}

size_t find_option(const struct linter *linter, const char *letters) {
    for (size_t i = 0; i < linter->request.option_count; i++)
        if (one_of(linter->request.options[i].letter, letters))
            return i;
    return UNSET;
}

bool has_option(const struct linter *linter, const char *name) {
    for (size_t i = 0; i < linter->request.option_count; i++)
        if (linter->request.options[i].name && strcmp(linter->request.options[i].name, name) == 0)
            return true;
    return false;
}

// The report ends with the finding's place.
__attribute__((format(printf, 2, 0))) static void
finish_warning(struct linter *linter, const char *format, va_list arguments) {
    enum { MOST_NOTES = 3 };
    if (!linter->as_notes)
        buffer_printf(&linter->report, "%s ", _("warning:"));
    buffer_vprintf(&linter->report, format, arguments);
    if (linter->as_notes && ++linter->finding_count <= MOST_NOTES)
        diag_warn(_("note: nothing matched; %s"), buffer_string(&linter->report));
    if (linter->as_notes)
        linter->report.len = 0;
    else
        buffer_push(&linter->report, '\n');
}

void warn(struct linter *linter, const char *place, const char *format, ...) {
    position_describe(position_of(linter->source, (struct slice){place, 0}), &linter->report);
    buffer_append_string(&linter->report, ": ");
    va_list arguments;
    va_start(arguments, format);
    finish_warning(linter, format, arguments);
    va_end(arguments);
}

void warn_of_option(struct linter *linter, size_t index, const char *format, ...) {
    buffer_printf(&linter->report, "%s:1:%zu: ", _("command line"), index + 1);
    va_list arguments;
    va_start(arguments, format);
    finish_warning(linter, format, arguments);
    va_end(arguments);
}
