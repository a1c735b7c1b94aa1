// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/confirm.h"

#include <unistd.h>

#include "chars.h"
#include "diag.h"
#include "diff/linediff.h"
#include "diff/unified.h"
#include "io/file.h"
#include "scan.h"

// Lines on each side: from the first that has changed to the last, or one run of them.
struct hunk {
    size_t starts[2];
    size_t ends[2];
};

struct review {
    struct dialogue *dialogue;
    const char *name;
    struct line_table tables[2];
    struct hunk_verdict verdict;
    char standing_answer; // for the rest of the file, or NUL
};

void dialogue_open(struct dialogue *dialogue, struct writers *owner, bool colour, bool hides_cr) {
    const bool is_at_hand = isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
    const int fd = is_at_hand ? STDIN_FILENO : file_open(AT_FDCWD, "/dev/tty", O_RDWR, 0);
    if (fd < 0)
        diag_exit(STATUS_USAGE, _("--confirm needs a terminal to ask on"));
    *dialogue =
        (struct dialogue){fd, .style = {colour, .escapes = true, hides_cr, .abridges = true}};
    writer_open(&dialogue->questions, owner, is_at_hand ? STDERR_FILENO : fd, "/dev/tty");
}

void dialogue_close(struct dialogue *dialogue) {
    (dialogue->answers == STDIN_FILENO ? writer_finish : writer_close)(&dialogue->questions);
}

// The letter on the next line; ? if there is more on it, and q at the end of the input.
static char read_answer(const struct dialogue *dialogue) {
    char answer = '?';
    for (size_t count = 0;;) {
        char byte;
        if (file_read(dialogue->answers, &byte, 1) <= 0)
            return 'q';
        if (byte == '\n')
            return answer;
        if (!one_of(byte, " \t\r"))
            answer = (char)(count++ == 0 ? byte : '?');
    }
}

static char ask(struct dialogue *dialogue) {
    for (;;) {
        writer_put(&dialogue->questions, slice_of(_("Make this change [y,n,a,d,q,?]? ")));
        writer_flush(&dialogue->questions);
        const char answer = read_answer(dialogue);
        if (one_of(answer, "ynadq"))
            return answer;
        writer_put(&dialogue->questions,
                   slice_of(_("y - make it\n"
                              "n - leave it out\n"
                              "a - make it, and the rest in this file\n"
                              "d - leave it out, and the rest in this file\n"
                              "q - stop; what has been accepted is written")));
        writer_put(&dialogue->questions, slice_of("\n"));
    }
}

static struct slice lines_of(const struct line_table *table, size_t start, size_t end) {
    return slice_range(table->text, table->starts[start], table->starts[end]);
}

// The next run of changed lines after `previous`; after the last, an empty one at the end.
static struct hunk next_change(const struct review *review, struct hunk previous) {
    const struct line_table *tables = review->tables;
    size_t old = previous.ends[SIDE_OLD];
    size_t new = previous.ends[SIDE_NEW];
    for (; old < tables[SIDE_OLD].count && !tables[SIDE_OLD].changed[old] &&
           !tables[SIDE_NEW].changed[new];
         old++)
        new += 1;
    struct hunk change = {{old, new}, {old, new}};
    for (enum side side = SIDE_OLD; side <= SIDE_NEW; side++)
        while (tables[side].changed[change.ends[side]])
            change.ends[side]++;
    return change;
}

static bool is_empty(struct hunk hunk) {
    return hunk.starts[SIDE_OLD] == hunk.ends[SIDE_OLD] &&
           hunk.starts[SIDE_NEW] == hunk.ends[SIDE_NEW];
}

static struct hunk next_hunk(const struct review *review, struct hunk previous) {
    struct hunk hunk = next_change(review, previous);
    for (struct hunk change;
         !is_empty(change = next_change(review, hunk)) &&
         change.starts[SIDE_OLD] - hunk.ends[SIDE_OLD] <= (size_t)2 * UNIFIED_CONTEXT;)
        memcpy(hunk.ends, change.ends, sizeof hunk.ends);
    return hunk;
}

static void show(const struct review *review, struct hunk hunk) {
    const struct line_table *old = &review->tables[SIDE_OLD];
    const struct line_table *new = &review->tables[SIDE_NEW];
    const size_t lead = MIN(hunk.starts[SIDE_OLD], UNIFIED_CONTEXT);
    struct hunk shown = {.ends = {hunk.starts[SIDE_OLD] - lead, hunk.starts[SIDE_NEW] - lead}};
    struct unified diff = {&review->dialogue->questions, review->name, review->dialogue->style,
                           review->verdict.offered,
                           .lines = {shown.ends[SIDE_OLD], shown.ends[SIDE_NEW]}};
    while (memcmp(shown.ends, hunk.ends, sizeof hunk.ends) != 0) {
        const size_t common = shown.ends[SIDE_OLD];
        shown = next_change(review, shown);
        unified_add_common(&diff, lines_of(old, common, shown.starts[SIDE_OLD]));
        unified_add_change(&diff, lines_of(old, shown.starts[SIDE_OLD], shown.ends[SIDE_OLD]),
                           lines_of(new, shown.starts[SIDE_NEW], shown.ends[SIDE_NEW]));
    }
    const size_t end = hunk.ends[SIDE_OLD];
    unified_add_common(&diff, lines_of(old, end, MIN(end + UNIFIED_CONTEXT, old->count)));
    unified_end(&diff);
    unified_free(&diff);
}

static bool is_accepted(struct review *review, struct hunk hunk) {
    char answer = review->standing_answer;
    if (!answer) {
        show(review, hunk);
        answer = ask(review->dialogue);
    }
    if (one_of(answer, "adq"))
        review->standing_answer = answer;
    review->dialogue->has_quit |= answer == 'q';
    review->verdict.offered++;
    review->verdict.accepted += one_of(answer, "ya");
    return one_of(answer, "ya");
}

struct hunk_verdict confirm_hunks(struct dialogue *dialogue, const char *name, struct slice old,
                                  struct slice new, struct buffer *result) {
    struct review review = {dialogue, name, .tables = {line_table_make(old), line_table_make(new)}};
    struct line_table *tables = review.tables;
    line_diff(&tables[SIDE_OLD], &tables[SIDE_NEW], DIFF_FULL_EFFORT);
    size_t copied = 0;
    for (struct hunk hunk = {0}; !is_empty(hunk = next_hunk(&review, hunk));) {
        if (!is_accepted(&review, hunk))
            continue;
        buffer_append(result, lines_of(&tables[SIDE_OLD], copied, hunk.starts[SIDE_OLD]));
        buffer_append(result,
                      lines_of(&tables[SIDE_NEW], hunk.starts[SIDE_NEW], hunk.ends[SIDE_NEW]));
        copied = hunk.ends[SIDE_OLD];
    }
    buffer_append(result, lines_of(&tables[SIDE_OLD], copied, tables[SIDE_OLD].count));
    line_table_free(&tables[SIDE_OLD]);
    line_table_free(&tables[SIDE_NEW]);
    return review.verdict;
}
