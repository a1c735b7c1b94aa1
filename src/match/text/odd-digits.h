// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// GNU oddity: where the locale collates, gnulib's regex counts characters such as "½" in [0-9], and
// its dfa does not. GNU sed asks both, so such a character matches only in a text that would match
// without it. This finds those characters.
#ifndef MATCH_TEXT_ODD_DIGITS_H
#define MATCH_TEXT_ODD_DIGITS_H

#include "chars.h"

struct odd_digits;

struct odd_digits *odd_digits_new(void);

// `code` is not ASCII. In a single-byte locale it is the byte.
bool is_odd_digit(struct odd_digits *digits, wint_t code);

void odd_digits_free(struct odd_digits *digits);

#endif
