// The text that a regex is matched against, with what has been learnt about it so far. Whoever
// changes the text says how, so that a growing pattern space is not examined again and again.
#ifndef MATCH_TEXT_SUBJECT_H
#define MATCH_TEXT_SUBJECT_H

#include "chars.h"

// Ordered from the easiest to match to the hardest.
enum text_kind {
    TEXT_NARROW,    // every character is one byte
    TEXT_WIDE,      // valid UTF-8
    TEXT_CLUSTERED, // valid UTF-8 in which the locale may collate several characters as one
    TEXT_OPAQUE,    // invalid, or in another multibyte encoding
};

// No match of `matcher` lies wholly before `end`.
struct barren {
    const struct matcher *matcher;
    size_t end;
};

enum { BARREN_SLOTS = 4 };

struct subject {
    struct slice text; // padded; engines may briefly borrow the byte after it
    size_t classified; // `kind` describes this many bytes
    enum text_kind kind;
    unsigned barren_count;
    struct barren barren[BARREN_SLOTS];
};

static inline void subject_set(struct subject *subject, struct slice text) {
    subject->text = text;
    subject->classified = 0;
    subject->kind = TEXT_NARROW;
    subject->barren_count = 0;
}

// The text is now `text`, of which the first `kept` bytes are as they were. Appending after a
// line delimiter needs no call.
void subject_edited(struct subject *subject, struct slice text, size_t kept);

// Removes the first `count` bytes, which are whole characters.
void subject_drop_front(struct subject *subject, size_t count);

void subject_classify(struct subject *subject);

static inline enum text_kind subject_kind(struct subject *subject) {
    if (subject->classified < subject->text.len && locale.encoding != ENCODING_BYTES)
        subject_classify(subject);
    return subject->kind;
}

// Whether ISO 14651 may join `code` to the character before it in one collating element: middle
// dots, combining marks, and the scripts of South and South-East Asia. From U+0800 on, the
// answer is the same for each block of 64 codes.
static inline bool may_cluster(wint_t code) {
    if (code < 0x900)
        return code == 0xb7 || (code >= 0x300 && code < 0x370) || code == 0x387 ||
               (code >= 0x653 && code <= 0x655);
    return code < 0x10c0 || (code >= 0x1980 && code < 0x1b80) ||
           (code >= 0xaa80 && code < 0xab00) || (code >= 0x11100 && code < 0x11600);
}

// The alphabet is the pages of Unicode that have appeared in any subject, in order of
// appearance. What a class such as \w holds is worked out for those pages only.
enum { PAGE_CODES = 128 };

size_t alphabet_size(void);

// The first code of the page at `index`.
uint32_t alphabet_page(size_t index);

#endif
