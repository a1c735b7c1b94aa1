// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// For xgettext only: the messages that can come from gnulib's dfa, and from its regex where libc's
// copy is not used.
N_("character class syntax is [[:space:]], not [:space:]");
N_("invalid character class");
N_("invalid content of \\{\\}");
N_("regular expression too big");
N_("Invalid character class name");
N_("Invalid collation character");
N_("Invalid preceding regular expression");
N_("Invalid range end");
N_("Invalid regular expression");
N_("Memory exhausted");
N_("Regular expression too big");
N_("Trailing backslash");
N_("Unmatched ( or \\(");
N_("Unmatched [, [^, [:, [., or [=");
N_("Unmatched \\{");
