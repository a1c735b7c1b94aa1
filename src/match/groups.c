// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/groups.h"

void settle_groups(struct matcher *matcher, const struct search *search) {
    const size_t count = matcher->pattern->group_count + 1;
    struct span *groups = matcher->groups + count;
    const bool has_gnulibs = gnulib_find_groups(&matcher->gnulib, search, groups) &&
                             (gnulib_may_take(&matcher->gnulib, search->subject) ||
                              backtracker_allows(matcher->backtracker, search, groups));
    if (has_gnulibs)
        count_use(PATH_GNULIB_GROUPS);
    if (has_gnulibs || backtracker_find_groups(matcher->backtracker, search, groups))
        memcpy(search->groups, groups, count * sizeof *groups);
}
