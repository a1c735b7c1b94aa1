# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Moves a tower with a disc for each of the line's first six characters, and prints every position.
s/^\(.\{0,6\}\).*/\1/
h
s/./i/g
G
s/\n\(.*\)/:ABC ;A=\1,B=,C=,/
:task
s/^\(i*\)i:\(.\)\(.\)\(.\) /\1:\2\4\3 >\2\3 \1:\4\3\2 /
t task
s/^:... //
t task
/^>/!b done
s/^>\(.\)\(. .*;.*\1=[^,]*\)\([^,]\),/>\3\2,/
s/^>\(.\)\(.\) \(.*;.*\2=[^,]*\)/\3\1/
h
s/.*;//p
g
b task
:done
d
