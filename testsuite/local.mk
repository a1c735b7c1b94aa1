# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

check_PROGRAMS = testsuite/engines
testsuite_engines_CFLAGS = $(OWN_CFLAGS)
testsuite_engines_CPPFLAGS = $(OWN_CPPFLAGS)
testsuite_engines_LDADD = $(OWN_LDADD)

check_PROGRAMS += testsuite/scans
testsuite_scans_CFLAGS = $(OWN_CFLAGS)
testsuite_scans_CPPFLAGS = $(OWN_CPPFLAGS)
testsuite_scans_LDADD = $(OWN_LDADD)

if FAULT_INJECTION
check_PROGRAMS += testsuite/faulty-sed
testsuite_faulty_sed_SOURCES = $(src_sed_SOURCES) testsuite/faults.c
testsuite_faulty_sed_CFLAGS = $(OWN_CFLAGS)
testsuite_faulty_sed_CPPFLAGS = $(OWN_CPPFLAGS)
testsuite_faulty_sed_LDADD = $(OWN_LDADD)
testsuite_faulty_sed_LDFLAGS = \
  -Wl,--wrap=read,--wrap=pread,--wrap=write,--wrap=openat,--wrap=close \
  -Wl,--wrap=fstat,--wrap=fsync,--wrap=ftruncate,--wrap=fchmod,--wrap=fchown \
  -Wl,--wrap=futimens,--wrap=linkat,--wrap=renameat,--wrap=unlinkat \
  -Wl,--wrap=flistxattr,--wrap=fgetxattr,--wrap=fsetxattr,--wrap=fremovexattr \
  -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray \
  -Wl,--wrap=pthread_create
endif

# Built by `./dev fuzz`, with clang's -fsanitize=fuzzer.
EXTRA_PROGRAMS = testsuite/fuzz/script testsuite/fuzz/regex testsuite/fuzz/text
FUZZER = -fsanitize=fuzzer
testsuite_fuzz_script_CFLAGS = $(OWN_CFLAGS)
testsuite_fuzz_script_CPPFLAGS = $(OWN_CPPFLAGS)
testsuite_fuzz_script_LDFLAGS = $(FUZZER)
testsuite_fuzz_script_LDADD = $(OWN_LDADD)
testsuite_fuzz_regex_CFLAGS = $(OWN_CFLAGS)
testsuite_fuzz_regex_CPPFLAGS = $(OWN_CPPFLAGS)
testsuite_fuzz_regex_LDFLAGS = $(FUZZER)
testsuite_fuzz_regex_LDADD = $(OWN_LDADD)
testsuite_fuzz_text_CFLAGS = $(OWN_CFLAGS)
testsuite_fuzz_text_CPPFLAGS = $(OWN_CPPFLAGS)
testsuite_fuzz_text_LDFLAGS = $(FUZZER)
testsuite_fuzz_text_LDADD = $(OWN_LDADD)

EXTRA_DIST += testsuite/cases testsuite/programs testsuite/random.h testsuite/release.sh \
  testsuite/targets.sh testsuite/emulate.c \
  testsuite/fuzz/fuzz.h testsuite/fuzz/words $(srcdir)/testsuite/*.py

# `make check ONLY=text` runs the tests that have "text" in their names.
check-local: $(bin_PROGRAMS) $(check_PROGRAMS)
	$(AM_V_at)FRESHET_BUILD='$(abs_builddir)' $(PYTHON) -B $(srcdir)/testsuite/run.py $(ONLY)

clean-local:
	rm -rf testsuite/bin testsuite/locales

.PHONY: check-programs
check-programs: $(check_PROGRAMS)
