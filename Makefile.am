# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# gnulib.mk adds to these.
BUILT_SOURCES =
CLEANFILES =
DISTCLEANFILES =
EXTRA_DIST = bootstrap dev
INSTALL_HOOKS =
MAINTAINERCLEANFILES =
MOSTLYCLEANDIRS =
MOSTLYCLEANFILES =
SUFFIXES =
UNINSTALL_HOOKS =
noinst_HEADERS =
noinst_LIBRARIES =

AM_CPPFLAGS = -I$(top_builddir)/lib/gnulib -I$(top_srcdir)/lib/gnulib

# Warnings are for our own code, not for gnulib's.
OWN_CFLAGS = $(WARN_CFLAGS)
OWN_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(top_srcdir)/src -iquote $(top_srcdir)/lib \
  $(PCRE2_CFLAGS) $(ASSERT_CPPFLAGS) -DLOCALEDIR='"$(localedir)"'

include lib/gnulib/gnulib.mk
include src/local.mk
include testsuite/local.mk
include doc/local.mk
include po/local.mk
include build-aux/completions/local.mk

install-data-local: $(INSTALL_HOOKS)
uninstall-local: $(UNINSTALL_HOOKS)
