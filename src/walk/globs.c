// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/globs.h"

#include <stdlib.h>

#include "edit/location.h"
#include "scan.h"

enum { MOST_ALTERNATIVES = 10000 };

struct alternative {
    struct path_pattern pattern;
    struct alternative *next;
};

struct expansion {
    struct glob *glob;
    struct pool *pool;
    size_t steps;
};

static bool is_anchored(const struct alternative *alternative) {
    const char *first = alternative->pattern.globs[0];
    return first && *first == '\0';
}

static void add_alternative(struct expansion *expansion, struct slice text) {
    // A directory's name is often written with a final slash.
    text.len -= text.len > 1 && text.data[text.len - 1] == '/';
    struct alternative *alternative = pool_alloc(expansion->pool, sizeof *alternative);
    *alternative = (struct alternative){path_pattern_parse(text, expansion->pool),
                                        expansion->glob->alternatives};
    expansion->glob->alternatives = alternative;
}

// The first of `stops` from `at` on that is not escaped, in brackets or in inner braces; or the
// end.
static size_t find_outside(struct slice text, size_t at, const char *stops) {
    for (size_t depth = 0; at < text.len; at += glob_item_length(slice_from(text, at))) {
        if (depth == 0 && one_of(text.data[at], stops))
            break;
        depth = depth + (text.data[at] == '{') - (text.data[at] == '}' && depth > 0);
    }
    return at;
}

static void expand_braces(struct expansion *expansion, struct slice text) {
    const size_t open = find_outside(text, 0, "{");
    const size_t close = open < text.len ? find_outside(text, open + 1, "}") : open;
    if (close == text.len) {
        add_alternative(expansion, text);
        return;
    }
    struct buffer choice = {0};
    for (size_t at = open + 1, end; at <= close && ++expansion->steps <= MOST_ALTERNATIVES;
         at = end + 1) {
        end = find_outside(text, at, ",}");
        choice.len = 0;
        buffer_append(&choice, slice_range(text, 0, open));
        buffer_append(&choice, slice_range(text, at, end));
        buffer_append(&choice, slice_from(text, close + 1));
        expand_braces(expansion, buffer_slice(&choice));
    }
    buffer_free(&choice);
}

bool globs_add(struct globs *globs, const char *written, bool includes, struct pool *pool) {
    struct expansion expansion = {&globs->all[globs->count++], pool, 0};
    *expansion.glob = (struct glob){written, includes, NULL};
    expand_braces(&expansion, slice_of(written));
    // The braces also stand for themselves, as in the directory {{name}} of a template.
    if (expansion.steps > 0)
        add_alternative(&expansion, slice_of(written));
    for (const struct alternative *each = expansion.glob->alternatives; each; each = each->next)
        globs->has_anchored |= is_anchored(each);
    return expansion.steps <= MOST_ALTERNATIVES;
}

static const char *join(const char *directory, const char *rest, struct pool *pool) {
    return pool_printf(pool, "%s%s", strcmp(directory, "/") == 0 ? "" : directory, rest).data;
}

struct root_forms globs_root_forms(struct globs globs, const char *root, struct pool *pool) {
    if (!globs.has_anchored)
        return (struct root_forms){0};
    char *here = realpath(".", NULL);
    char *there = realpath(root, NULL);
    const char *pwd = getenv("PWD");
    char *logical = pwd ? realpath(pwd, NULL) : NULL;
    const char *rest = here && there ? path_below(there, here) : NULL;
    const struct root_forms forms = {
        {join("", rest ? rest : "", pool), there ? join(there, "", pool) : NULL,
         rest && logical && strcmp(logical, here) == 0 ? join(pwd, rest, pool) : NULL}};
    free(here);
    free(there);
    free(logical);
    return forms;
}

// `path` is a copy in the pool, and is cut up where it lies.
static struct path_names split(struct slice path, struct pool *pool) {
    const char **names = pool_alloc(pool, (scan_count(path, '/') + 1) * sizeof *names);
    size_t count = 1;
    names[0] = path.data;
    for (char *at = (char *)path.data; (at = strchr(at, '/')) != NULL; names[count++] = at)
        *at++ = '\0';
    return (struct path_names){names, count};
}

// The forms of a path that globs are matched against.
struct subject {
    struct path_names given;
    struct path_names anchored[ROOT_FORMS]; // empty where the root lacks that form
    struct pool pool;
};

static struct subject subject_of(struct glob_path path) {
    struct subject subject = {0};
    struct pool *pool = &subject.pool;
    subject.given = split(pool_copy(pool, slice_of(path.given)), pool);
    for (size_t i = 0; i < ROOT_FORMS && path.root.all[i]; i++)
        subject.anchored[i] =
            split(pool_printf(pool, "%s/%s", path.root.all[i], path.below_root), pool);
    return subject;
}

static bool glob_matches(const struct glob *glob, const struct subject *subject) {
    for (const struct alternative *each = glob->alternatives; each; each = each->next) {
        if (path_pattern_matches_end(&each->pattern, subject->given))
            return true;
        for (size_t i = 0; i < ROOT_FORMS && is_anchored(each); i++)
            if (path_pattern_matches(&each->pattern, subject->anchored[i]))
                return true;
    }
    return false;
}

const struct glob *globs_decide(struct globs globs, struct glob_path path, bool is_directory) {
    if (globs.count == 0)
        return NULL;
    struct subject subject = subject_of(path);
    const struct glob *glob = NULL;
    for (size_t i = globs.count; !glob && i-- > 0;)
        if (!(is_directory && globs.all[i].includes) && glob_matches(&globs.all[i], &subject))
            glob = &globs.all[i];
    pool_free(&subject.pool);
    return glob;
}

bool globs_allow(struct globs globs, struct glob_path path, bool is_directory) {
    const struct glob *glob = globs_decide(globs, path, is_directory);
    return glob ? glob->includes : is_directory || globs.count == 0 || !globs.all[0].includes;
}

void globs_mark_used(struct globs globs, struct glob_path path, bool *is_used) {
    size_t end = globs.count;
    while (end > 0 && (!globs.all[end - 1].includes || is_used[end - 1]))
        end--;
    if (end == 0)
        return;
    struct subject subject = subject_of(path);
    // After a first --exclude, a file needs an --include only if something has excluded it.
    bool needs_include = globs.all[0].includes;
    for (size_t i = 0; i < end; i++) {
        if (!glob_matches(&globs.all[i], &subject))
            continue;
        is_used[i] |= needs_include;
        needs_include |= !globs.all[i].includes;
    }
    pool_free(&subject.pool);
}
