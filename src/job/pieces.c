#include <config.h>

#include "job/pieces.h"

#include <stdlib.h>

#include "job/piece.h"
#include "minmax.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    PIECES_PER_THREAD = 3,
    TINY_PIECE = 5,
    SMALLEST_PIECE = 2 * 1024,
    LARGEST_PIECE = 192 * 1024,
    LONGEST_LINE = 2 * 1024 * 1024, // a longer one is left to the main engine
    // In nanoseconds:
    THREADS_PAY_AFTER = 2000000,
    PIECE_TIME = 1000000,
    // Every so many pieces, the gain is weighed.
    ROUND = 16,
    FIRST_REST = 8 * 1024 * 1024,
};

struct pieces {
    struct engine *engine;
    struct threads *threads;
    struct reader *reader; // of the file
    bool counts_lines;
    int64_t start_time;
    int64_t start_transfer_time;
    struct piece *ring;
    size_t room;
    size_t first; // of those under way
    size_t count;
    size_t size;         // of the next
    uintmax_t next_line; // the number of the line before it
    bool lent;           // the engine is on the first
    struct reader lent_reader;

    // Of this round:
    size_t finished;
    size_t redone;
    int64_t work_time;
    int64_t own_time; // for reading and writing
    bool resting;
    off_t rest; // bytes to leave to the main engine after a round that did not pay
};

struct pieces *pieces_new(struct engine *engine, struct threads *threads, bool counts_lines) {
    struct pieces *pieces = xzalloc(sizeof *pieces);
    pieces->engine = engine;
    pieces->threads = threads;
    pieces->counts_lines = counts_lines;
    pieces->rest = FIRST_REST;
    return pieces;
}

static int64_t transfer_time(const struct pieces *pieces) {
    return pieces->reader->transfer_time + pieces->engine->files.host.writers->transfer_time;
}

static void start_timing(struct pieces *pieces) {
    pieces->start_time = monotonic_time();
    pieces->start_transfer_time = transfer_time(pieces);
}

// Reading and writing stay with the main thread, and get a little slower.
static bool is_worth_sharing(int64_t work, int64_t transfer) {
    return work > transfer || tuning.parallel;
}

void pieces_watch(struct pieces *pieces, struct reader *reader) {
    pieces->reader = reader;
    start_timing(pieces);
    reader->pauses = true;
    reader->pause_from = tuning.parallel ? 0 : SMALLEST_PIECE;
}

static struct piece *piece_at(const struct pieces *pieces, size_t index) {
    return &pieces->ring[(pieces->first + index) % pieces->room];
}

static size_t size_for(int64_t bytes, int64_t time, size_t output) {
    const int64_t by_time = bytes * PIECE_TIME / MAX(time, 1);
    const int64_t by_output = bytes * (LARGEST_PIECE + LARGEST_PIECE / 2) / (int64_t)MAX(output, 1);
    return tuning.parallel
               ? TINY_PIECE
               : (size_t)MAX(SMALLEST_PIECE, MIN(LARGEST_PIECE, MIN(by_time, by_output)));
}

static bool begin(struct pieces *pieces) {
    const int64_t elapsed = monotonic_time() - pieces->start_time;
    const int64_t transfer = transfer_time(pieces) - pieces->start_transfer_time;
    if (!is_worth_sharing(elapsed - transfer - THREADS_PAY_AFTER, transfer))
        return false;
    const size_t capacity = threads_capacity(pieces->threads);
    pieces->reader->pauses = capacity > 0;
    if (capacity > 0 && !pieces->ring) {
        pieces->room = capacity * PIECES_PER_THREAD;
        pieces->ring = xcalloc(pieces->room, sizeof *pieces->ring);
        pieces->size = size_for(pieces->reader->taken, elapsed, 0);
    }
    pieces->next_line = pieces->engine->input.place.line;
    return capacity > 0;
}

static void hand_out(struct pieces *pieces) {
    // Long lines make large pieces, of which there are then fewer.
    while (pieces->count < pieces->room &&
           pieces->reader->handed_off < pieces->room * 2 * LARGEST_PIECE && !pieces->resting) {
        struct piece *piece = piece_at(pieces, pieces->count);
        if (!reader_hand_off(pieces->reader, pieces->size, LONGEST_LINE, &piece->block,
                             &piece->text))
            return;
        piece_prepare(piece, pieces->engine, pieces->next_line);
        if (pieces->counts_lines)
            pieces->next_line += scan_count(piece->text, pieces->reader->delimiter);
        pieces->count++;
        threads_submit(pieces->threads, &piece->task);
    }
}

// Threads do not pay if the work is little beside the reading and writing, or is often done twice.
static void weigh_round(struct pieces *pieces) {
    const bool paid = is_worth_sharing(pieces->work_time, pieces->own_time) &&
                      (pieces->redone < ROUND / 2 || tuning.parallel);
    if (!paid) {
        pieces->resting = true;
        start_timing(pieces);
        pieces->reader->pause_from = pieces->reader->taken + pieces->rest;
        pieces->rest = MIN(pieces->rest * 2, INT32_MAX / 2);
    }
    pieces->finished = pieces->redone = 0;
    pieces->work_time = pieces->own_time = 0;
}

static void retire_first(struct pieces *pieces) {
    struct piece *piece = piece_at(pieces, 0);
    pieces->reader->handed_off -= piece->text.len;
    if (piece->task.completed) {
        pieces->size = size_for((int64_t)piece->text.len, piece->time, piece->output_size);
        pieces->work_time += piece->time;
    } else if (!tuning.parallel) {
        pieces->size = MAX(pieces->size / 2, SMALLEST_PIECE);
    }
    if (piece->text.len + piece->output_size > (size_t)4 * LARGEST_PIECE)
        piece_release_text(piece);
    pieces->first = (pieces->first + 1) % pieces->room;
    pieces->count--;
    if (++pieces->finished == ROUND)
        weigh_round(pieces);
}

// Returns whether the main engine has to run the first piece.
static bool write_in_order(struct pieces *pieces) {
    for (int64_t time = monotonic_time();; retire_first(pieces)) {
        hand_out(pieces);
        pieces->own_time += monotonic_time() - time;
        if (pieces->count == 0)
            return false;
        struct piece *piece = piece_at(pieces, 0);
        const bool completed = threads_wait(pieces->threads, &piece->task, &piece->task);
        time = monotonic_time();
        if (!completed || !piece_commit(piece, pieces->engine))
            return true;
    }
}

bool pieces_advance(struct pieces *pieces) {
    struct engine *engine = pieces->engine;
    if (pieces->lent) {
        engine->hooks.before_move(engine->hooks.context);
        retire_first(pieces);
    } else if (!pieces->reader || engine->input.reader != pieces->reader ||
               !pieces->reader->paused) {
        return false;
    } else {
        pieces->resting = false;
        if (!begin(pieces))
            return true;
    }
    pieces->lent = write_in_order(pieces);
    pieces->redone += pieces->lent;
    if (pieces->lent)
        pieces->lent_reader = piece_reader(piece_at(pieces, 0));
    input_set_reader(&engine->input, pieces->lent ? &pieces->lent_reader : pieces->reader);
    return true;
}

bool pieces_are_pending(const struct pieces *pieces) {
    return pieces->lent;
}

void pieces_stop(struct pieces *pieces) {
    if (pieces->lent)
        pieces->reader->handed_off -=
            piece_at(pieces, 0)->text.len - pieces->lent_reader.unread.len;
}

void pieces_free(struct pieces *pieces) {
    for (size_t i = 0; i < pieces->room; i++)
        piece_free(&pieces->ring[i]);
    free(pieces->ring);
    free(pieces);
}
