# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

EXTRA_DIST += doc/names.sed doc/psed.1 doc/s2p.1 doc/sed.1 doc/ssed.1
dist_doc_DATA = README doc/architecture.md doc/compatibility.md doc/guide.md doc/performance.md

# The pages that are installed speak of the programs by their installed names.
nodist_man1_MANS = man/sed.1
if LINKS
nodist_man1_MANS += man/psed.1 man/s2p.1 man/ssed.1
else
DROP_LINKS = -e '/^.fBpsed.fR(1), .fBs2p/d'
endif
CLEANFILES += $(nodist_man1_MANS)

write_page = $(AM_V_GEN)$(MKDIR_P) man && \
  LC_ALL=C sed $(DROP_LINKS) -f $(srcdir)/doc/names.sed \
    -e 's|@sed@|$(NAME_OF_SED)|g' -e 's|@ssed@|$(NAME_OF_SSED)|g' \
    -e 's|@psed@|$(NAME_OF_PSED)|g' -e 's|@s2p@|$(NAME_OF_S2P)|g' \
    -e "s|@TITLE@|`basename $@ .1 | sed '$(transform)' | tr a-z A-Z`|" \
    $(srcdir)/doc/`basename $@` >$@.tmp && mv $@.tmp $@

man/psed.1: doc/psed.1 doc/names.sed Makefile
	$(write_page)
man/s2p.1: doc/s2p.1 doc/names.sed Makefile
	$(write_page)
man/sed.1: doc/sed.1 doc/names.sed Makefile
	$(write_page)
man/ssed.1: doc/ssed.1 doc/names.sed Makefile
	$(write_page)
