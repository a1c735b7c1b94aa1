// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A tap is shown the bytes that a reader or a writer transfers.
#ifndef IO_TAP_H
#define IO_TAP_H

#include "buffer.h"

// All zeros is no tap.
struct tap {
    void (*show)(void *context, struct slice bytes);
    void *context;
};

static inline void tap_show(struct tap tap, struct slice bytes) {
    if (tap.show)
        tap.show(tap.context, bytes);
}

#endif
