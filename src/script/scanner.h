// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Reading characters and words, and reporting errors.
#ifndef SCRIPT_SCANNER_H
#define SCRIPT_SCANNER_H

#include "script/parser.h"

#define fail(parser, ...) fail_with(parser, FAULT_OTHER, __VA_ARGS__)
_Noreturn void fail_with(struct parser *parser, enum fault fault, const char *format, ...)
    PRINTF_LIKE(3);
// For errors found after reading is over, which are reported without a character number.
_Noreturn void fail_at(struct parser *parser, struct position position, const char *format, ...)
    PRINTF_LIKE(3);
// GNU oddity: some are reported with no place at all, and with status 4.
_Noreturn void fail_bare(struct parser *parser, enum fault fault, const char *format, ...)
    PRINTF_LIKE(3);

int next_char(struct parser *parser);
int next_nonblank(struct parser *parser);
void put_back(struct parser *parser, int character);
struct slice read_since(const struct parser *parser, size_t start);

// The digits that come next, perhaps none. Too many give the largest number, which no count
// reaches.
uintmax_t read_number(struct parser *parser);
struct slice read_label(struct parser *parser);
void read_end_of_command(struct parser *parser);

// The next character, of however many bytes; empty at the end of the source.
struct slice read_delimiter(struct parser *parser);

// The text between two delimiters.
struct delimited {
    struct slice written;
    struct slice text; // without the backslashes that protected delimiters and newlines
};

// Reads up to and including `delimiter`. False if the line ends first.
bool read_delimited(struct parser *parser, struct slice delimiter, bool is_regex,
                    struct delimited *result);

// For when read_delimited has failed. `missing` more delimiters were due.
_Noreturn void fail_unterminated(struct parser *parser, struct slice delimiter, size_t missing,
                                 const char *message);

#endif
