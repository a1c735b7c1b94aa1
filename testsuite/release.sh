#!/bin/sh
# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Makes a tarball in the given build directory and tries it as its users would.
set -eu
top=$(cd "$(dirname "$0")/.." && pwd)
build=$1
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
export FRESHET_LOCALES="$build/testsuite/locales"
jobs=-j$(getconf _NPROCESSORS_ONLN)

step() {
  echo "release: $*" >&2
}

logged() {
  "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2; exit 1; }
}

same() {
  [ "$1" = "$2" ] || { step "expected '$2', got '$1'"; exit 1; }
}

# try PREFIX-OF-THE-PROGRAMS
try() {
  cd "$work"
  same "$(echo hello | "${1}sed" s/hello/world/)" world
  echo old >file
  "${1}sed" -i s/old/new/ file
  same "$(cat file)" new
  same "$(echo a1 | "${1}sed" -R 's/(?<=a)\d/2/')" a2
  printf '#!%s -f\ny/a/b/\n' "${1}sed" >script
  chmod +x script
  same "$(echo a | ./script)" b
  "${1}s2p" y/a/b/ >program
  same "$(echo a | perl program)" b
  same "$(printf '\033' | "${1}psed" -n l)" '\e$'
}

step "make distcheck, and the same tarball again"
rm -f "$build"/freshet-*.tar.gz
logged make -C "$build" "$jobs" distcheck
cp "$build"/freshet-*.tar.gz "$work/first.tar.gz"
(umask 077 && logged make -C "$build" dist)
cmp "$build"/freshet-*.tar.gz "$work/first.tar.gz"
tar -C "$work" -xf "$work/first.tar.gz"
source=$(echo "$work"/freshet-*)

step "make check, with only what the README lists"
mkdir "$work/listed" "$work/bare"
for package in bash binutils coreutils diffutils findutils grep gzip make sed tar; do
  dpkg -L $package | grep '/bin/.' | xargs ln -sf -t "$work/listed"
done
for tool in awk cc sh; do
  ln -sf "$(command -v $tool)" "$work/listed"
done
ln -s "$(python3 -c 'import sys; print(sys.executable)')" "$work/listed/python3"
cd "$work/bare"
logged env -u FRESHET_LOCALES PATH="$work/listed" sh -ec "'$source/configure'; make $jobs check"

step "the tarball, without the maintainer's tools, with DESTDIR and a program prefix"
mkdir "$work/absent" "$work/prefixed"
for tool in aclocal autoconf autoheader automake m4 msgfmt perl python3; do
  ln -s "$(which false)" "$work/absent/$tool"
done
cd "$work/prefixed"
logged env PATH="$work/absent:$PATH" sh -ec \
  "'$source/configure' --prefix=/opt --program-prefix=p; make $jobs; make install DESTDIR='$work/staged'"
try "$work/staged/opt/bin/p"
logged grep -F 'psed(1)' <<END
$("$work/staged/opt/bin/psed" --help)
END
logged grep -F '\fBppsed\fR is \fBpsed \-\-posix' "$work/staged/opt/share/man/man1/ppsed.1"
logged make -C "$work/prefixed" uninstall DESTDIR="$work/staged"
same "$(find "$work/staged" ! -type d)" ""

step "clang, gnulib's own regex, no translations, vector code, links or Linux features"
mkdir "$work/portable"
cd "$work/portable"
logged "$source/configure" CC=clang --enable-werror --with-included-regex --disable-nls \
  --disable-vector --disable-links --disable-linux-features
logged make "$jobs" check
logged make install DESTDIR="$work/alone"
same "$(cd "$work/alone/usr/local" && echo bin/* share/man/*/*)" "bin/sed share/man/man1/sed.1"

for target in musl aarch64 powerpc; do
  step "$target"
  "$top/testsuite/targets.sh" "$source" "$work" $target >&2
done

# Both builds happen under the same path, which many of the files record.
build_clone() {
  git clone --quiet "file://$top" "$work/clone"
  cd "$work/clone"
  logged env PATH="$1:$PATH" sh -ec \
    "./bootstrap; ./configure --prefix='$work/prefix'; make $jobs; make install"
  cd "$work"
  mv clone "$2"
}

step "a clone, built with the system's sed"
mkdir "$work/bin"
ln -s "$(which sed)" "$work/bin/sed"
build_clone "$work/bin" with-theirs
try "$work/prefix/bin/"

step "a clone, built with our sed"
rm "$work/bin/sed"
cp "$work/prefix/bin/sed" "$work/bin/sed"
build_clone "$work/bin" with-ours
diff -r -x .git -x autom4te.cache -x config.log with-theirs with-ours
step "all is well"
