// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What a program does with the ends of lines. Lines are read without their newlines, so a regex may
// wait for one that never comes.
#ifndef SCRIPT_NEWLINES_H
#define SCRIPT_NEWLINES_H

#include "script/program.h"

// Whether it can put a newline into the pattern space.
bool makes_newline(const struct command *command);

// Whether such a newline may reach a command that stands before the one that made it, by a jump or
// through the hold space.
bool may_bring_newline_back(const struct program *program);

// Whether it is sure that every match has a newline, and that lines end with one.
bool needs_newline(const struct regex *regex);

#endif
