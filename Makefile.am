# gnulib.mk adds to these.
BUILT_SOURCES =
CLEANFILES =
DISTCLEANFILES =
EXTRA_DIST = bootstrap dev
MAINTAINERCLEANFILES =
MOSTLYCLEANDIRS =
MOSTLYCLEANFILES =
SUFFIXES =
noinst_HEADERS =
noinst_LIBRARIES =

AM_CPPFLAGS = -I$(top_builddir)/lib/gnulib -I$(top_srcdir)/lib/gnulib

# Warnings are for our own code, not for gnulib's.
OWN_CFLAGS = $(WARN_CFLAGS)
OWN_CPPFLAGS = $(AM_CPPFLAGS) -iquote $(top_srcdir)/src -iquote $(top_srcdir)/lib \
  -DLOCALEDIR='"$(localedir)"'

include lib/gnulib/gnulib.mk
include src/local.mk
include testsuite/local.mk
