// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/git-listing.h"

#include <stdlib.h>

#include "diag.h"
#include "hash.h"
#include "pool.h"
#include "scan.h"
#include "walk/git-repository.h"
#include "xalloc.h"

struct git_listing {
    struct git_answer files; // the paths point into its text
    bool has_gaps;           // git has warned, as it does of a directory that it cannot read
    struct hash_table *table;
    struct pool pool;
};

struct item {
    struct slice path;
    struct git_facts facts;
    bool is_ignored; // set only if the listing has gaps
};

static size_t hash_item(const void *item, size_t buckets) {
    return slice_hash(((const struct item *)item)->path) % buckets;
}

static bool are_same(const void *left, const void *right) {
    return slice_equal(((const struct item *)left)->path, ((const struct item *)right)->path);
}

static struct item *item_of(struct git_listing *listing, struct slice path) {
    struct item *item = hash_lookup(listing->table, &(struct item){.path = path});
    if (!item) {
        item = pool_alloc(&listing->pool, sizeof *item);
        item->path = path;
        if (!hash_insert(listing->table, item))
            xalloc_die();
    }
    return item;
}

static struct git_facts *facts_of(struct git_listing *listing, struct slice path) {
    return &item_of(listing, path)->facts;
}

static void add_file(struct git_listing *listing, struct slice path, bool is_tracked) {
    struct git_facts *facts = facts_of(listing, path);
    facts->is_named = true;
    facts->is_tracked |= is_tracked;
    for (size_t end; (end = scan_past_last(path, '/')) > 0;) {
        path.len = end - 1;
        facts = facts_of(listing, path);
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

// Each record is a tag, which is ? for an untracked file, a space and the path. Returns the paths,
// each ended by NUL.
static struct buffer add_files(struct git_listing *listing) {
    struct buffer paths = {0};
    for (struct slice rest = buffer_slice(&listing->files.text); rest.len > 0;) {
        const struct slice record = take_field(&rest);
        if (record.len <= strlen("? "))
            continue;
        struct slice path = slice_from(record, strlen("? "));
        path.len -= path.data[path.len - 1] == '/'; // a nested repository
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
        if (marks_as_binary(attribute, take_field(&rest)))
            facts_of(listing, pool_copy(&listing->pool, path))->is_binary = true;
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
        item_of(listing, pool_copy(&listing->pool, path))->is_ignored = true;
    }
    git_answer_free(&answer);
    return answer.exit_status == 0;
}

struct git_listing *git_listing_new(const char *root, bool no_ignore) {
    const char *const arguments[] = {
        "ls-files", "-z", "-t", "--cached", "--others", no_ignore ? NULL : "--exclude-standard",
        NULL};
    struct git_listing *listing = xzalloc(sizeof *listing);
    const struct git_place place = git_place_of(root, &listing->pool);
    listing->files = git_ask(&place, arguments, slice_of(""));
    const size_t count = scan_count(buffer_slice(&listing->files.text), '\0');
    if ((listing->table = hash_initialize(2 * count, NULL, hash_item, are_same, NULL)) == NULL)
        xalloc_die();
    if (count == 0 && !no_ignore)
        diag_warn(_("warning: git lists no files in %s; if they are ignored, add --no-ignore"),
                  root);
    struct buffer paths = add_files(listing);
    if (paths.len > 0)
        add_attributes(listing, &place, buffer_slice(&paths));
    buffer_free(&paths);
    listing->has_gaps =
        listing->files.messages.len > 0 && (no_ignore || add_ignored(listing, &place));
    return listing;
}

struct git_facts git_listing_find(const struct git_listing *listing, const char *path) {
    const struct item *item = hash_lookup(listing->table, &(struct item){.path = slice_of(path)});
    struct git_facts facts = item ? item->facts : (struct git_facts){0};
    facts.may_be_unread = listing->has_gaps && !facts.is_named && !(item && item->is_ignored);
    return facts;
}

void git_listing_free(struct git_listing *listing) {
    if (!listing)
        return;
    hash_free(listing->table);
    pool_free(&listing->pool);
    git_answer_free(&listing->files);
    free(listing);
}
