// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The name under which the program was started says which of its four personalities it has.
#ifndef CLI_OPTION_NAME_H
#define CLI_OPTION_NAME_H

#include "script/source.h"

enum personality personality_of(const char *path);

#endif
