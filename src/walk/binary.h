// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Telling a binary file from text. Any byte above ASCII is text, since the encoding is not known.
#ifndef WALK_BINARY_H
#define WALK_BINARY_H

#include "buffer.h"

// Whether a file that starts so is of a well-known format, or a pointer of git-lfs.
bool binary_has_signature(struct slice start);

// Whether there is a control character that text does not have. `bytes` is padded.
bool binary_has_control(struct slice bytes);

#endif
