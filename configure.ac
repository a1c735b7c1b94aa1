# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

AC_PREREQ([2.69])
AC_INIT([freshet], [0.4.0])
m4_define([RELEASE_DATE], [2026-12-25])
AC_CONFIG_SRCDIR([src/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AC_CONFIG_HEADERS([config.h:build-aux/config.h.in])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

# With GNU tar, a tarball depends on nothing but the files' names and contents.
AS_IF([tar --sort=name --version >/dev/null 2>&1],
  [am__tar='tar --format=ustar --sort=name --owner=0 --group=0 --numeric-owner dnl
--mode=u+rw,go=rX,a-s --mtime=RELEASE_DATE[]T00:00Z -chf - "$$tardir"'])

AC_PROG_CC
gl_EARLY
AM_PROG_AR
AC_PROG_LN_S

AC_ARG_ENABLE([linux-features],
  [AS_HELP_STRING([--disable-linux-features],
     [on Linux, use only what other systems have too])])
AS_CASE([$host_os], [linux*], [], [enable_linux_features=no])
# On Linux ACLs are copied as extended attributes, without libacl.
AS_IF([test "$enable_linux_features" != no],
  [AC_DEFINE([ENABLE_LINUX], [1], [Define to use what only Linux has.])
   enable_acl=no])
# Only glibc's regex knows its locales' order, and GNU sed uses it. Left to
# itself, gnulib takes its own copy when cross-compiling or on finding a fault.
AC_CACHE_CHECK([whether the C library is glibc], [freshet_cv_glibc],
  [AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[
       #include <limits.h>
       #if !defined __GLIBC__ || defined __UCLIBC__
       #error it is another
       #endif]])],
     [freshet_cv_glibc=yes], [freshet_cv_glibc=no])])
AS_IF([test "$freshet_cv_glibc" = yes],
  [AC_DEFINE([HAVE_GLIBC], [1], [Define if the C library is glibc.])
   : "${with_included_regex:=no}"])
# gnulib would wrap mbrtowc to decode high bytes in the C locale. Only its own
# regex needs that, and it slows every character, so its probe is preset to pass.
AS_IF([test "$with_included_regex" = no],
  [: "${gl_cv_func_mbrtowc_C_locale_sans_EILSEQ:=yes}"])
gl_INIT

AC_CHECK_HEADERS([sys/platform/x86.h])
AC_SEARCH_LIBS([pthread_create], [pthread])

AC_ARG_VAR([PKG_CONFIG], [the pkg-config program])
AC_ARG_VAR([PCRE2_CFLAGS], [compiler flags for PCRE2, instead of asking pkg-config])
AC_ARG_VAR([PCRE2_LIBS], [linker flags for PCRE2, likewise])
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config], [false])
AC_CHECK_TOOL([PCRE2_CONFIG], [pcre2-config], [false])
AS_IF([test -n "$PCRE2_CFLAGS$PCRE2_LIBS"], [],
  [$PKG_CONFIG --exists libpcre2-8 2>/dev/null],
  [PCRE2_CFLAGS=`$PKG_CONFIG --cflags libpcre2-8`
   PCRE2_LIBS=`$PKG_CONFIG --libs libpcre2-8`],
  [$PCRE2_CONFIG --libs8 >/dev/null 2>&1],
  [PCRE2_CFLAGS=`$PCRE2_CONFIG --cflags`
   PCRE2_LIBS=`$PCRE2_CONFIG --libs8`])
: "${PCRE2_LIBS:=-lpcre2-8}"

AC_MSG_CHECKING([for PCRE2 10.34 or later])
saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
CPPFLAGS="$CPPFLAGS $PCRE2_CFLAGS" LIBS="$PCRE2_LIBS $LIBS"
AC_LINK_IFELSE([AC_LANG_PROGRAM([[
    #define PCRE2_CODE_UNIT_WIDTH 8
    #include <pcre2.h>
    #if PCRE2_MAJOR == 10 && PCRE2_MINOR < 34
    #error it is too old
    #endif]], [[pcre2_maketables_free (0, 0);]])],
  [AC_MSG_RESULT([$PCRE2_LIBS])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([PCRE2 10.34 or later is needed, with its headers (Debian:
libpcre2-dev). If pkg-config cannot find it, set PCRE2_CFLAGS and PCRE2_LIBS.])])
CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS

AC_ARG_ENABLE([nls],
  [AS_HELP_STRING([--disable-nls], [build without translated messages])],
  [], [enable_nls=yes])
AS_IF([test "$enable_nls" = yes],
  [AC_CHECK_HEADER([libintl.h], [], [enable_nls=no])
   AC_SEARCH_LIBS([ngettext], [intl], [], [enable_nls=no])])
AS_IF([test "$enable_nls" = yes],
  [AC_DEFINE([ENABLE_NLS], [1], [Define to translate messages.])])
AM_CONDITIONAL([NLS], [test "$enable_nls" = yes])

AC_ARG_ENABLE([vector],
  [AS_HELP_STRING([--disable-vector], [scan text with portable C only])])
AS_IF([test "$enable_vector" != no],
  [AC_DEFINE([ENABLE_VECTOR], [1], [Define to scan with vector instructions.])])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [make compiler warnings fatal])])
AS_IF([test "$GCC" = yes], [WARN_CFLAGS='-Wall -Wextra'])
AS_IF([test "$enable_werror" = yes], [WARN_CFLAGS="$WARN_CFLAGS -Werror"])
AC_SUBST([WARN_CFLAGS])

AC_ARG_ENABLE([assertions],
  [AS_HELP_STRING([--enable-assertions], [check invariants while running])])
AS_IF([test "$enable_assertions" != yes], [ASSERT_CPPFLAGS=-DNDEBUG])
AC_SUBST([ASSERT_CPPFLAGS])

AC_CACHE_CHECK([whether faults can be injected with the linker's --wrap],
  [freshet_cv_wrap],
  [saved_LDFLAGS=$LDFLAGS
   LDFLAGS="$LDFLAGS -Wl,--wrap=fsync"
   AC_LINK_IFELSE([AC_LANG_PROGRAM([[
       #if !defined __linux__ || !defined __LP64__
       #error the system calls have other names here
       #endif]])],
     [freshet_cv_wrap=yes], [freshet_cv_wrap=no])
   LDFLAGS=$saved_LDFLAGS])
AM_CONDITIONAL([FAULT_INJECTION], [test "$freshet_cv_wrap" = yes])
AC_CHECK_PROGS([PYTHON], [python3], [python3])

# The program tells its four names apart, so it has to know what they become.
name_transform=`printf '%s\n' "$program_transform_name" | sed 's/[[$]][[$]]/$/g'`
m4_foreach_w([name], [sed ssed psed s2p],
  [installed_name=`echo name | sed "$name_transform"`
   AC_SUBST([NAME_OF_]m4_toupper(name), [$installed_name])
   AC_DEFINE_UNQUOTED(AS_TR_CPP([NAME_OF_]name), ["$installed_name"],
     [An installed name of the program.])
])
AC_ARG_ENABLE([links],
  [AS_HELP_STRING([--disable-links],
     [do not install the links ssed, psed and s2p, or their pages])])
AM_CONDITIONAL([LINKS], [test "$enable_links" != no])

# Sanitizers in CFLAGS would make each of the probes above several times as slow.
AC_ARG_VAR([SANITIZER_CFLAGS], [flags for sanitizers, added to CFLAGS after configure's probes])
CFLAGS="$CFLAGS $SANITIZER_CFLAGS"

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
