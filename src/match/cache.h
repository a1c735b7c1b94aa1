// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the patterns and matchers of one thread keep between them.
#ifndef MATCH_CACHE_H
#define MATCH_CACHE_H

#include "match/engines/backtracker.h"
#include "match/engines/perl.h"
#include "match/syntax/charset.h"

// All zeros is an empty cache. It has to outlive what is made with it.
struct match_cache {
    struct charsets sets;
    struct pcre_scratch *pcre; // null until there is a Perl-style pattern
    struct buffer classes[2];  // of the text that a chain is searching
    struct backtrack_scratch backtrack;
};

static inline void match_cache_free(struct match_cache *cache) {
    charsets_free(&cache->sets);
    buffer_free(&cache->classes[0]);
    buffer_free(&cache->classes[1]);
    pcre_scratch_free(cache->pcre);
    backtrack_scratch_free(&cache->backtrack);
}

#endif
