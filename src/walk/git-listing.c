// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/git-listing.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "chars.h"
#include "diag.h"
#include "pool.h"
#include "scan.h"
#include "slice-map.h"
#include "walk/git-repository.h"
#include "xalloc.h"

struct git_listing {
    const char *root;
    bool ignores_case; // core.ignorecase: the index may spell a name otherwise than the disk does
    bool precomposes; // core.precomposeUnicode: it may have é as one character, and the disk as two
    size_t prefix_len; // of what git prints before the part of each path that is below the root
    struct git_answer files;
    bool has_gaps; // git has warned, as it does of a directory that it cannot read
    struct slice_map items;
    struct slice_map by_identity; // pointers to some of them; see identity_of
    struct pool pool;
};

struct item {
    struct git_facts facts;
    bool is_ignored; // set only if the listing has gaps
};

// git folds only ASCII.
static struct slice key_of(const struct git_listing *listing, struct slice path,
                           struct pool *pool) {
    if (!listing->ignores_case && !listing->precomposes)
        return path;
    char *key = pool_alloc(pool, path.len + 1);
    for (size_t at = 0; at < path.len; at++)
        key[at] = (char)(listing->ignores_case ? ascii_lower((unsigned char)path.data[at])
                                               : path.data[at]);
    return (struct slice){key, path.len};
}

// A key for the file on the disk that `path` leads to; empty if there is
// none. A file system that decomposes names finds a file by either spelling, so this pairs them
// without any tables of Unicode.
static struct slice identity_of(const struct git_listing *listing, struct slice path,
                                struct pool *pool) {
    struct stat status;
    if (lstat(pool_printf(pool, "%s/%.*s", listing->root, (int)path.len, path.data).data,
              &status) != 0)
        return slice_of("");
    return pool_printf(pool, "/%ju/%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
}

static struct item *item_of(struct git_listing *listing, struct slice path) {
    const struct slice key = key_of(listing, path, &listing->pool);
    struct item *item = slice_map_add(&listing->items, key, sizeof *item);
    if (listing->precomposes && scan_non_ascii(key) < key.len)
        *(struct item **)slice_map_add(&listing->by_identity,
                                       identity_of(listing, path, &listing->pool),
                                       sizeof(struct item *)) = item;
    return item;
}

static void add_file(struct git_listing *listing, struct slice path, bool is_tracked) {
    struct git_facts *facts = &item_of(listing, path)->facts;
    facts->is_named = true;
    facts->is_tracked |= is_tracked;
    for (size_t end; (end = scan_past_last(path, '/')) > 0;) {
        path.len = end - 1;
        facts = &item_of(listing, path)->facts;
        if (facts->has_files && (facts->is_tracked || !is_tracked))
            return;
        facts->has_files = true;
        facts->is_tracked |= is_tracked;
    }
}

// Takes the text up to the next NUL.
static struct slice take_field(struct slice *text) {
    const struct slice field = slice_range(*text, 0, scan_byte(*text, '\0'));
    *text = slice_from(*text, field.len + (field.len < text->len));
    return field;
}

// Each record is a tag, a space and the path. The tag is ? for an untracked file, and S for one
// that a sparse checkout may lack. Returns the paths of the others, each ended by NUL.
static struct buffer add_files(struct git_listing *listing, uintmax_t *absent) {
    struct buffer paths = {0};
    for (struct slice rest = buffer_slice(&listing->files.text); rest.len > 0;) {
        const struct slice record = take_field(&rest);
        if (record.len <= strlen("? ") + listing->prefix_len)
            continue;
        struct slice path = slice_from(record, strlen("? ") + listing->prefix_len);
        path.len -= path.data[path.len - 1] == '/'; // a nested repository
        if (record.data[0] == 'S' && identity_of(listing, path, &listing->pool).len == 0) {
            ++*absent;
            item_of(listing, path)->facts.is_absent = true;
            continue;
        }
        add_file(listing, path, record.data[0] != '?');
        buffer_append(&paths, path);
        buffer_push(&paths, '\0');
    }
    return paths;
}

// -text does not count: "* -text" is a common way to keep git from converting line ends.
static bool marks_as_binary(struct slice attribute, struct slice value) {
    static const char *const marks[][2] = {{"binary", "set"}, {"diff", "unset"}, {"filter", "lfs"}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (slice_equal(attribute, slice_of(marks[i][0])) &&
            slice_equal(value, slice_of(marks[i][1])))
            return true;
    return false;
}

static void add_attributes(struct git_listing *listing, const struct git_place *place,
                           struct slice paths) {
    static const char *const arguments[] = {"check-attr", "-z", "--stdin", "--all", NULL};
    struct git_answer answer = git_ask(place, arguments, paths);
    for (struct slice rest = buffer_slice(&answer.text); rest.len > 0;) {
        const struct slice path = take_field(&rest);
        const struct slice attribute = take_field(&rest);
        const struct slice value = take_field(&rest);
        const bool is_text =
            slice_equal(attribute, slice_of("text")) && slice_equal(value, slice_of("set"));
        if (!is_text && !marks_as_binary(attribute, value))
            continue;
        struct git_facts *facts = &item_of(listing, path)->facts;
        facts->is_text |= is_text;
        facts->is_binary |= !is_text;
    }
    git_answer_free(&answer);
}

// A directory that git could not read is missing from the list just as an ignored one is. Telling
// them apart takes a second pass over the tree, so that is done only after a warning.
static bool add_ignored(struct git_listing *listing, const struct git_place *place) {
    static const char *const arguments[] = {
        "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory", NULL};
    struct git_answer answer = git_try(place, arguments, slice_of(""));
    for (struct slice rest = buffer_slice(&answer.text); rest.len > 0;) {
        struct slice path = take_field(&rest);
        path.len -= path.len > 0 && path.data[path.len - 1] == '/';
        item_of(listing, path)->is_ignored = true;
    }
    git_answer_free(&answer);
    return answer.exit_status == 0;
}

static bool is_set(struct git_listing *listing, const struct git_place *place, const char *name) {
    const char *value =
        git_value(place, (const char *[]){"config", "--bool", name, NULL}, &listing->pool);
    return value && strcmp(value, "true") == 0;
}

// git takes the directory that it runs in by its exact name. So where case is ignored, the files
// are asked for from the top.
static void list_files(struct git_listing *listing, const struct git_place *place, bool no_ignore) {
    listing->ignores_case = is_set(listing, place, "core.ignorecase");
    const char *prefix =
        listing->ignores_case
            ? git_value(place, (const char *[]){"rev-parse", "--show-prefix", NULL}, &listing->pool)
            : NULL;
    listing->prefix_len = prefix ? strlen(prefix) : 0;
    const char *below =
        pool_printf(&listing->pool, ":(top,icase,literal)%s", prefix ? prefix : "").data;
    const char *const arguments[] = {"ls-files",
                                     "-z",
                                     "-t",
                                     "--cached",
                                     "--others",
                                     no_ignore ? "--others" : "--exclude-standard",
                                     listing->prefix_len > 0 ? "--full-name" : NULL,
                                     below,
                                     NULL};
    listing->files = git_ask(place, arguments, slice_of(""));
    listing->precomposes =
        scan_non_ascii(buffer_slice(&listing->files.text)) < listing->files.text.len &&
        is_set(listing, place, "core.precomposeUnicode");
}

struct git_listing *git_listing_new(const char *root, bool no_ignore, uintmax_t *absent) {
    struct git_listing *listing = xzalloc(sizeof *listing);
    const struct git_place place = git_place_of(root, &listing->pool);
    listing->root = pool_copy(&listing->pool, slice_of(root)).data;
    list_files(listing, &place, no_ignore);
    if (listing->files.text.len == 0 && !no_ignore)
        diag_warn(_("warning: git lists no files in %s; if they are ignored, add --no-ignore"),
                  root);
    struct buffer paths = add_files(listing, absent);
    if (paths.len > 0)
        add_attributes(listing, &place, buffer_slice(&paths));
    buffer_free(&paths);
    listing->has_gaps =
        listing->files.messages.len > 0 && (no_ignore || add_ignored(listing, &place));
    return listing;
}

struct git_facts git_listing_find(const struct git_listing *listing, const char *path) {
    struct pool pool = {0};
    const struct slice key = key_of(listing, slice_of(path), &pool);
    const struct item *item = slice_map_find(&listing->items, key);
    if (!item && listing->precomposes && scan_non_ascii(key) < key.len) {
        struct item *const *same =
            slice_map_find(&listing->by_identity, identity_of(listing, slice_of(path), &pool));
        item = same ? *same : NULL;
    }
    pool_free(&pool);
    struct git_facts facts = item ? item->facts : (struct git_facts){0};
    facts.may_be_unread = listing->has_gaps && !facts.is_named && !(item && item->is_ignored);
    return facts;
}

void git_listing_free(struct git_listing *listing) {
    if (!listing)
        return;
    slice_map_free(&listing->items);
    slice_map_free(&listing->by_identity);
    pool_free(&listing->pool);
    git_answer_free(&listing->files);
    free(listing);
}
