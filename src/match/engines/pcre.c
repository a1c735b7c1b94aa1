// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "match/engines/pcre.h"

#include "memory-use.h"
#include "speculation.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    FIRST_STACK = 256 * 1024, // which is all that a worker gets
    LARGEST_STACK = 1024 * 1024 * 1024,
};

static void *allocated(void *memory) {
    if (!memory)
        xalloc_die();
    return memory;
}

static pcre2_jit_stack *current_stack(void *scratch) {
    return ((struct pcre_scratch *)scratch)->stack;
}

bool pcre_grow_stack(const struct pcre *pcre, int result) {
    struct pcre_scratch *scratch = pcre->scratch;
    const size_t size = MIN(scratch->stack ? 4 * scratch->stack_size : FIRST_STACK, LARGEST_STACK);
    if (result == PCRE2_ERROR_HEAPLIMIT || (result == PCRE2_ERROR_JIT_STACKLIMIT && scratch->stack))
        abandon_if_on_worker();
    if (result != PCRE2_ERROR_JIT_STACKLIMIT || size <= scratch->stack_size)
        return false;
    pcre2_jit_stack *larger = pcre2_jit_stack_create(FIRST_STACK, size, NULL);
    if (!larger)
        return false;
    pcre2_jit_stack_free(scratch->stack);
    scratch->stack = larger;
    scratch->stack_size = size;
    return true;
}

static void make_room_for_groups(struct pcre_scratch *scratch, size_t count) {
    enum { FEWEST = 16 };
    if (count < scratch->group_room)
        return;
    scratch->group_room = MAX(count + 1, FEWEST);
    pcre2_match_data_free(scratch->data);
    scratch->data = allocated(pcre2_match_data_create((uint32_t)scratch->group_room, NULL));
    scratch->offsets = pcre2_get_ovector_pointer(scratch->data);
}

void pcre_scratch_release(struct pcre_scratch *scratch) {
    pcre2_match_data_free(scratch->data);
    pcre2_jit_stack_free(scratch->stack);
    pcre2_maketables_free(NULL, scratch->locale_tables);
}

static pcre2_compile_context *context_for(struct pcre_scratch *scratch,
                                          struct pcre_settings settings) {
    pcre2_compile_context *context = allocated(pcre2_compile_context_create(NULL));
    pcre2_set_newline(context, settings.nul_is_newline ? PCRE2_NEWLINE_NUL : PCRE2_NEWLINE_LF);
    if (settings.locale_tables) {
        if (!scratch->locale_tables)
            scratch->locale_tables = allocated((void *)pcre2_maketables(NULL));
        pcre2_set_character_tables(context, scratch->locale_tables);
    }
    return context;
}

// Counts the compiled pattern or its machine code, as `kind` says, as memory in use.
static void count_size(struct pcre *pcre, uint32_t kind) {
    size_t size = 0;
    pcre2_pattern_info(pcre->code, kind, &size);
    memory_count(size);
    pcre->size += size;
}

// For the kinds of information that are a number of 32 bits.
static uint32_t info(const struct pcre *pcre, uint32_t kind) {
    uint32_t number = 0;
    pcre2_pattern_info(pcre->code, kind, &number);
    return number;
}

int pcre_build(struct pcre *pcre, struct pcre_scratch *scratch, struct slice pattern,
               struct pcre_settings settings, size_t *offset) {
    pcre2_compile_context *context = context_for(scratch, settings);
    // In sed, ^ with the M flag also matches after a newline that ends the text.
    const uint32_t options = settings.options | PCRE2_ALT_CIRCUMFLEX | PCRE2_USE_OFFSET_LIMIT |
                             (settings.only_to_study ? 0 : PCRE2_NO_START_OPTIMIZE);
    int error;
    *pcre = (struct pcre){.scratch = scratch,
                          .text = pattern,
                          .offset_limit = PCRE2_UNSET,
                          .has_settings = slice_starts(pattern, "(*")};
    pcre->code =
        pcre2_compile((PCRE2_SPTR)pattern.data, pattern.len, options, &error, offset, context);
    pcre2_compile_context_free(context);
    if (!pcre->code)
        return error;

    count_size(pcre, PCRE2_INFO_SIZE);
    pcre->group_count = info(pcre, PCRE2_INFO_CAPTURECOUNT);
    make_room_for_groups(scratch, pcre->group_count);
    pcre->context = allocated(pcre2_match_context_create(NULL));
    pcre2_jit_stack_assign(pcre->context, current_stack, scratch);
    pcre2_set_heap_limit(pcre->context,
                         (speculates_on_worker() ? FIRST_STACK : LARGEST_STACK) / 1024);
    return 0;
}

bool pcre_first_bytes(const struct pcre *pcre, struct byte_set *set) {
    enum { ONE_FIRST_UNIT = 1 };
    const uint32_t type = info(pcre, PCRE2_INFO_FIRSTCODETYPE);
    const uint32_t unit = info(pcre, PCRE2_INFO_FIRSTCODEUNIT);
    const uint8_t *bitmap = NULL;
    pcre2_pattern_info(pcre->code, PCRE2_INFO_FIRSTBITMAP, &bitmap);
    // It does not tell whether the case of that one unit matters.
    const bool has_cases = unit >= 0x80 || ascii_is_letter((int)unit);
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++)
        if (type == ONE_FIRST_UNIT
                ? byte == unit || (has_cases && (byte >= 0x80 || byte == (unit ^ 0x20)))
                : bitmap && bitmap[byte / 8] >> byte % 8 & 1)
            byte_set_add(set, (unsigned char)byte);
    return type == ONE_FIRST_UNIT || bitmap;
}

bool pcre_starts_at_lines(const struct pcre *pcre) {
    enum { LINE_STARTS = 2 };
    return info(pcre, PCRE2_INFO_FIRSTCODETYPE) == LINE_STARTS &&
           info(pcre, PCRE2_INFO_NEWLINE) == PCRE2_NEWLINE_LF;
}

void pcre_accelerate(struct pcre *pcre) {
    // Without a stack of its own, the JIT would take 32 kB of ours.
    const bool compiled =
        (pcre->scratch->stack || pcre_grow_stack(pcre, PCRE2_ERROR_JIT_STACKLIMIT)) &&
        pcre2_jit_compile(pcre->code, PCRE2_JIT_COMPLETE) == 0;
    if (compiled)
        count_use(PATH_JIT);
    pcre->calls_jit = compiled && !pcre->has_settings;
    count_size(pcre, PCRE2_INFO_JITSIZE);
}

void pcre_append_reason(struct buffer *out, int error) {
    PCRE2_UCHAR reason[256] = {0};
    pcre2_get_error_message(error, reason, sizeof reason);
    buffer_append_string(out, (const char *)reason);
}

void pcre_release(struct pcre *pcre) {
    pcre2_match_context_free(pcre->context);
    pcre2_code_free(pcre->code);
    memory_release(pcre->size);
    *pcre = (struct pcre){0};
}
