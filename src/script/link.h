// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Linking jumps to their labels.
#ifndef SCRIPT_LINK_H
#define SCRIPT_LINK_H

#include "script/parser.h"

void link_jumps(struct parser *parser);

#endif
