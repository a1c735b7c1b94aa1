#!/bin/sh
# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Builds the sources for another C library or processor, and tests the result.
# Usage: targets.sh SOURCE-DIRECTORY WORK-DIRECTORY musl|aarch64|powerpc
set -eu
source=$1
work=$2
target=$3
jobs=-j$(getconf _NPROCESSORS_ONLN)

logged() {
  "$@" >"$work/$target.log" 2>&1 || { cat "$work/$target.log" >&2; exit 1; }
}

# Debian has no PCRE2 for musl or PowerPC but its source package. The lists for
# that are kept apart from the system's.
get_pcre2() {
  mkdir -p "$work/apt/lists/partial"
  cd "$work/apt"
  # shellcheck disable=SC2016  # the fields are apt's
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Origin: Debian' 'Component: main' | sort -u >sources.list
  set -- -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=/dev/null \
    -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD"
  logged apt-get "$@" update
  logged apt-get "$@" source --download-only --tar-only pcre2
  mkdir "$work/pcre2"
  tar -C "$work/pcre2" --strip-components=1 -xf pcre2_*.orig.tar.gz
}

# build ARGUMENT-OF-CONFIGURE...
build() {
  [ -d "$work/pcre2" ] || get_pcre2
  mkdir -p "$work/$target/pcre2"
  cd "$work/$target/pcre2"
  logged "$work/pcre2/configure" --prefix="$PWD/installed" --disable-shared --enable-jit "$@"
  logged make "$jobs" install-libLTLIBRARIES install-nodist_includeHEADERS install-pkgconfigDATA
  export PKG_CONFIG_LIBDIR="$PWD/installed/lib/pkgconfig"
  cd ..
  logged "$source/configure" --enable-werror "$@"
  logged make "$jobs"
  logged make "$jobs" check-programs
  unset PKG_CONFIG_LIBDIR
}

# emulate PROGRAM EMULATOR
emulate() {
  mv "$1" "$1.$target"
  cc -DEMULATOR="\"$(command -v "$2")\"" -DPROGRAM="\"$PWD/$1.$target\"" \
    -DLOCPATH="\"LOCPATH=$PWD/locales\"" "$source/testsuite/emulate.c" -o "$1"
}

# cross TRIPLET EMULATOR OPTION-OF-LOCALEDEF
cross() {
  build --host="$1" LDFLAGS=-static
  emulate src/sed "$2"
  emulate testsuite/scans "$2"
  mkdir locales
  for locale in C en_US cs_CZ da_DK br_FR de_DE tr_TR; do
    localedef "$3" -i $locale -f UTF-8 locales/$locale.UTF-8
  done
  # The C library for cross-compiling comes without converters for other encodings.
  FRESHET_BUILD=$PWD FRESHET_WITHOUT=legacy-encodings \
    python3 -B "$source/testsuite/run.py" cases: 'kernels of this'
}

case $target in
  musl)
    build CC=musl-gcc
    FRESHET_BUILD=$PWD python3 -B "$source/testsuite/run.py"
    ;;
  aarch64) cross aarch64-linux-gnu qemu-aarch64 --little-endian ;;
  powerpc) cross powerpc-linux-gnu qemu-ppc --big-endian ;;
  *) echo "targets.sh: unknown target $target" >&2; exit 1 ;;
esac
