# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Sorts the digits of each line, by swapping neighbours that a table has the other way round.
s/[^0-9]//g
s/$/;0123456789/
:swap
s/\([0-9]\)\([0-9]\)\(.*;.*\2.*\1\)/\2\1\3/
t swap
s/;.*//
