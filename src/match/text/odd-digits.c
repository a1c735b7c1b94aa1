// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/text/odd-digits.h"

#include <regex.h>
#include <stdlib.h>
#include <wctype.h>

#include "xalloc.h"

struct odd_digits {
    bool come_first; // before the letters
    bool is_compiled;
    regex_t range;
};

struct odd_digits *odd_digits_new(void) {
    return xmemdup(&(struct odd_digits){.come_first = strcoll("9", "a") < 0},
                   sizeof(struct odd_digits));
}

static bool ask_regex(struct odd_digits *digits, wint_t code) {
    char bytes[MB_LEN_MAX + 1];
    bytes[char_encode(code, bytes)] = '\0';
    if (!digits->is_compiled && regcomp(&digits->range, "[0-9]", REG_NOSUB) != 0)
        xalloc_die();
    digits->is_compiled = true;
    return regexec(&digits->range, bytes, 0, NULL, 0) == 0;
}

bool is_odd_digit(struct odd_digits *digits, wint_t code) {
    // Most letters are ruled out more quickly, by sorting after "a". In Czech the digits do too.
    const bool is_letter = digits->come_first && code > UCHAR_MAX && iswalpha(code) &&
                           wcscoll((wchar_t[]){(wchar_t)code, 0}, L"a") > 0;
    return !is_letter && ask_regex(digits, code);
}

void odd_digits_free(struct odd_digits *digits) {
    if (digits && digits->is_compiled)
        regfree(&digits->range);
    free(digits);
}
