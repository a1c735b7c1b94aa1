// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A map of this folder. An ordinary line is one that the script treats like its neighbours: for
// /error/d, every line without "error".
//
//   bulk.c          attaches the shortcuts to the cycle
//   forecast.c      works out what the script does to an ordinary line
//   fast-forward.c  deals with all the ordinary lines ahead at once, by way of:
//     pipeline.c      which sends them through the filters, one command after another
//     filter.c        which runs one command, such as s or y, over all of them
//     template.c      which writes what =, a, i, p and G add to each
//     remainder.c     which seeks over the rest of a file that is to be dropped
//   rules.c         skips the commands of a long script whose literals a line lacks
#include <config.h>

#include "bulk/bulk.h"

#include <stdlib.h>

#include "bulk/fast-forward.h"
#include "bulk/rules.h"
#include "tuning.h"
#include "xalloc.h"

struct bulk {
    struct executor *executor;
    struct fast_forward *forward; // null if lines cannot be taken as they lie in the block
    struct rule_index *rules;
};

static unsigned between_cycles(void *context, const struct step *step) {
    struct bulk *bulk = context;
    (void)step;
    if (!bulk->rules)
        bulk->rules = rule_index_new(&bulk->executor->steps, &bulk->executor->regexes);
    return bulk->forward ? fast_forward_cycles(bulk->forward) : UINT_MAX;
}

static unsigned before_append(void *context, const struct step *step) {
    return fast_forward_loop(((struct bulk *)context)->forward, step);
}

static struct step *skip_steps(void *context, struct step *step) {
    const struct bulk *bulk = context;
    return rule_index_skip(bulk->rules, step, bulk->executor->pattern_space);
}

struct bulk *bulk_attach(struct executor *executor) {
    struct bulk *bulk = xzalloc(sizeof *bulk);
    const struct stream_settings settings = executor->settings.stream;
    bulk->executor = executor;
    if (tuning.plain || executor->tracer.writer)
        return bulk;
    bulk->forward = settings.text && settings.delimiter != '\n' ? NULL : fast_forward_new(executor);
    executor->shortcuts = (struct shortcuts){
        {between_cycles, 0}, {settings.text ? NULL : before_append, 0}, skip_steps, bulk};
    return bulk;
}

void bulk_free(struct bulk *bulk) {
    if (bulk->forward)
        fast_forward_free(bulk->forward);
    rule_index_free(bulk->rules);
    free(bulk);
}
