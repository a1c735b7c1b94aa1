# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Completion of Freshet's sed for bash.

_freshet_sed() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
  # bash splits --color=a into three words.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  else
    previous=
  fi

  case $previous:$current in
    --color:*) words='auto always never' ;;
    --posix:*) words=2024 ;;
    --lint:*) words=portable ;;
    --must-change:*) words='each all' ;;
    :-*)
      words='-a -b -c -e -E -f -i -I -l -n -r -R -s -u -z --arg --arg-file --arg-table --binary
        --check --color --confirm --copy --debug --diff --exclude --expression --file --files0-from
        --follow-symlinks --force-exclude --git --help --in-place --include --jobs --keep-unchanged
        --line-length --lint --must-change --no-ignore --null-data --or-append --posix --quiet
        --recursive --regexp-extended --regexp-perl --sandbox --save-diff --separate --silent
        --summary --sync --text --unbuffered --version --zero-terminated'
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _freshet_sed sed
