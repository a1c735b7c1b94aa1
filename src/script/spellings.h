// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The flag C of s, which renames in every spelling: s/user_id/account_key/C also turns userId into
// accountKey, and USER-ID into ACCOUNT-KEY. The command becomes one with a table.
#ifndef SCRIPT_SPELLINGS_H
#define SCRIPT_SPELLINGS_H

#include "script/scanner.h"

// Takes the place of compile_regex. The replacement has been parsed, and is made anew.
void compile_spellings(struct parser *parser, struct substitution *substitution,
                       struct delimited pattern, struct regex_spec flags);

#endif
