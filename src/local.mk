# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# Everything but the command line is a library, which the test programs link too.
noinst_LIBRARIES += src/libfreshet.a
src_libfreshet_a_CFLAGS = $(OWN_CFLAGS)
src_libfreshet_a_CPPFLAGS = $(OWN_CPPFLAGS)
src_libfreshet_a_SOURCES = \
  src/backoff.h src/diag.c src/diag.h src/speculation.c src/speculation.h \
  src/run-options.h src/tuning.c src/tuning.h
src_libfreshet_a_SOURCES += \
  lib/buffer.c lib/buffer.h lib/char-map.c lib/char-map.h lib/chars.c \
  lib/chars.h lib/clock.h lib/contractions.c lib/contractions.h \
  lib/lettercase.c lib/lettercase.h lib/memory-use.c lib/memory-use.h \
  lib/pool.c lib/pool.h lib/scan-avx2.c lib/scan-kernels.h lib/scan-neon.c \
  lib/scan.c lib/scan.h lib/slice-map.c lib/slice-map.h lib/word-set.c \
  lib/word-set.h
src_libfreshet_a_SOURCES += \
  src/io/file.c src/io/file.h src/io/reader.c src/io/reader.h src/io/stream.c \
  src/io/stream.h src/io/tap.h src/io/text.c src/io/text.h src/io/writer.c \
  src/io/writer.h
src_libfreshet_a_SOURCES += \
  src/edit/attributes.c src/edit/attributes.h src/edit/backup-name.c \
  src/edit/backup-name.h src/edit/backup.c src/edit/backup.h \
  src/edit/inplace.c src/edit/inplace.h src/edit/location.c \
  src/edit/location.h src/edit/metadata.c src/edit/metadata.h \
  src/edit/replacement.c src/edit/replacement.h src/edit/temporary.c \
  src/edit/temporary.h
src_libfreshet_a_SOURCES += \
  src/diff/compare.c src/diff/compare.h src/diff/confirm.c src/diff/confirm.h \
  src/diff/display.c src/diff/display.h src/diff/hunks.c src/diff/hunks.h \
  src/diff/linediff.c src/diff/linediff.h src/diff/parts.c src/diff/parts.h \
  src/diff/previews.c src/diff/previews.h src/diff/stream.c src/diff/stream.h \
  src/diff/unified.c src/diff/unified.h src/diff/worddiff.c \
  src/diff/worddiff.h
src_libfreshet_a_SOURCES += \
  src/walk/entries.c src/walk/entries.h src/walk/git-command.c \
  src/walk/git-command.h src/walk/git-listing.c src/walk/git-listing.h \
  src/walk/git-repository.c src/walk/git-repository.h src/walk/globs.c \
  src/walk/globs.h src/walk/ignore-file.c src/walk/ignore-file.h \
  src/walk/ignore.c src/walk/ignore.h src/walk/named.c src/walk/named.h \
  src/walk/path-pattern.c src/walk/path-pattern.h src/walk/selection.c \
  src/walk/selection.h src/walk/walk.c src/walk/walk.h
src_libfreshet_a_SOURCES += \
  src/match/cache.h src/match/matcher.c src/match/matcher.h \
  src/match/matches.c src/match/matches.h src/match/pattern.c \
  src/match/pattern.h src/match/plan.c src/match/plan.h src/match/resume.c \
  src/match/resume.h src/match/search.c src/match/search.h src/match/spec.h
src_libfreshet_a_SOURCES += \
  src/match/text/alphabet.c src/match/text/alphabet.h src/match/text/subject.c \
  src/match/text/subject.h
src_libfreshet_a_SOURCES += \
  src/match/syntax/analysis.c src/match/syntax/analysis.h \
  src/match/syntax/bracket.c src/match/syntax/bracket.h \
  src/match/syntax/charset.c src/match/syntax/charset.h \
  src/match/syntax/guard.c src/match/syntax/guard.h src/match/syntax/lexer.c \
  src/match/syntax/lexer.h src/match/syntax/perl-adapt.c \
  src/match/syntax/perl-adapt.h src/match/syntax/perl-atom.c \
  src/match/syntax/perl-atom.h src/match/syntax/perl-tree.c \
  src/match/syntax/perl-tree.h src/match/syntax/regcomp.c \
  src/match/syntax/regcomp.h src/match/syntax/required.c \
  src/match/syntax/required.h src/match/syntax/row.c src/match/syntax/row.h \
  src/match/syntax/tree.c src/match/syntax/tree.h src/match/syntax/trust.c \
  src/match/syntax/trust.h
src_libfreshet_a_SOURCES += \
  src/match/engines/backtracker.c src/match/engines/backtracker.h \
  src/match/engines/chain-search.c src/match/engines/chain-search.h \
  src/match/engines/chain.c src/match/engines/chain.h src/match/engines/dfa.c \
  src/match/engines/dfa.h src/match/engines/engine.h \
  src/match/engines/gnulib.c src/match/engines/gnulib.h \
  src/match/engines/instructions.c src/match/engines/instructions.h \
  src/match/engines/literal.c src/match/engines/literal.h \
  src/match/engines/marks.c src/match/engines/marks.h src/match/engines/pcre.c \
  src/match/engines/pcre.h src/match/engines/perl.c src/match/engines/perl.h \
  src/match/engines/prefilter.c src/match/engines/prefilter.h \
  src/match/engines/windows.h src/match/engines/word-list.c \
  src/match/engines/word-list.h
src_libfreshet_a_SOURCES += \
  src/script/arguments.c src/script/arguments.h src/script/compile.c \
  src/script/compile.h src/script/error.c src/script/error.h \
  src/script/escapes.c src/script/escapes.h src/script/independence.c \
  src/script/independence.h src/script/link.c src/script/link.h \
  src/script/newlines.c src/script/newlines.h src/script/parser.h \
  src/script/pattern.c src/script/pattern.h src/script/print.c \
  src/script/print.h src/script/program.c src/script/program.h \
  src/script/scanner.c src/script/scanner.h src/script/source.c \
  src/script/source.h src/script/spellings.c src/script/spellings.h \
  src/script/substitution.c src/script/substitution.h src/script/table.c \
  src/script/table.h src/script/translate.c src/script/translate.h
src_libfreshet_a_SOURCES += \
  src/exec/address.c src/exec/address.h src/exec/append.c src/exec/append.h \
  src/exec/cycle.c src/exec/cycle.h src/exec/ends.c src/exec/ends.h \
  src/exec/executor.c src/exec/executor.h src/exec/files.c src/exec/files.h \
  src/exec/fill.c src/exec/fill.h src/exec/input.c src/exec/input.h \
  src/exec/list.c src/exec/list.h src/exec/output.c src/exec/output.h \
  src/exec/regexes.c src/exec/regexes.h src/exec/shell.c src/exec/shell.h \
  src/exec/shortcuts.h src/exec/space.c src/exec/space.h src/exec/state.c \
  src/exec/state.h src/exec/steps.c src/exec/steps.h src/exec/substitute.c \
  src/exec/substitute.h src/exec/trace.c src/exec/trace.h
src_libfreshet_a_SOURCES += \
  src/bulk/bulk.c src/bulk/bulk.h src/bulk/fast-forward.c \
  src/bulk/fast-forward.h src/bulk/filter.c src/bulk/filter.h \
  src/bulk/forecast.c src/bulk/forecast.h src/bulk/pipeline.c \
  src/bulk/pipeline.h src/bulk/remainder.c src/bulk/remainder.h \
  src/bulk/rules.c src/bulk/rules.h src/bulk/template.c src/bulk/template.h
src_libfreshet_a_SOURCES += \
  src/parallel/allowance.c src/parallel/allowance.h src/parallel/cores.c \
  src/parallel/cores.h src/parallel/piece-queue.c src/parallel/piece-queue.h \
  src/parallel/piece.c src/parallel/piece.h src/parallel/splitter.c \
  src/parallel/splitter.h src/parallel/threads.c src/parallel/threads.h \
  src/parallel/worker.c src/parallel/worker.h
src_libfreshet_a_SOURCES += \
  src/report/attribution.c src/report/attribution.h src/report/changes.c \
  src/report/changes.h src/report/mismatch.c src/report/mismatch.h \
  src/report/notes.c src/report/notes.h src/report/omissions.c \
  src/report/omissions.h src/report/progress.c src/report/progress.h
src_libfreshet_a_SOURCES += \
  src/job/approval.c src/job/approval.h src/job/document.c src/job/document.h \
  src/job/firing.c src/job/firing.h src/job/input-file.c src/job/input-file.h \
  src/job/inputs.c src/job/inputs.h src/job/job.c src/job/job.h \
  src/job/operands.c src/job/operands.h src/job/outcome.c src/job/outcome.h \
  src/job/overlap.c src/job/overlap.h src/job/saved-diff.c \
  src/job/saved-diff.h src/job/screening.c src/job/screening.h \
  src/job/written-files.c src/job/written-files.h
src_libfreshet_a_SOURCES += \
  src/lint/hints.c src/lint/hints.h src/lint/invocation.c \
  src/lint/invocation.h src/lint/lint.c src/lint/lint.h src/lint/linter.c \
  src/lint/linter.h src/lint/lone-cr.c src/lint/lone-cr.h src/lint/portable.c \
  src/lint/portable.h src/lint/regexes.c src/lint/regexes.h src/lint/request.h \
  src/lint/slips.c src/lint/slips.h src/lint/swallowed.c src/lint/swallowed.h
src_libfreshet_a_SOURCES += \
  src/s2p/generator.c src/s2p/generator.h src/s2p/helpers.c src/s2p/helpers.h \
  src/s2p/proof.c src/s2p/proof.h src/s2p/regex.c src/s2p/regex.h \
  src/s2p/s2p.c src/s2p/s2p.h

OWN_LDADD = src/libfreshet.a lib/gnulib/libgnu.a $(PCRE2_LIBS) \
  $(QCOPY_ACL_LIB) $(LIB_ACL) $(MBRTOWC_LIB) $(LIB_MBRTOWC) $(HARD_LOCALE_LIB) \
  $(SETLOCALE_NULL_LIB) $(LIBC32CONV) $(LIBTHREAD)

bin_PROGRAMS = src/sed
src_sed_SOURCES = \
  src/main.c src/cli/help.c src/cli/help.h src/cli/option-files.c \
  src/cli/option-files.h src/cli/option-name.c src/cli/option-name.h \
  src/cli/option-tables.c src/cli/option-tables.h src/cli/options.c \
  src/cli/options.h
src_sed_CFLAGS = $(OWN_CFLAGS)
src_sed_CPPFLAGS = $(OWN_CPPFLAGS)
src_sed_LDADD = $(OWN_LDADD)

# Parts of the build, for the linter and the tests.
.PHONY: built-sources own-objects
built-sources: $(BUILT_SOURCES)
own-objects: built-sources
	$(MAKE) $(AM_MAKEFLAGS) $(src_libfreshet_a_OBJECTS) $(src_sed_OBJECTS)

# Each line of s2p's runtime becomes a C string.
BUILT_SOURCES += runtime.inc
CLEANFILES += runtime.inc
EXTRA_DIST += src/s2p/runtime.pl
runtime.inc: src/s2p/runtime.pl
	$(AM_V_GEN)LC_ALL=C sed -e 's/[\\"?]/\\&/g' -e 's/.*/"&",/' \
	  $(srcdir)/src/s2p/runtime.pl >$@.tmp && mv $@.tmp $@

if LINKS
OTHER_NAMES = ssed psed s2p
endif

install-exec-hook:
	cd '$(DESTDIR)$(bindir)' && names='$(OTHER_NAMES)' && for name in $$names; do \
	  link=`echo $$name | sed '$(transform)'`$(EXEEXT) && rm -f "$$link" && \
	  $(LN_S) "`echo sed | sed '$(transform)'`$(EXEEXT)" "$$link" || exit; \
	done

.PHONY: uninstall-links
UNINSTALL_HOOKS += uninstall-links
uninstall-links:
	names='$(OTHER_NAMES)' && for name in $$names; do \
	  rm -f '$(DESTDIR)$(bindir)'/"`echo $$name | sed '$(transform)'`$(EXEEXT)"; \
	done
