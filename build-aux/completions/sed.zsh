#compdef sed
# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Completion of Freshet's sed for zsh.

_arguments -s -S \
  '*'{-e+,--expression=}'[add a script]:script:' \
  '*'{-f+,--file=}'[add a script file]:file:_files' \
  {-E,-r,--regexp-extended}'[use extended regular expressions]' \
  {-R,--regexp-perl}'[use Perl-style regular expressions]' \
  '*'--arg='[define a variable]:NAME=VALUE:' \
  --posix'[switch off extensions]' \
  --sandbox'[refuse to run programs or open files]' \
  {-n,--quiet,--silent}'[print only what the script prints]' \
  {-s,--separate}'[treat each file on its own]' \
  {-z,--null-data,--zero-terminated}'[lines end with NUL]' \
  {-u,--unbuffered}'[read and write a line at a time]' \
  {-l+,--line-length=}'[set the width for l and L]:width:' \
  -a'[create the files of w when first written]' \
  {-b,--binary}'[has no effect]' \
  --text'[keep a BOM, UTF-16 and CR LF]' \
  {-i-,--in-place=-}'[edit the files]::backup suffix:' \
  --jobs='[use at most this many cores]:cores:' \
  '*--arg-file=[take a variable from a file]:name=file:' \
  --recursive'[take the text files below each directory]' \
  --git'[take the text files that git knows]' \
  '*--include=[take only the files that match]:glob:' \
  '*--exclude=[skip what matches]:glob:' \
  --no-ignore'[also take what git would ignore]' \
  --force-exclude'[skip named files too, if a walk would]' \
  '*--arg-table=[take a table of replacements from a file]:name=file:' \
  '*--or-append=[add text at the end if no regex has matched]:text:' \
  --check'[list the files that would change, and fail if there are any]' \
  --files0-from='[take the names in a file]:list:_files' \
  --confirm'[ask about each change]' \
  --save-diff='[record the edits in a file]:file:_files' \
  --summary'[list the changed files]' \
  -I'[edit the files as one stream]:backup suffix:' \
  --diff'[show what -i would change]' \
  --must-change=-'[fail if an input stays the same]::what:(each all)' \
  --keep-unchanged'[do not rewrite an unchanged file]' \
  --follow-symlinks'[edit the target of a link]' \
  {-c,--copy}'[write into the same inode]' \
  --sync'[flush each edited file to disk]' \
  --lint=-'[report likely mistakes]::level:(portable)' \
  --debug'[show each step]' \
  --color=-'[colour diffs and errors]::when:(auto always never)' \
  --help'[show the options]' \
  --version'[show the version]' \
  '*:file:_files'
