// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diff/confirm.h"

#include <stdlib.h>
#include <unistd.h>

#include "chars.h"
#include "diag.h"
#include "diff/unified.h"
#include "io/file.h"

struct review {
    struct dialogue *dialogue;
    const char *name;
    struct line_table tables[2];
    struct hunks parts;
    struct hunks hunks;
    size_t index;          // of the hunk in question
    struct buffer *result; // the text before that hunk, as it has been decided
    size_t shown;          // hunks
    char standing_answer;  // for the rest of the file, or NUL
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

// False at the end of the input. Blanks are left out, and letters are made lower case.
static bool read_word(const struct dialogue *dialogue, struct buffer *word) {
    for (char byte; file_read(dialogue->answers, &byte, 1) > 0;) {
        if (byte == '\n')
            return true;
        if (!one_of(byte, " \t\r"))
            buffer_push(word, (char)ascii_lower((unsigned char)byte));
    }
    return false;
}

static char key_of(struct slice word) {
    static const char *const words[] = {"yes", "no", "split", "quit"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (slice_equal(word, slice_of(words[i])))
            return word.data[0];
    return (char)(word.len == 1 ? word.data[0] : '?');
}

static char read_answer(const struct dialogue *dialogue) {
    struct buffer word = {0};
    const char key = (char)(read_word(dialogue, &word) ? key_of(buffer_slice(&word)) : 'q');
    buffer_free(&word);
    return key;
}

static void print_question(const struct review *review, bool can_split) {
    struct buffer line = {0};
    buffer_printf(&line, _("(%zu/%zu) Make this change [%s]? "), review->index + 1,
                  review->hunks.count, can_split ? "y,n,s,a,d,!,q,?" : "y,n,a,d,!,q,?");
    writer_put(&review->dialogue->questions, buffer_slice(&line));
    writer_flush(&review->dialogue->questions);
    buffer_free(&line);
}

static void print_keys(struct writer *out) {
    writer_put(out, slice_of(_("y - make it\n"
                               "n - leave it out\n"
                               "s - if it changes several lines, ask about each\n"
                               "a - make it, and the rest in this file\n"
                               "d - leave it out, and the rest in this file\n"
                               "! - make it, and the rest in all the remaining files\n"
                               "q - stop; what has been accepted is written")));
    writer_put(out, slice_of("\n"));
}

static char ask(const struct review *review, struct hunk hunk) {
    const bool can_split = hunk.part_count > 1;
    for (;;) {
        print_question(review, can_split);
        const char answer = read_answer(review->dialogue);
        if (one_of(answer, "ynad!q") || (answer == 's' && can_split))
            return answer;
        print_keys(&review->dialogue->questions);
    }
}

// After a split the lines before a hunk may have been changed, and are shown as they will be.
static struct slice lead_of(const struct review *review, struct hunk hunk) {
    const struct slice decided = buffer_slice(review->result);
    const size_t before = MIN(hunk.starts[SIDE_OLD], hunk.starts[SIDE_NEW]);
    return slice_from(decided, start_of_last(decided, MIN(before, UNIFIED_CONTEXT)));
}

static void show(struct review *review, struct hunk hunk) {
    const struct line_table *tables = review->tables;
    const struct line_table *old = &tables[SIDE_OLD];
    const struct slice lead = lead_of(review, hunk);
    struct unified diff = {&review->dialogue->questions, review->name, review->dialogue->style,
                           .hunk_count = review->shown++,
                           .lines = {hunk.starts[SIDE_OLD] - count_lines(lead),
                                     hunk.starts[SIDE_NEW] - count_lines(lead)}};
    unified_add_common(&diff, lead);
    size_t end = hunk.starts[SIDE_OLD];
    for (struct hunk change = hunk_next_change(tables, hunk, hunk.starts); !hunk_is_empty(change);
         change = hunk_next_change(tables, hunk, change.ends)) {
        unified_add_common(&diff, line_table_range(old, end, change.starts[SIDE_OLD]));
        unified_add_change(&diff, hunk_text(tables, change, SIDE_OLD),
                           hunk_text(tables, change, SIDE_NEW));
        end = change.ends[SIDE_OLD];
    }
    unified_add_common(&diff, line_table_range(old, end, MIN(end + UNIFIED_CONTEXT, old->count)));
    unified_end(&diff);
    unified_free(&diff);
}

// After a split, the answer is for the first part.
static char get_answer(struct review *review) {
    for (;;) {
        const struct hunk hunk = review->hunks.all[review->index];
        show(review, hunk);
        const char answer = ask(review, hunk);
        if (answer != 's')
            return answer;
        hunks_split(&review->hunks, review->index, review->parts);
    }
}

static bool is_accepted(struct review *review) {
    struct dialogue *dialogue = review->dialogue;
    if (dialogue->accepts_all || review->standing_answer)
        return dialogue->accepts_all || review->standing_answer == 'a';
    const char answer = get_answer(review);
    if (one_of(answer, "adq"))
        review->standing_answer = answer;
    dialogue->has_quit = answer == 'q';
    dialogue->accepts_all = answer == '!';
    return one_of(answer, "ya!");
}

// Returns how many were accepted.
static size_t review_hunks(struct review *review) {
    const struct line_table *old = &review->tables[SIDE_OLD];
    size_t accepted = 0;
    size_t copied = 0;
    for (; review->index < review->hunks.count; review->index++) {
        const size_t start = review->hunks.all[review->index].starts[SIDE_OLD];
        buffer_append(review->result, line_table_range(old, copied, start));
        const bool is_made = is_accepted(review); // which may move the hunks
        struct hunk *hunk = &review->hunks.all[review->index];
        hunk->is_accepted = is_made;
        accepted += is_made;
        buffer_append(review->result,
                      hunk_text(review->tables, *hunk, is_made ? SIDE_NEW : SIDE_OLD));
        copied = hunk->ends[SIDE_OLD];
    }
    buffer_append(review->result, line_table_range(old, copied, old->count));
    return accepted;
}

struct hunk_verdict confirm_hunks(struct dialogue *dialogue, const char *name,
                                  const struct slice texts[2], struct origins origins,
                                  struct buffer *result) {
    struct review review = {dialogue,
                            name,
                            {line_table_make(texts[SIDE_OLD]), line_table_make(texts[SIDE_NEW])},
                            .result = result};
    struct line_table *tables = review.tables;
    review.parts =
        origins.count > 0 ? parts_by_origin(tables, origins) : parts_by_comparing(tables);
    review.hunks = hunks_of_parts(review.parts);
    const size_t accepted = review_hunks(&review);
    free(review.parts.all);
    line_table_free(&tables[SIDE_OLD]);
    line_table_free(&tables[SIDE_NEW]);
    return (struct hunk_verdict){review.hunks, accepted};
}
