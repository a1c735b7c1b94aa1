// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Every way of breaking a paragraph
// has a cost, and the cheapest is found by working back from its last word. The weights, and the
// treatment of indentation, are those that give super-sed's results.
#include <config.h>

#include "exec/fill.h"

#include <ctype.h>
#include <stdlib.h>

#include "minmax.h"
#include "xalloc.h"

enum {
    TAB_STOP = 8,
    WIDEST = 1000000, // keeps the costs within range
    COST_OF_LINE = 70 * 70,
    COST_PER_COLUMN_SQUARED = 100,
    COST_AFTER_ABBREVIATION = 600 * 600,
    COST_OF_WIDOW = 200 * 200,  // a sentence's first word ends a line
    COST_OF_ORPHAN = 150 * 150, // its last word starts one
    BONUS_AFTER_SENTENCE = 50 * 50,
    BONUS_AT_PUNCTUATION = 40 * 40,
};

struct word {
    struct slice text;
    int64_t width;
    int64_t gap; // after it
    bool has_full_stop;
    bool ends_sentence;
    // For the best layout of the paragraph from this word on:
    int64_t cost;
    int64_t line_width;
    size_t next_line;
};

struct filler {
    struct slice text;
    size_t at;
    int64_t column;
    int64_t width;
    int64_t indents[2]; // of the first line and of the others
    struct word *words;
    size_t count;
    idx_t capacity;
    struct buffer *out;
};

static int peek(const struct filler *filler) {
    return slice_at(filler->text, filler->at);
}

static bool at_line_end(const struct filler *filler) {
    return filler->at == filler->text.len || peek(filler) == '\n';
}

static void skip_blanks(struct filler *filler) {
    for (; one_of(peek(filler), " \t"); filler->at++)
        filler->column += peek(filler) == '\t' ? TAB_STOP - filler->column % TAB_STOP : 1;
}

static bool has_full_stop(struct slice word) {
    while (word.len > 1 && one_of(word.data[word.len - 1], ")]'\""))
        word.len--;
    return one_of(word.data[word.len - 1], ".?!");
}

// The first character always belongs to the word, even the blank that opens a paragraph.
static void read_word(struct filler *filler) {
    const size_t start = filler->at;
    do
        filler->at += char_at(filler->text, filler->at).len;
    while (!at_line_end(filler) && !one_of(peek(filler), " \t\v\f\r"));
    struct word word = {.text = slice_range(filler->text, start, filler->at)};
    word.width = (int64_t)chars_width(word.text);
    word.has_full_stop = has_full_stop(word.text);

    const int64_t end = filler->column += word.width;
    skip_blanks(filler);
    word.gap = filler->column - end;
    word.ends_sentence = word.has_full_stop && (at_line_end(filler) || word.gap > 1);
    if (at_line_end(filler))
        word.gap = word.ends_sentence ? 2 : 1;

    if (filler->count == (size_t)filler->capacity)
        filler->words = xpalloc(filler->words, &filler->capacity, 1, -1, sizeof *filler->words);
    filler->words[filler->count++] = word;
}

// Also takes the indentation of the line after.
static void read_words_of_line(struct filler *filler) {
    do
        read_word(filler);
    while (!at_line_end(filler));
    if (filler->at == filler->text.len) {
        filler->column = filler->indents[0];
        return;
    }
    filler->at++;
    filler->column = 0;
    skip_blanks(filler);
}

static void read_paragraph(struct filler *filler) {
    filler->count = 0;
    filler->indents[0] = filler->column;
    read_words_of_line(filler);
    filler->indents[1] = filler->column;
    while (!at_line_end(filler) && filler->column == filler->indents[1])
        read_words_of_line(filler);
    filler->words[filler->count - 1].ends_sentence = true;
}

static int64_t cost_of_starting_line(const struct filler *filler, size_t index) {
    const struct word *word = &filler->words[index];
    int64_t cost = COST_OF_LINE;
    if (index > 0) {
        const struct word *before = word - 1;
        if (before->has_full_stop)
            cost += before->ends_sentence ? -BONUS_AFTER_SENTENCE : COST_AFTER_ABBREVIATION;
        else if (ispunct(slice_at(before->text, before->text.len - 1)))
            cost -= BONUS_AT_PUNCTUATION;
        else if (index > 1 && before[-1].ends_sentence)
            cost += COST_OF_WIDOW / (before->width + 2);
    }
    if (one_of(word->text.data[0], "(['`\""))
        return cost - BONUS_AT_PUNCTUATION;
    return cost + (word->ends_sentence ? COST_OF_ORPHAN / (word->width + 2) : 0);
}

static int64_t cost_of_difference(int64_t columns) {
    columns = MIN(columns < 0 ? -columns : columns, WIDEST);
    return COST_PER_COLUMN_SQUARED * columns * columns;
}

// Of a line `width` wide that is followed by the word `next`, and of all the lines after it.
static int64_t cost_of_break(const struct filler *filler, int64_t width, size_t next) {
    if (next == filler->count)
        return 0;
    const struct word *word = &filler->words[next];
    const int64_t ideal = filler->width * 187 / 200;
    int64_t cost = word->cost + cost_of_difference(ideal - width);
    if (word->next_line < filler->count)
        cost += cost_of_difference(width - word->line_width) / 2;
    return cost;
}

static void choose_break(struct filler *filler, size_t index) {
    struct word *word = &filler->words[index];
    int64_t width = filler->indents[index > 0] + word->width;
    word->cost = INT64_MAX;
    for (size_t next = index + 1;; next++) {
        const int64_t cost = cost_of_break(filler, width, next);
        if (cost < word->cost) {
            word->cost = cost;
            word->line_width = width;
            word->next_line = next;
        }
        if (next == filler->count)
            break;
        width += filler->words[next - 1].gap + filler->words[next].width;
        if (width >= filler->width)
            break;
    }
    word->cost += cost_of_starting_line(filler, index);
}

static void write_paragraph(struct filler *filler) {
    for (size_t index = filler->count; index-- > 0;)
        choose_break(filler, index);
    for (size_t first = 0; first < filler->count; first = filler->words[first].next_line) {
        for (size_t i = first; i < filler->words[first].next_line; i++) {
            int64_t blanks = i == first ? filler->indents[first > 0] : filler->words[i - 1].gap;
            while (blanks-- > 0)
                buffer_push(filler->out, ' ');
            buffer_append(filler->out, filler->words[i].text);
        }
        buffer_push(filler->out, '\n');
    }
}

void fill_text(struct output *output, struct slice text, uintmax_t width, struct buffer *scratch) {
    struct filler filler = {text, .width = (int64_t)MIN(width, WIDEST), .out = scratch};
    filler.out->len = 0;
    while (filler.at < filler.text.len) {
        if (peek(&filler) == '\n') {
            buffer_push(filler.out, filler.text.data[filler.at++]);
        } else {
            read_paragraph(&filler);
            write_paragraph(&filler);
        }
    }
    free(filler.words);
    output_settle(output);
    output_raw(output, buffer_slice(filler.out));
    writer_end_record(output->writer);
}
