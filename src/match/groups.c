// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/groups.h"

static bool take_from_gnulib(struct matcher *matcher, const struct search *search) {
    const size_t count = matcher->pattern->group_count + 1;
    struct span *groups = matcher->groups + count;
    if (!gnulib_find_groups(&matcher->gnulib, search, groups) ||
        !(gnulib_may_take(&matcher->gnulib, search->subject) ||
          backtracker_allows(matcher->backtracker, search, groups)))
        return false;
    memcpy(search->groups, groups, count * sizeof *groups);
    return true;
}

bool settle_groups(struct matcher *matcher, const struct search *search) {
    return matcher->pattern->group_count == 0 ||
           (!backtracker_knows_groups(matcher->backtracker, search) &&
            take_from_gnulib(matcher, search)) ||
           backtracker_set_groups(matcher->backtracker, search);
}
