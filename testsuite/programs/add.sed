# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Adds two decimal numbers, A+B. Each pair of digits is looked up as that many characters.
s/$/=;/
:digit
s/^+/0+/
s/+=/+0=/
s/\(.\)+\(.*\)\(.\)=\(.*\)/+\2=\4 \1\3 9876543210 9876543210/
s/ \(.\)\(.\) [0-9]*\1\([0-9]*\) [0-9]*\2\([0-9]*\)$/\3\498765432109876543210/
s/=\(.*\);.\{19\}\(.\)\(.*\)/=\2\1;\3/
s/;.\{10,\}/;i/
s/;[0-9]*$/;/
/^+=/!b digit
s/^+=\(.*\);i/1\1/
s/^+=\(.*\);/\1/
