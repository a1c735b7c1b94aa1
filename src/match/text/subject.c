#include <config.h>

#include "match/text/subject.h"

#include "minmax.h"
#include "scan.h"

enum {
    PAGE_COUNT = 0x110000 / PAGE_CODES,
    // Up to this length a changed text is examined afresh, as it may have become easier.
    SHORT_TEXT = 4096,
};

static struct {
    bool seen[PAGE_COUNT];
    uint16_t pages[PAGE_COUNT];
    size_t size;
} alphabet;

size_t alphabet_size(void) {
    return alphabet.size;
}

uint32_t alphabet_page(size_t index) {
    return (uint32_t)alphabet.pages[index] * PAGE_CODES;
}

static void alphabet_add(wint_t code) {
    uint16_t page = (uint16_t)(code / PAGE_CODES);
    if (!alphabet.seen[page]) {
        alphabet.seen[page] = true;
        alphabet.pages[alphabet.size++] = page;
    }
}

// Nearly all text is made of characters that start like one met before, which says that they are
// valid, in the alphabet, and free of clusters.
static struct utf8_starts familiar;

static enum text_kind classify_utf8(struct slice text) {
    if (scan_utf8_within(text, &familiar))
        return TEXT_WIDE;
    enum text_kind kind = TEXT_WIDE;
    while (text = slice_from(text, scan_non_ascii(text)), text.len > 0) {
        struct character character = utf8_decode(text);
        if (character.code == WEOF)
            return TEXT_OPAQUE;
        alphabet_add(character.code);
        if (locale.collates && may_cluster(character.code))
            kind = TEXT_CLUSTERED;
        else if (character.len < UTF8_LONGEST)
            familiar.has[utf8_start_index(text.data)] = true;
        text = slice_from(text, character.len);
    }
    return kind;
}

void subject_classify(struct subject *subject) {
    struct slice rest = slice_from(subject->text, subject->classified);
    rest = slice_from(rest, scan_non_ascii(rest));
    subject->classified = subject->text.len;
    if (rest.len > 0) {
        enum text_kind kind = locale.encoding == ENCODING_UTF8 ? classify_utf8(rest) : TEXT_OPAQUE;
        subject->kind = MAX(subject->kind, kind);
    }
}

void subject_edited(struct subject *subject, struct slice text, size_t kept) {
    if (text.len <= SHORT_TEXT && subject->kind != TEXT_NARROW) {
        subject->classified = 0;
        subject->kind = TEXT_NARROW;
    }
    subject->text = text;
    // The edit may have split a character or completed one.
    while (kept > 0 && locale.encoding == ENCODING_UTF8 && slice_at(text, kept - 1) >= 0x80)
        if (!utf8_is_trail(text.data[--kept]))
            break;
    subject->classified = MIN(subject->classified, kept);
    for (unsigned i = 0; i < subject->barren_count; i++)
        subject->barren[i].end = MIN(subject->barren[i].end, kept);
}

void subject_drop_front(struct subject *subject, size_t count) {
    struct slice rest = slice_from(subject->text, count);
    bool split = rest.len > 0 && utf8_is_trail(rest.data[0]);
    if (subject->classified <= count || split ||
        (rest.len <= SHORT_TEXT && subject->kind != TEXT_NARROW)) {
        subject_set(subject, rest);
        return;
    }
    subject->text = rest;
    subject->classified -= count;
    subject->barren_count = 0;
}
