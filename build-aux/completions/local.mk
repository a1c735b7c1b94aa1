# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

EXTRA_DIST += build-aux/completions/sed.bash build-aux/completions/sed.fish \
  build-aux/completions/sed.zsh

# Each shell finds a completion by the command's name, which --program-prefix changes.
for_each_completion = name=`echo sed | sed '$(transform)'` && \
  for entry in "bash-completion/completions/$$name" "zsh/site-functions/_$$name" \
    "fish/vendor_completions.d/$$name.fish"; do \
  shell=$${entry%%[-/]*} target='$(DESTDIR)$(datadir)'/$$entry;

.PHONY: install-completions uninstall-completions
INSTALL_HOOKS += install-completions
UNINSTALL_HOOKS += uninstall-completions

install-completions:
	$(for_each_completion) \
	  $(MKDIR_P) "$${target%/*}" && \
	  sed -e "/^complete /s/ sed/ $$name/" -e "/^#compdef /s/ sed/ $$name/" \
	    $(srcdir)/build-aux/completions/sed.$$shell >"$$target" && \
	  chmod 644 "$$target" || exit; \
	done

uninstall-completions:
	$(for_each_completion) rm -f "$$target"; done
