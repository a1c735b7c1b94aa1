# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Binds the first four words of a line to names, and then expands nested references to them.
s/^\([^ ]*\) \([^ ]*\) \([^ ]*\) \([^ ]*\).*/$all;,a=\1,b=\2,c=\3,d=\4,/
s/$/pair=($a $b),rest=($c ($d $pair)),all=($rest $pair $a),/
:expand
s/\$\([a-z]*\)\>\([^;]*;.*,\1=\([^,]*\),\)/\3\2/
t expand
s/;.*//
