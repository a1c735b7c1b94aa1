// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/ignore-file.h"

#include <fnmatch.h>

#include "io/text.h"
#include "scan.h"

struct ignore_rule {
    struct ignore_rule *previous;
    bool negated;
    bool needs_directory;
    bool anchored; // has a slash; otherwise it is for the last name alone
    size_t count;
    const char *globs[]; // what stands between the slashes; null for **
};

static struct slice without_trailing_spaces(struct slice line) {
    size_t end = 0;
    for (size_t at = 0; at < line.len; at++) {
        const bool is_escaped = line.data[at] == '\\' && at + 1 < line.len;
        at += is_escaped;
        if (is_escaped || line.data[at] != ' ')
            end = at + 1;
    }
    return slice_range(line, 0, end);
}

// fnmatch takes such a bracket for text, and git lets the rule match nothing.
static bool has_unclosed_bracket(const char *glob) {
    for (; *glob; glob++) {
        if (*glob == '[' && !strchr(glob, ']'))
            return true;
        glob += *glob == '\\' && glob[1];
    }
    return false;
}

static void add_rule(struct ignore_rules *rules, struct slice line) {
    const bool negated = slice_starts(line, "!");
    line = slice_from(line, negated);
    const bool needs_directory = line.len > 0 && line.data[line.len - 1] == '/';
    line.len -= needs_directory;
    const size_t slashes = scan_count(line, '/');
    struct ignore_rule *rule =
        pool_alloc(&rules->pool, sizeof *rule + (slashes + 2) * sizeof *rule->globs);
    *rule = (struct ignore_rule){rules->last, negated, needs_directory, .anchored = slashes > 0};
    for (size_t at = slice_starts(line, "/"), len; at <= line.len; at += len + 1) {
        len = scan_byte(slice_from(line, at), '/');
        const char *glob = pool_copy(&rules->pool, slice_range(line, at, at + len)).data;
        if (has_unclosed_bracket(glob))
            return;
        const bool takes_any_depth = rule->anchored && len >= 2 && strspn(glob, "*") == len;
        rule->globs[rule->count++] = takes_any_depth ? NULL : glob;
    }
    // A final ** stands for what is inside a directory, and not for that itself.
    if (rule->count > 0 && !rule->globs[rule->count - 1])
        rule->globs[rule->count++] = "*";
    rules->last = rule;
}

void ignore_rules_add(struct ignore_rules *rules, struct slice text) {
    for (size_t at = slice_starts(text, TEXT_UTF8_MARK) ? strlen(TEXT_UTF8_MARK) : 0, len;
         at < text.len; at += len + 1) {
        len = scan_byte(slice_from(text, at), '\n');
        struct slice line = slice_range(text, at, at + len);
        line.len -= len > 0 && line.data[len - 1] == '\r';
        line = without_trailing_spaces(line);
        if (line.len > 0 && line.data[0] != '#')
            add_rule(rules, line);
    }
}

// After a mismatch it is enough to let the latest ** take one more name.
static bool matches_whole_path(const struct ignore_rule *rule, struct ignore_path path) {
    size_t glob = 0;
    size_t retry_glob = 0;
    size_t retry_name = 0;
    for (size_t name = 0; name < path.count;) {
        if (glob < rule->count && !rule->globs[glob]) {
            retry_glob = ++glob;
            retry_name = name;
        } else if (glob < rule->count && fnmatch(rule->globs[glob], path.names[name], 0) == 0) {
            glob++;
            name++;
        } else if (retry_glob > 0) {
            glob = retry_glob;
            name = ++retry_name;
        } else {
            return false;
        }
    }
    return glob == rule->count;
}

enum ignore_verdict ignore_rules_match(const struct ignore_rules *rules, struct ignore_path path) {
    const struct ignore_path last = {path.names + path.count - 1, 1, path.is_directory};
    for (const struct ignore_rule *rule = rules->last; rule; rule = rule->previous)
        if ((path.is_directory || !rule->needs_directory) &&
            matches_whole_path(rule, rule->anchored ? path : last))
            return rule->negated ? IGNORE_INCLUDED : IGNORE_EXCLUDED;
    return IGNORE_NO_RULE;
}
