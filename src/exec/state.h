// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What an executor carries from one cycle to the next, apart from the text of its spaces. Work done
// ahead starts from a copy of this, and hands its effects back through one. So whatever is added to
// an executor that outlasts a cycle belongs here, or else rules threads out; see independence.h.
#ifndef EXEC_STATE_H
#define EXEC_STATE_H

#include "exec/executor.h"

// All zeros at first. One may be saved to again and again.
struct executor_state {
    uintmax_t line;
    bool matched;
    bool crlf;
    bool owes_delimiter;
    bool hold_is_terminated;
    struct buffer
        steps; // copies, of which the ranges, the counts and the matched addresses are used
};

void state_save(struct executor_state *state, const struct executor *executor);

// The executor may be another than it was saved from, with the same program.
void state_load(const struct executor_state *state, struct executor *executor);

// Whether the executor would do to the next lines just what one in the `guessed` state does. The
// line number is not compared: it is either counted exactly, or of no concern to the script.
bool state_was_guessed_right(const struct executor_state *guessed, const struct executor *executor);

// Gives the executor the effects of work that took another from `before` to `after`.
void state_advance(struct executor *executor, const struct executor_state *before,
                   const struct executor_state *after);

void state_free(struct executor_state *state);

#endif
