# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Marks the places where a manual page names one of the programs: in the title,
# in the NAME section, in bold, and in the commands of the examples.
s/^\.TH [^ ]*/.TH @TITLE@/
s/^\([ps]\{0,1\}s[e2][dp]\) \\-/@\1@ \\-/
s/\\fB\([ps]\{0,1\}s[e2][dp]\)\([\\ ]\)/\\fB@\1@\2/g
/^\$ /s/ \([ps]\{0,1\}s[e2][dp]\) / @\1@ /g
s/ | sed / | @sed@ /
