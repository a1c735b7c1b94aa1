// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/error.h"

void append_place(struct buffer *out, struct position position, size_t character) {
    if (!position.source->file) {
        buffer_printf(out, _("-e expression #%zu, char %zu: "), position.source->number, character);
        return;
    }
    struct buffer name = {0};
    diag_append_name(&name, position.source->file);
    buffer_printf(out, _("file %s line %zu: "), buffer_string(&name), position_line(position));
    buffer_free(&name);
}

void script_fail_late(const struct program *program, const char *message) {
    struct buffer place = {0};
    append_place(&place, program->end, 0);
    diag_exit(STATUS_USAGE, "%s%s", buffer_string(&place), message);
}
