// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What an engine carries from one cycle to the next, apart from the text of its spaces. Work done
// ahead starts from a copy of this, and hands its effects back through one. So whatever is added to
// an engine that outlasts a cycle belongs here, or else rules threads out; see independence.h.
#ifndef EXEC_STATE_H
#define EXEC_STATE_H

#include "exec/executor.h"

// All zeros at first. One may be saved to again and again.
struct engine_state {
    uintmax_t line;
    bool matched;
    bool crlf;
    bool owes_delimiter;
    bool hold_is_terminated;
    struct buffer steps; // the range and the count of replacements of each
};

void state_save(struct engine_state *state, const struct engine *engine);

// The engine may be another than it was saved from, with the same program.
void state_load(const struct engine_state *state, struct engine *engine);

// Whether the engine would do to the next lines just what one in the `guessed` state does. The line
// number is not compared: it is either counted exactly, or of no concern to the script.
bool state_was_guessed_right(const struct engine_state *guessed, const struct engine *engine);

// Gives the engine the effects of work that took another from `before` to `after`.
void state_advance(struct engine *engine, const struct engine_state *before,
                   const struct engine_state *after);

void state_free(struct engine_state *state);

#endif
