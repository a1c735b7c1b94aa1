// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Sending a block of lines through the filters of a forecast, one after the other.
#ifndef BULK_PIPELINE_H
#define BULK_PIPELINE_H

#include "bulk/forecast.h"
#include "exec/state.h"

// Set the first member and zero the rest.
struct pipeline {
    struct executor *executor;
    bool crlf; // with --text: the lines end so
    struct executor_state before_trial;
    struct buffer buffers[MOST_FILTERS + 1];
};

// Writes what is left of `lines`, which lie in the reader's block; it may cut them short. False,
// with nothing written, if they have to go through the cycle, as for an error in them.
bool pipeline_print(struct pipeline *pipeline, const struct forecast *forecast,
                    struct slice *lines);

void pipeline_free(struct pipeline *pipeline);

#endif
