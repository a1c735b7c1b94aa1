# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Runs engines.c, the property test of the regex engines, in each locale."""

import harness

LOCALES = ["C", "C.UTF-8", "en_US.UTF-8", "cs_CZ.UTF-8", "en_US.ISO-8859-1",
           "da_DK.UTF-8", "da_DK.ISO-8859-1", "tr_TR.UTF-8", "ja_JP.EUC-JP", "ja_JP.SJIS"]
PATTERNS = 3000


def check(locale, first, tuning=""):
    harness.need(*set(harness.LOCALES) & {locale})
    result = harness.run(
        [harness.BUILD / "testsuite" / "engines", str(first), str(PATTERNS)],
        timeout=120, LC_ALL=locale, FRESHET_TUNING=tuning)
    assert result.returncode == 0, (result.stdout + result.stderr).decode()


def tests():
    for index, locale in enumerate(LOCALES):
        yield locale, lambda locale=locale, first=index * PATTERNS: \
            check(locale, first)
    yield "portable scans", lambda: check("C.UTF-8", 0, "portable")
