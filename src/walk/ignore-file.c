// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/ignore-file.h"

#include "io/text.h"
#include "scan.h"

struct ignore_rule {
    struct ignore_rule *previous;
    bool negated;
    bool needs_directory;
    bool anchored; // has a slash; otherwise it is for the last name alone
    struct path_pattern pattern;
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

// With a bracket that is never closed or has an unknown class, git lets a rule match nothing.
static void add_pattern(struct ignore_rules *rules, struct ignore_rule rule, struct slice text) {
    rule.pattern = path_pattern_parse(text, &rules->pool);
    rule.previous = rules->last;
    if (!rule.pattern.has_bad_bracket)
        rules->last = memcpy(pool_alloc(&rules->pool, sizeof rule), &rule, sizeof rule);
}

static void add_joined(struct ignore_rules *rules, struct ignore_rule rule, struct slice start,
                       const char *middle, struct slice end) {
    add_pattern(rules, rule,
                pool_printf(&rules->pool, "%.*s%s%.*s", (int)start.len, start.data, middle,
                            (int)end.len, end.data));
}

// git 2.39 compares the plain start of a rule apart from the rest, and so takes a ** right after it
// for one at the start of a name: foo**/bar matches foobar and foo1/2/bar too. Adds those meanings.
// git 2.56 has lost them, but they only keep files from being edited.
static void add_meanings_of_stars(struct ignore_rules *rules, struct ignore_rule rule,
                                  struct slice text) {
    size_t at = 0;
    while (at < text.len && !one_of(text.data[at], "*?[\\"))
        at++;
    const struct slice plain = slice_range(text, 0, at);
    if (at == 0 || text.data[at - 1] == '/')
        return;
    while (slice_starts(slice_from(text, at), "**")) {
        while (slice_at(text, at) == '*')
            at++;
        const struct slice rest = slice_from(text, at);
        if (rest.len == 0 || slice_starts(rest, "/") || slice_starts(rest, "\\/"))
            add_joined(rules, rule, plain, "*/**", rest);
        if (!slice_starts(rest, "/"))
            return;
        add_joined(rules, rule, plain, "", slice_from(text, ++at));
    }
}

static void add_rule(struct ignore_rules *rules, struct slice line) {
    struct ignore_rule rule = {.negated = slice_starts(line, "!")};
    line = slice_from(line, rule.negated);
    rule.needs_directory = line.len > 0 && line.data[line.len - 1] == '/';
    line.len -= rule.needs_directory;
    rule.anchored = slice_has(line, '/');
    line = slice_from(line, slice_starts(line, "/"));
    add_pattern(rules, rule, line);
    if (rule.anchored)
        add_meanings_of_stars(rules, rule, line);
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

enum ignore_verdict ignore_rules_match(const struct ignore_rules *rules, struct path_names path,
                                       bool is_directory) {
    const struct path_names last = {path.all + path.count - 1, 1};
    for (const struct ignore_rule *rule = rules->last; rule; rule = rule->previous)
        if ((is_directory || !rule->needs_directory) &&
            path_pattern_matches(&rule->pattern, rule->anchored ? path : last))
            return rule->negated ? IGNORE_INCLUDED : IGNORE_EXCLUDED;
    return IGNORE_NO_RULE;
}
