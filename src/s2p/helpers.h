// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Choosing the helpers that a program needs.
#ifndef S2P_HELPERS_H
#define S2P_HELPERS_H

#include "s2p/generator.h"

// Appends the parts of runtime.pl that `mentions` calls for.
void append_helpers(struct buffer *out, struct buffer *mentions);

#endif
