# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Factorises the length of each line, in tally marks, by trial division.
s/./i/g
s/^/ii:/
s/$/:=/
:try
/^\(i*\):\1/!b done
s/^\(i*\):\(i*\):/&\2,/
:subtract
s/^\(i*\)\(:i*:\)\1\(i*,\)/\1\2\3i/
t subtract
s/^\(i*\):i*:,\(i*\)=/\1:\2:= \1/
s/^\(i*:i*:\)i*,i*=/i\1=/
b try
:done
s/.*= *//
