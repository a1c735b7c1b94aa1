# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

# A tarball carries the compiled catalogues, so that building it needs no gettext.
LINGUAS = de es fr
PO_FILES = po/de.po po/es.po po/fr.po
MO_FILES = $(PO_FILES:.po=.mo)

EXTRA_DIST += po/gnulib-messages.h $(PO_FILES) $(MO_FILES)
CLEANFILES += po/$(PACKAGE).pot
MAINTAINERCLEANFILES += $(MO_FILES)
SUFFIXES += .po .mo

.po.mo:
	$(AM_V_GEN)$(MKDIR_P) po && msgfmt --check-format -o $@ $<

TRANSLATED_FILES = $(src_sed_SOURCES) $(src_libfreshet_a_SOURCES) po/gnulib-messages.h

.PHONY: pot update-po install-catalogues uninstall-catalogues
pot:
	$(AM_V_GEN)$(MKDIR_P) po && xgettext --directory=$(srcdir) --output=po/$(PACKAGE).pot \
	  --language=C --from-code=UTF-8 --no-location --sort-output \
	  --keyword=_ --keyword=N_ --keyword=N_PLURAL:1,2 \
	  --keyword=diag_plural:1,2 $(TRANSLATED_FILES)

update-po: pot
	for file in $(PO_FILES); do \
	  msgmerge --quiet --update --backup=none $(srcdir)/$$file po/$(PACKAGE).pot || exit; \
	done

if NLS
noinst_DATA = $(MO_FILES)
INSTALL_HOOKS += install-catalogues
UNINSTALL_HOOKS += uninstall-catalogues
endif

install-catalogues: $(MO_FILES)
	for language in $(LINGUAS); do \
	  directory='$(DESTDIR)$(localedir)'/$$language/LC_MESSAGES; \
	  file=po/$$language.mo; test -f $$file || file=$(srcdir)/$$file; \
	  $(MKDIR_P) "$$directory" && $(INSTALL_DATA) $$file "$$directory/$(PACKAGE).mo" || exit; \
	done

uninstall-catalogues:
	for language in $(LINGUAS); do \
	  rm -f '$(DESTDIR)$(localedir)'/$$language/LC_MESSAGES/$(PACKAGE).mo; \
	done
