// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/space.h"

#include <stdlib.h>

#include "exec/ends.h"
#include "scan.h"
#include "xalloc.h"

void spaces_init(struct space spaces[2], bool track_ends) {
    for (size_t i = 0; i < 2; i++) {
        spaces[i] = (struct space){.terminated = true, .twin = &spaces[1 - i]};
        spaces[i].ends = track_ends ? xzalloc(sizeof *spaces[i].ends) : NULL;
    }
    space_clear(&spaces[0]);
    space_clear(&spaces[1]);
}

void spaces_free(struct space spaces[2]) {
    for (size_t i = 0; i < 2; i++) {
        buffer_free(&spaces[i].store);
        if (spaces[i].ends)
            buffer_free(spaces[i].ends);
        free(spaces[i].ends);
    }
}

static void copy_into_store(struct space *space) {
    space->store.len = 0;
    buffer_append_padded(&space->store, space_text(space));
    space->subject.text.data = space->store.data;
    space->storage = STORAGE_OWN;
}

// Every change to the store starts here.
static void claim_store(struct space *space) {
    if (space->twin->storage == STORAGE_TWIN)
        copy_into_store(space->twin);
}

static void own_text(struct space *space) {
    claim_store(space);
    if (space->storage != STORAGE_OWN)
        copy_into_store(space);
}

void space_leave_reader(struct space *space) {
    if (space->storage == STORAGE_READER)
        own_text(space);
}

void space_clear(struct space *space) {
    claim_store(space);
    space->store.len = 0;
    space_view(space, buffer_slice(&space->store));
    space->storage = STORAGE_OWN;
    if (space->ends)
        ends_reset(space->ends);
}

// Makes room for `extra` bytes after the text, and returns where the text starts.
static char *make_room(struct space *space, size_t extra) {
    own_text(space);
    struct buffer *store = &space->store;
    struct slice *text = &space->subject.text;
    size_t offset = (size_t)(text->data - store->data);
    store->len = offset + text->len;
    if (extra >= store->capacity - store->len) {
        // What D has left behind is reclaimed once it outweighs the text.
        if (offset >= text->len) {
            buffer_drop(store, offset);
            offset = 0;
        }
        text->data = buffer_reserve(store, extra) - text->len;
    }
    return store->data + offset;
}

void space_append(struct space *space, char delimiter, struct slice text, bool in_reader) {
    struct slice *own = &space->subject.text;
    const bool adjacent = in_reader && space->storage == STORAGE_READER &&
                          own->data + own->len + 1 == text.data && text.data[-1] == delimiter;
    if (!adjacent) {
        make_room(space, text.len + 1);
        space->store.data[space->store.len++] = delimiter;
        buffer_append_padded(&space->store, text);
    }
    own->len += text.len + 1;
    space->version++;
}

void space_assign(struct space *space) {
    struct space *source = space->twin;
    // The text may lie in this space's store already.
    const bool is_ours = source->storage == STORAGE_TWIN;
    space->subject = source->subject;
    space->terminated = source->terminated;
    space->version++;
    space->storage = is_ours                             ? STORAGE_OWN
                     : source->storage == STORAGE_READER ? STORAGE_READER
                                                         : STORAGE_TWIN;
    if (space->ends) {
        space->ends->len = 0;
        buffer_append(space->ends, buffer_slice(source->ends));
    }
}

// Puts a short text in front of the other space's long one, in that space's store, and shares the
// result. A script such as 1!G;h would otherwise copy all that it has collected for each line.
static void join_in_front(struct space *space, char delimiter) {
    struct space *twin = space->twin;
    const struct slice front = space_text(space);
    own_text(twin);
    struct slice *back = &twin->subject.text;
    const size_t offset = (size_t)(back->data - twin->store.data);
    if (offset <= front.len) {
        const size_t room = front.len + 1 + back->len / 2;
        twin->store.len = offset + back->len;
        buffer_reserve(&twin->store, room);
        back->data = memmove(twin->store.data + room, twin->store.data + offset, back->len);
    }
    char *start = twin->store.data + (back->data - twin->store.data) - front.len - 1;
    memcpy(start, front.data, front.len);
    start[front.len] = delimiter;
    subject_set(&space->subject, slice_between(start, back->data + back->len));
    space->storage = STORAGE_TWIN;
    space->version++;
}

void space_join(struct space *space, char delimiter) {
    const struct slice back = space_text(space->twin);
    if (space->storage == STORAGE_READER && back.len / 4 > space_text(space).len) {
        join_in_front(space, delimiter);
    } else {
        claim_store(space);
        space_append(space, delimiter, space_text(space->twin),
                     space->twin->storage == STORAGE_READER);
    }
    space->terminated = space->twin->terminated;
    if (space->ends) {
        space->ends->len -= delimiter != '\n';
        buffer_append(space->ends, buffer_slice(space->twin->ends));
    }
}

void space_drop_front(struct space *space, size_t count) {
    if (space->ends)
        buffer_drop(space->ends, scan_count(slice_range(space_text(space), 0, count), '\n'));
    subject_drop_front(&space->subject, count);
    space->version++;
}

void space_adopt(struct space *space, struct buffer *text, size_t kept) {
    if (space->ends)
        ends_follow_edit(space->ends, space_text(space), buffer_slice(text));
    claim_store(space);
    const struct buffer old = space->store;
    space->store = *text;
    *text = old;
    space->storage = STORAGE_OWN;
    subject_edited(&space->subject, buffer_slice(&space->store), kept);
    space->version++;
}

// Moves whichever of the two untouched parts is shorter, if there is room.
static const char *splice_in_place(struct space *space, size_t start, size_t end,
                                   struct slice text) {
    char *data = make_room(space, text.len);
    const size_t tail = space_text(space).len - end;
    if (start < tail && (size_t)(data - space->store.data) + end - start >= text.len)
        data = memmove(data + (end - start) - text.len, data, text.len == end - start ? 0 : start);
    else if (text.len != end - start)
        memmove(data + start + text.len, data + end, tail);
    memcpy(data + start, text.data, text.len);
    return data;
}

void space_splice(struct space *space, size_t start, size_t end, struct slice text) {
    const struct slice old = space_text(space);
    struct slice new = {old.data, old.len - (end - start) + text.len};
    if (text.len == 0 && start == 0) {
        space_drop_front(space, end);
        return;
    }
    if (text.len == 0 && end == old.len) {
        // The view just gets shorter.
    } else if (space->storage == STORAGE_OWN) {
        new.data = splice_in_place(space, start, end, text);
    } else {
        claim_store(space);
        space->store.len = 0;
        buffer_append_padded(&space->store, slice_range(old, 0, start));
        buffer_append_padded(&space->store, text);
        buffer_append_padded(&space->store, slice_from(old, end));
        new.data = space->store.data;
        space->storage = STORAGE_OWN;
    }
    subject_edited(&space->subject, new, start);
    space->version++;
}

void space_take_document_line(struct space *space, struct slice line, char delimiter, bool append) {
    if (!append)
        space_clear(space);
    const size_t start = (size_t)(make_room(space, line.len + 1) - space->store.data);
    if (append)
        buffer_push(&space->store, delimiter);
    space->ends->len -= !append || delimiter != '\n';
    ends_strip(space->ends, line, delimiter, &space->store);
    space->subject.text = slice_from(buffer_slice(&space->store), start);
    space->version++;
}
