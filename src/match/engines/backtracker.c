// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A search goes from the outside in:
//
//   try_starts  goes through the places where the prefilter says that a match may start
//   attempt     follows every path from one such place
//   step        runs one instruction, and leaves on the stack what is to be tried later
//   back_up     after a failure, takes the next of those from the stack
#include <config.h>

#include "match/engines/backtracker.h"

#include "match/engines/instructions.h"
#include "match/syntax/trust.h"
#include "minmax.h"
#include "speculation.h"
#include "word-set.h"

// Work is counted in bytes gone over.
enum {
    COST_OF_FAILURE = 2,
    REVIEW_EVERY = 512,
    PASSES_BEFORE_MARKS = 6,
    WORK_WORTH_A_DFA = 1024 * 1024, // a millisecond or so, which is more than setting one up
    // Looking each word of a line up in a table is rightly quadratic: up to this many passes for
    // each byte of a short text, and so many in all.
    PASSES_PER_BYTE = 4,
    PASSES_BEFORE_MARKING_GROUPS = 1024,
    MOST_BYTES_FOR_GROUPS = 16 * 1024 * 1024, // in the marks
};

// What is left to do for an instruction, when the paths after it have failed. All but the frames of
// OP_SAVE are forks.
struct frame {
    struct instruction *instruction;
    size_t at; // for OP_SAVE, the slot's old value; for OP_RUN, the end that was tried last
    union {
        size_t least_end;  // OP_RUN
        size_t least_word; // OP_WORDS
        size_t last_end;   // OP_TABLE
        size_t old_fork;   // OP_SPLIT: `fork` before it; OP_SAVE: the slot's old `saved_after`
    };
};

// What a search is for, beyond the longest match.
struct goal {
    size_t group_count;        // that are wanted
    const struct span *wanted; // for backtracker_allows
    bool takes_first;          // the first match will do
    bool notes_ambiguity;      // goes on until it is known whether the groups can be set otherwise
    bool refuses_empty;        // see backtracker_find_groups
    bool may_give_up;
};

// How hard a search has been.
struct effort {
    size_t origin;
    size_t furthest;
    uint64_t work;
    uint64_t next_review;
    bool uses_marks;
    bool marks_groups;
};

struct backtracker {
    struct analysis analysis;
    const struct prefilter *prefilter;
    const struct word_list *words;
    struct backtrack_scratch *scratch;
    struct pool *pool;
    struct charset *word_characters; // if the pattern has \b or its kin
    unsigned relevant_traits;
    bool first_way_has_groups; // as gnulib would set them
    struct code *codes[2][2];  // by the two options of code_new
    size_t *slots;
    // For each slot, what `fork` was when its old value was last put on the stack.
    size_t *saved_after;

    // Of the search under way:
    uint64_t search_number;
    const struct code *code;
    struct slice text;
    unsigned traits;
    struct goal goal;
    struct effort effort;
    struct frame *top; // of the stack; it is free
    // Names the latest fork by the height of the stack after it was pushed. Once a run or a list of
    // words is used up this is stale, but the next path starts from a fork, which sets it again.
    size_t fork;
    struct span *groups; // of the best match so far, if the verdict is that there is one
    enum verdict verdict;
    bool is_done;
};

static inline bool has_match(const struct backtracker *machine) {
    return machine->verdict != VERDICT_NONE;
}

static inline struct frame *bottom_of(const struct buffer *stack) {
    return (void *)stack->data;
}

static inline void push(struct backtracker *machine, struct frame frame) {
    struct buffer *stack = &machine->scratch->stack;
    stack->len = (size_t)((char *)machine->top - stack->data);
    machine->top = (void *)buffer_reserve(stack, sizeof frame);
    *machine->top++ = frame;
    if (frame.instruction->operation != OP_SAVE)
        machine->fork = (size_t)(machine->top - bottom_of(stack));
}

// Whether a path through `instruction` can start at `at`. The first test holds at both ends of the
// text, since 0 - 1 wraps around.
static inline bool is_viable(const struct backtracker *machine,
                             const struct instruction *instruction, size_t at) {
    return at - 1 >= machine->text.len - 1 ||
           mask_has(&instruction->ahead.first, (unsigned char)machine->text.data[at]) ||
           instruction->ahead.may_end;
}

// A path that is cut off, because another has been there, might have matched as well.
static inline void note_pruning(struct backtracker *machine) {
    if (machine->goal.notes_ambiguity && has_match(machine))
        machine->verdict = VERDICT_AMBIGUOUS;
}

// What can follow depends on the instruction and the position; on how many of the loops around it
// have taken nothing yet; and on the groups that are still to be referred to.
static bool visit(struct backtracker *machine, const struct instruction *instruction, size_t at) {
    enum { LEN_WITHOUT_GROUPS = 2 };
    struct backtrack_scratch *scratch = machine->scratch;
    const size_t *loop_slots = machine->slots + machine->code->first_loop_slot;
    uint64_t key[LEN_WITHOUT_GROUPS + 2 * LAST_BACKREF] = {0, (uint64_t)(uintptr_t)instruction
                                                                  << CHAR_BIT};
    // The count of those loops goes into the byte that is free below the instruction's address.
    for (size_t i = 0; i < instruction->loop_slots; i++)
        key[1] += loop_slots[i] == at;
    size_t len = LEN_WITHOUT_GROUPS;
    bool has_groups = false;
    const unsigned referenced = machine->analysis.tree->referenced;
    for (size_t slot = 0; referenced >> slot / 2; slot++) {
        const bool is_live = instruction->live_slots >> slot & 1;
        // A group that is empty here tells no paths apart, so the cheaper marks will do.
        has_groups |= is_live && machine->slots[slot] != at;
        if (referenced >> slot / 2 & 1)
            key[len++] = is_live ? machine->slots[slot] : 0;
    }
    const bool is_new =
        has_groups ? !machine->effort.marks_groups || marks_visit(&scratch->marks_with_groups, at,
                                                                  key, len, MOST_BYTES_FOR_GROUPS)
                   : marks_visit(&scratch->marks, at, key, LEN_WITHOUT_GROUPS, SIZE_MAX);
    if (!is_new)
        note_pruning(machine);
    return is_new;
}

static inline bool was_visited(struct backtracker *machine, const struct instruction *instruction,
                               size_t at) {
    return machine->effort.uses_marks && !visit(machine, instruction, at);
}

static void start_marks(struct backtracker *machine) {
    marks_clear(&machine->scratch->marks);
    marks_clear(&machine->scratch->marks_with_groups);
    machine->effort.uses_marks = true;
    count_use(PATH_MARKS);
}

// Decides whether the search needs marks, and whether it should give up. The work is measured
// against the text that has been looked at, not against all that is left of it. Otherwise each
// match of a g flag could waste as much as the whole line warrants.
static void review_effort(struct backtracker *machine) {
    struct effort *effort = &machine->effort;
    const uint64_t reach = effort->furthest - effort->origin;
    const bool is_hard = effort->work > reach * PASSES_BEFORE_MARKS;
    abandon_if_cancelled();
    effort->next_review = effort->work + REVIEW_EVERY;
    if (is_hard && !effort->uses_marks && !machine->goal.wanted)
        start_marks(machine);
    effort->marks_groups |=
        effort->work > reach * MIN(PASSES_PER_BYTE * reach, PASSES_BEFORE_MARKING_GROUPS);
    if (machine->goal.may_give_up && (effort->marks_groups || (is_hard && !machine->goal.wanted &&
                                                               effort->work > WORK_WORTH_A_DFA))) {
        machine->verdict = VERDICT_EXHAUSTED;
        machine->is_done = true;
    }
}

static inline void count_work(struct backtracker *machine, size_t from, size_t to) {
    machine->effort.work += to - from;
    machine->effort.furthest = MAX(machine->effort.furthest, to);
}

// The length of the member that `text` starts with, or 0. It is not empty.
__attribute__((always_inline)) static inline size_t member_length(const struct run *run,
                                                                  struct slice text) {
    const unsigned char byte = (unsigned char)text.data[0];
    if (byte < 0x80 || !run->wide)
        return run->members[byte];
    const struct character character = utf8_decode(text);
    return character.code != WEOF && charset_has(run->wide, character.code) ? character.len : 0;
}

// The bytes that the run takes of `text`, or UNSET if it has too few members.
static inline size_t run_length(const struct backtracker *machine, const struct run *run,
                                struct slice text) {
    size_t len = 0;
    if (run->wide && (machine->traits & (TEXT_WIDE | TEXT_INVALID)) &&
        (run->only_gap == SEVERAL_BYTES || run->max != SIZE_MAX || run->wide->wide != WIDE_ALL ||
         (machine->traits & TEXT_INVALID))) {
        size_t count = 0;
        for (size_t more; count < run->max && len < text.len &&
                          (more = member_length(run, slice_from(text, len))) > 0;
             len += more)
            count++;
        return count < run->min ? UNSET : len;
    }
    text.len = MIN(text.len, run->max);
    if (run->only_gap != SEVERAL_BYTES)
        len = run->only_gap == NO_BYTE ? text.len : scan_byte(text, (char)run->only_gap);
    else
        while (len < text.len && run->members[(unsigned char)text.data[len]])
            len++;
    return len < run->min ? UNSET : len;
}

static inline bool has_been_entered(const struct backtracker *machine, const struct run *run) {
    return run->search_number == machine->search_number;
}

// Where the run ends first, or UNSET. Entered again within a stretch that it has covered, a run
// without a limit would only come to the same ends, so it stops short of them. That keeps a.*b.*c
// linear without any marks.
static inline size_t end_of_run(struct backtracker *machine, struct instruction *instruction,
                                size_t at) {
    struct run *run = &instruction->run;
    const bool remembers =
        run->max == SIZE_MAX && !instruction->live_slots && !machine->goal.wanted;
    const bool comes_to_tried = remembers && has_been_entered(machine, run) && at <= run->tried.end;
    const size_t limit = comes_to_tried ? MAX(at, run->tried.start) : machine->text.len;
    const size_t len = run_length(machine, run, slice_range(machine->text, at, limit));
    const size_t end = len == UNSET ? at : at + len;
    count_work(machine, at, end);
    if (comes_to_tried && end == limit) { // the two stretches join
        run->tried.start = MIN(run->tried.start, at);
        if (limit < run->tried.end)
            note_pruning(machine);
    } else if (remembers) {
        run->search_number = machine->search_number;
        run->tried = (struct span){at, end};
    }
    return len == UNSET ? UNSET : end;
}

// The byte that the back-reference after a run starts with, or NO_BYTE if there is no telling.
static inline int first_byte_of_backref(const struct backtracker *machine, const struct run *run) {
    const size_t *group = machine->slots + run->backref_slot;
    return run->backref_slot > 0 && group[0] < group[1] ? slice_at(machine->text, group[0])
                                                        : NO_BYTE;
}

// The next shorter end of a run that is worth a try, or UNSET.
static inline size_t give_back(const struct backtracker *machine, const struct frame *frame) {
    const struct run *run = &frame->instruction->run;
    const struct lookahead *after = &frame->instruction->next->ahead;
    const struct slice spare = slice_range(machine->text, frame->least_end, frame->at);
    const int referred = first_byte_of_backref(machine, run);
    const int byte = referred >= 0 ? referred : run->byte_after;
    // Ending the match here is of no use once a longer one is known.
    const bool may_end = after->may_end && referred < 0 &&
                         !(has_match(machine) && frame->at <= machine->groups->end);
    size_t past = may_end          ? spare.len
                  : !run->overlaps ? 0
                  : byte >= 0      ? scan_past_last(spare, (char)byte)
                                   : spare.len;
    while (past > 0 &&
           ((!may_end && !mask_has(&after->first, (unsigned char)spare.data[past - 1])) ||
            (run->wide && utf8_is_trail(spare.data[past - 1]))))
        past--;
    if (past > 0)
        return frame->least_end + past - 1;
    return after->may_need_start && frame->least_end == 0 && frame->at > 0 ? 0 : UNSET;
}

// These run one instruction each. They move `*at`, and return the next instruction, or null if the
// path fails.

static inline struct instruction *take_string(const struct backtracker *machine,
                                              const struct instruction *instruction,
                                              struct slice string, size_t *at) {
    if (string.len > machine->text.len - *at)
        return NULL;
    for (size_t i = 0; i < string.len; i++, ++*at)
        if (machine->text.data[*at] != string.data[i])
            return NULL;
    return instruction->next;
}

static inline struct instruction *take_bytes(const struct instruction *instruction, size_t len,
                                             size_t *at) {
    *at += len;
    return len > 0 ? instruction->next : NULL;
}

static inline struct instruction *take_run(struct backtracker *machine,
                                           struct instruction *instruction, size_t *at) {
    const struct run *run = &instruction->run;
    const size_t least = *at + run->min;
    const size_t end =
        was_visited(machine, instruction, *at) ? UNSET : end_of_run(machine, instruction, *at);
    if (end == UNSET)
        return NULL;
    if (run->gives_back && end > least)
        push(machine, (struct frame){instruction, end, .least_end = least});
    *at = end;
    return instruction->next;
}

static inline struct instruction *split(struct backtracker *machine,
                                        struct instruction *instruction, size_t at) {
    const bool takes_next = is_viable(machine, instruction->next, at);
    const bool takes_other = is_viable(machine, instruction->other, at);
    if (machine->effort.uses_marks && (instruction->is_loop || (takes_next && takes_other)) &&
        !visit(machine, instruction, at))
        return NULL;
    if (takes_next && takes_other)
        push(machine, (struct frame){instruction, at, .old_fork = machine->fork});
    return takes_next ? instruction->next : takes_other ? instruction->other : NULL;
}

static struct instruction *choose_word(struct backtracker *machine, struct frame frame) {
    const size_t index =
        word_list_next(machine->words, slice_from(machine->text, frame.at), frame.least_word);
    if (index == UNSET)
        return NULL;
    push(machine, (struct frame){frame.instruction, frame.at, .least_word = index + 1});
    return frame.instruction->alternatives[index];
}

static struct instruction *take_key(struct backtracker *machine, struct frame frame, size_t *at) {
    const size_t len = word_set_longest(frame.instruction->keys,
                                        slice_range(machine->text, frame.at, frame.last_end));
    if (len == 0)
        return NULL;
    *at = frame.at + len;
    push(machine, (struct frame){frame.instruction, frame.at, .last_end = *at - 1});
    return frame.instruction->next;
}

// After one fork only the first old value is ever needed, so a loop that leaves no forks behind
// takes no stack.
static inline struct instruction *save(struct backtracker *machine, struct instruction *instruction,
                                       size_t at) {
    const size_t slot = instruction->slot;
    if (machine->saved_after[slot] != machine->fork)
        push(machine, (struct frame){instruction, machine->slots[slot],
                                     .old_fork = machine->saved_after[slot]});
    machine->saved_after[slot] = machine->fork;
    machine->slots[slot] = at;
    return instruction->next;
}

static inline bool anchor_holds(const struct backtracker *machine, enum anchor anchor, size_t at) {
    const struct slice text = machine->text;
    struct charset *words = machine->word_characters;
    if (anchor == ANCHOR_TEXT_START || anchor == ANCHOR_LINE_START)
        return at == 0 || (anchor == ANCHOR_LINE_START && text.data[at - 1] == '\n');
    if (anchor == ANCHOR_TEXT_END || anchor == ANCHOR_LINE_END)
        return at == text.len || (anchor == ANCHOR_LINE_END && text.data[at] == '\n');
    return word_anchor_holds(anchor, word_is_beside(words, text, at, true),
                             word_is_beside(words, text, at, false));
}

static inline struct instruction *take_backref(const struct backtracker *machine,
                                               const struct instruction *instruction, size_t *at) {
    const size_t *group = machine->slots + instruction->slot;
    if (group[1] == UNSET)
        return NULL;
    const struct slice original = slice_range(machine->text, group[0], group[1]);
    if (original.len == 0 || !machine->analysis.tree->spec->ignore_case)
        return take_string(machine, instruction, original, at);
    return take_bytes(instruction,
                      chars_prefix_in_any_case(slice_from(machine->text, *at), original), at);
}

// The loop's last two slots say where it began, and where this repetition did. POSIX allows an
// empty repetition only if the whole loop is empty, but a back-reference may need one.
static inline struct instruction *check_progress(const struct backtracker *machine,
                                                 const struct instruction *instruction, size_t at) {
    const size_t *starts =
        machine->slots + machine->code->first_loop_slot + instruction->loop_slots - 2;
    if (at > starts[1])
        return instruction->next;
    return machine->goal.refuses_empty && at > starts[0] ? NULL : instruction->other;
}

static inline struct span group_in(const struct backtracker *machine, size_t number) {
    return (struct span){machine->slots[2 * number], machine->slots[2 * number + 1]};
}

static struct slice text_of(const struct backtracker *machine, struct span group) {
    return group.start == UNSET ? slice_of("") : slice_range(machine->text, group.start, group.end);
}

// A script sees only the text of a group, not where it was.
static bool has_groups(const struct backtracker *machine, const struct span *groups) {
    for (size_t i = 1; i <= machine->goal.group_count; i++)
        if (!slice_equal(text_of(machine, group_in(machine, i)), text_of(machine, groups[i])))
            return false;
    return true;
}

// The path always fails afterwards, so that the search goes on to any that may be longer.
static inline void accept(struct backtracker *machine, size_t at) {
    struct span *best = machine->groups;
    if (machine->goal.wanted) {
        machine->is_done =
            at == machine->goal.wanted->end && has_groups(machine, machine->goal.wanted);
        return;
    }
    if (!has_match(machine) || at > best->end) {
        for (size_t i = 0; i <= machine->goal.group_count; i++)
            best[i] = group_in(machine, i);
        machine->verdict = VERDICT_FOUND;
    } else if (machine->goal.notes_ambiguity && at == best->end && !has_groups(machine, best)) {
        machine->verdict = VERDICT_AMBIGUOUS;
    }
    machine->is_done = (machine->goal.takes_first || best->end == machine->text.len) &&
                       (!machine->goal.notes_ambiguity || machine->verdict == VERDICT_AMBIGUOUS);
}

__attribute__((always_inline)) static inline struct instruction *
step(struct backtracker *machine, struct instruction *instruction, size_t *at) {
    const struct slice rest = slice_from(machine->text, *at);
    machine->slots[instruction->saves[0]] = machine->slots[instruction->saves[1]] = *at;
    switch (instruction->operation) {
    case OP_STRING:
        return take_string(machine, instruction, instruction->string, at);
    case OP_CHAR:
        return take_bytes(instruction, rest.len > 0 ? member_length(&instruction->run, rest) : 0,
                          at);
    case OP_RUN:
        return take_run(machine, instruction, at);
    case OP_IRREGULAR:
        return take_bytes(instruction, charset_irregular_length(instruction->run.wide, rest), at);
    case OP_SPLIT:
        return split(machine, instruction, *at);
    case OP_WORDS:
        return was_visited(machine, instruction, *at)
                   ? NULL
                   : choose_word(machine, (struct frame){instruction, .at = *at});
    case OP_TABLE:
        return was_visited(machine, instruction, *at)
                   ? NULL
                   : take_key(machine,
                              (struct frame){instruction, *at, .last_end = machine->text.len}, at);
    case OP_SAVE:
        return save(machine, instruction, *at);
    case OP_ASSERT:
        return anchor_holds(machine, instruction->anchor, *at) ? instruction->next : NULL;
    case OP_BACKREF:
        return take_backref(machine, instruction, at);
    case OP_PROGRESS:
        return check_progress(machine, instruction, *at);
    case OP_ACCEPT:
        machine->slots[1] = *at;
        accept(machine, *at);
    }
    return NULL;
}

// The next path to try, which starts at `*at`; or null if none is left.
__attribute__((always_inline)) static inline struct instruction *
back_up(struct backtracker *machine, size_t *at) {
    while (machine->top != bottom_of(&machine->scratch->stack)) {
        struct frame *frame = --machine->top;
        struct instruction *instruction = frame->instruction;
        *at = frame->at;
        if (instruction->operation == OP_SPLIT) {
            machine->fork = frame->old_fork;
            return instruction->other;
        }
        if (instruction->operation == OP_SAVE) {
            machine->slots[instruction->slot] = frame->at;
            machine->saved_after[instruction->slot] = frame->old_fork;
        } else if (instruction->operation != OP_RUN) {
            instruction = instruction->operation == OP_WORDS ? choose_word(machine, *frame)
                                                             : take_key(machine, *frame, at);
            if (instruction)
                return instruction;
        } else if ((*at = frame->at = give_back(machine, frame)) != UNSET) {
            machine->fork = (size_t)(++machine->top - bottom_of(&machine->scratch->stack));
            return instruction->next;
        }
    }
    return NULL;
}

__attribute__((always_inline)) static inline void attempt(struct backtracker *machine, size_t at) {
    struct instruction *instruction = machine->code->entry;
    machine->slots[0] = at;
    machine->fork = 0;
    do {
        const size_t from = at;
        while ((instruction = step(machine, instruction, &at)) != NULL)
            continue;
        count_work(machine, from, at);
        if ((machine->effort.work += COST_OF_FAILURE) > machine->effort.next_review &&
            !machine->is_done)
            review_effort(machine);
    } while (!machine->is_done && (instruction = back_up(machine, &at)) != NULL);
}

// After an attempt at `start` has failed: the last place from which one would too. If the pattern
// starts with .* or the like, that is the end of what the run has covered.
static inline size_t last_hopeless_start(const struct backtracker *machine, size_t start) {
    const struct instruction *first = machine->code->entry;
    while (first->operation == OP_SAVE)
        first = first->next;
    return first->operation == OP_RUN && first->loop_slots == 0 &&
                   has_been_entered(machine, &first->run) && first->run.tried.start <= start
               ? MAX(start, first->run.tried.end)
               : start;
}

// The next places to try from `start` on.
static inline struct window next_window(const struct backtracker *machine, size_t start) {
    enum { PREFILTER_PAYS_FROM = 16 }; // bytes
    const struct prefilter *prefilter = machine->prefilter;
    const struct slice text = machine->text;
    if (start > text.len || (prefilter->at_start && start > 0))
        return NO_WINDOW;
    if (prefilter->at_start)
        return (struct window){0, 0};
    return text.len - start <= PREFILTER_PAYS_FROM || (machine->traits & TEXT_COLLATED)
               ? (struct window){start, text.len}
               : prefilter_window(prefilter, text, start);
}

// Leaves `*start` at the place where it has stopped.
static inline void try_starts(struct backtracker *machine, size_t *start) {
    const struct slice text = machine->text;
    const struct instruction *entry = machine->code->entry;
    for (struct window window; (window = next_window(machine, *start)).first != UNSET;) {
        size_t at = window.first;
        for (; at <= window.last; at++) {
            if (!is_viable(machine, entry, at) ||
                ((machine->traits & TEXT_WIDE) && utf8_is_inside_character(text, at)))
                continue;
            if (text.len - at < entry->ahead.shortest)
                return;
            attempt(machine, *start = at);
            if (has_match(machine))
                return;
            at = last_hopeless_start(machine, at);
        }
        *start = at;
    }
}

__attribute__((always_inline)) static inline void
begin(struct backtracker *machine, const struct search *search, size_t start, struct span *groups) {
    struct alphabet *alphabet = &machine->analysis.sets->alphabet;
    const size_t group_count =
        search->want == WANT_GROUPS ? machine->analysis.tree->group_count : 0;
    machine->traits = machine->relevant_traits
                          ? subject_traits(search->subject, alphabet) & machine->relevant_traits
                          : 0;
    const struct code_options options = {
        group_count > 0, subject_has(search->subject, alphabet, machine->traits & TEXT_COLLATED)};
    struct code **code = &machine->codes[options.captures][options.is_irregular];
    if (!*code)
        *code = code_new(machine->analysis, machine->words, options, machine->pool);
    if (!machine->slots) { // all the codes of a pattern have the same
        machine->slots = pool_alloc(machine->pool, 2 * (*code)->slot_count * sizeof(size_t));
        machine->saved_after = machine->slots + (*code)->slot_count;
    }
    machine->search_number++;
    machine->code = *code;
    machine->text = search->subject->text;
    // Where only single characters repeat, as in a*b?c+, a run that takes more never forces the
    // match to end sooner. So the first match that is found is the longest.
    machine->goal =
        (struct goal){group_count, .takes_first = search->want == WANT_EXISTS || (*code)->is_row,
                      .notes_ambiguity = options.captures &&
                                         (!machine->first_way_has_groups || options.is_irregular)};
    machine->effort = (struct effort){start, start, .next_review = REVIEW_EVERY};
    machine->top = bottom_of(&machine->scratch->stack);
    machine->groups = groups;
    machine->verdict = VERDICT_NONE;
    machine->is_done = false;
    for (size_t slot = 2; (*code)->may_skip_groups && slot < (*code)->slot_count; slot++)
        machine->slots[slot] = machine->saved_after[slot] = UNSET;
}

enum verdict backtracker_search(struct backtracker *machine, struct search *search,
                                bool is_last_resort) {
    count_use(PATH_BACKTRACKER);
    begin(machine, search, search->start, search->groups);
    machine->goal.may_give_up = !is_last_resort && machine->analysis.tree->backref_count > 0;
    if (tuning.hard) {
        start_marks(machine);
        machine->effort.marks_groups = true;
    }
    try_starts(machine, &search->start);
    return machine->verdict;
}

bool backtracker_allows(struct backtracker *machine, const struct search *search,
                        const struct span *groups) {
    begin(machine, search, groups->start, NULL);
    machine->goal.wanted = groups;
    machine->goal.may_give_up = true;
    attempt(machine, groups->start);
    return machine->is_done; // it has found such a way, or has given up
}

bool backtracker_find_groups(struct backtracker *machine, const struct search *search,
                             struct span *groups) {
    begin(machine, search, search->groups->start, groups);
    machine->goal.refuses_empty = true;
    machine->goal.notes_ambiguity = false;
    attempt(machine, search->groups->start);
    return has_match(machine) && groups->end == search->groups->end;
}

struct backtracker *backtracker_new(struct analysis analysis, const struct prefilter *prefilter,
                                    const struct word_list *words, unsigned collation,
                                    struct backtrack_scratch *scratch, struct pool *pool) {
    const struct tree *tree = analysis.tree;
    struct backtracker *machine = pool_alloc(pool, sizeof *machine);
    *machine = (struct backtracker){
        analysis,
        prefilter,
        words,
        scratch,
        pool,
        tree->has_word_anchors ? charset_of_words(analysis.sets, tree->spec->dialect) : NULL,
        (sees_wide_characters(analysis) ? TEXT_WIDE | TEXT_INVALID : 0) | collation,
        .first_way_has_groups = tree->spec->dialect == DIALECT_PERL ||
                                (gnulib_keeps_order(tree) && !gnulib_avoids_an_anchor(tree))};
    buffer_reserve(&scratch->stack, 0);
    return machine;
}

void backtrack_scratch_free(struct backtrack_scratch *scratch) {
    buffer_free(&scratch->stack);
    marks_clear(&scratch->marks);
    marks_clear(&scratch->marks_with_groups);
}
