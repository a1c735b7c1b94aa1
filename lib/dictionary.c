// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "dictionary.h"

#include <limits.h>
#include <stdlib.h>

#include "chars.h"
#include "xalloc.h"

// A state is a row of the table, named by the row's offset. Its first cell heads the list of the
// words that end there, and the others give the next state for each class of bytes.
enum { ENDINGS = 0, OTHER_BYTES = 1, ROOT = 0 };

struct ending {
    uint32_t id;
    uint32_t next; // index in `endings`; 0 ends the list
};

struct dictionary {
    uint16_t columns[UCHAR_MAX + 1];
    uint32_t width;
    uint32_t size;
    uint32_t *table;
    struct ending *endings;
};

// Returns the total length of the words.
static size_t assign_columns(struct dictionary *dictionary, const struct word *words,
                             size_t count) {
    size_t total = 0;
    dictionary->width = OTHER_BYTES + 1;
    for (const struct word *word = words; word < words + count; total += word++->text.len) {
        for (size_t i = 0; i < word->text.len; i++) {
            uint16_t *column = &dictionary->columns[ascii_lower((unsigned char)word->text.data[i])];
            if (!*column)
                *column = (uint16_t)dictionary->width++;
        }
    }
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        uint16_t column = dictionary->columns[ascii_lower((unsigned char)byte)];
        dictionary->columns[byte] = column ? column : OTHER_BYTES;
    }
    return total;
}

static void insert(struct dictionary *dictionary, const struct word *word, uint32_t ending) {
    uint32_t *table = dictionary->table;
    uint32_t state = ROOT;
    for (size_t i = 0; i < word->text.len; i++) {
        uint32_t *next = &table[state + dictionary->columns[(unsigned char)word->text.data[i]]];
        if (*next == ROOT) {
            *next = dictionary->size;
            dictionary->size += dictionary->width;
        }
        state = *next;
    }
    dictionary->endings[ending] = (struct ending){word->id, table[state + ENDINGS]};
    table[state + ENDINGS] = ending;
}

// Shallow states first, each takes over what it lacks from its longest proper suffix.
static void link_suffixes(struct dictionary *dictionary) {
    struct visit {
        uint32_t state;
        uint32_t suffix;
    } *queue = xnmalloc(dictionary->size / dictionary->width, sizeof *queue);
    uint32_t *table = dictionary->table;
    size_t tail = 0;
    queue[tail++] = (struct visit){ROOT, ROOT};
    for (size_t head = 0; head < tail; head++) {
        const struct visit visit = queue[head];
        uint32_t *link = &table[visit.state + ENDINGS];
        while (*link)
            link = &dictionary->endings[*link].next;
        *link = table[visit.suffix + ENDINGS];
        for (uint32_t column = OTHER_BYTES; column < dictionary->width; column++) {
            uint32_t *next = &table[visit.state + column];
            uint32_t fallback = visit.state == ROOT ? ROOT : table[visit.suffix + column];
            if (*next == ROOT)
                *next = fallback;
            else
                queue[tail++] = (struct visit){*next, fallback};
        }
    }
    free(queue);
}

struct dictionary *dictionary_new(const struct word *words, size_t count) {
    struct dictionary *dictionary = xzalloc(sizeof *dictionary);
    const size_t most_states = 1 + assign_columns(dictionary, words, count);
    dictionary->table = xcalloc(most_states * dictionary->width, sizeof *dictionary->table);
    dictionary->size = dictionary->width;
    dictionary->endings = xnmalloc(count + 1, sizeof *dictionary->endings);
    for (size_t i = 0; i < count; i++)
        insert(dictionary, &words[i], (uint32_t)i + 1);
    dictionary->table = xnrealloc(dictionary->table, dictionary->size, sizeof *dictionary->table);
    link_suffixes(dictionary);
    return dictionary;
}

void dictionary_scan(const struct dictionary *dictionary, struct slice text, uint64_t *found) {
    const uint32_t *table = dictionary->table;
    uint32_t state = ROOT;
    for (size_t i = 0; i < text.len; i++) {
        state = (table + dictionary->columns[(unsigned char)text.data[i]])[state];
        for (uint32_t at = table[state + ENDINGS]; at; at = dictionary->endings[at].next)
            found[dictionary->endings[at].id / 64] |= UINT64_C(1)
                                                      << dictionary->endings[at].id % 64;
    }
}

void dictionary_free(struct dictionary *dictionary) {
    free(dictionary->table);
    free(dictionary->endings);
    free(dictionary);
}
