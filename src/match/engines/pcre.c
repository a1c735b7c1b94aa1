#include <config.h>

#include "match/engines/pcre.h"

#include "minmax.h"
#include "tuning.h"
#include "xalloc.h"

enum { FIRST_STACK = 1024 * 1024, LARGEST_STACK = 1024 * 1024 * 1024 };

// One stack serves every pattern. Until one outgrows it, PCRE2 uses a little of the C stack.
static struct {
    pcre2_jit_stack *stack;
    size_t size;
} shared;

static pcre2_jit_stack *current_stack(void *unused) {
    (void)unused;
    return shared.stack;
}

static bool grow_stack(void) {
    size_t size = shared.size ? 4 * shared.size : FIRST_STACK;
    pcre2_jit_stack *larger =
        shared.size < LARGEST_STACK ? pcre2_jit_stack_create(FIRST_STACK, size, NULL) : NULL;
    if (!larger)
        return false;
    pcre2_jit_stack_free(shared.stack);
    shared.stack = larger;
    shared.size = size;
    return true;
}

static void *allocated(void *memory) {
    if (!memory)
        xalloc_die();
    return memory;
}

static const uint8_t *locale_tables(void) {
    static const uint8_t *tables;
    if (!tables)
        tables = allocated((void *)pcre2_maketables(NULL));
    return tables;
}

int pcre_build(struct pcre *pcre, struct slice pattern, struct pcre_settings settings,
               size_t *offset) {
    pcre2_compile_context *context = allocated(pcre2_compile_context_create(NULL));
    pcre2_set_newline(context, settings.nul_is_newline ? PCRE2_NEWLINE_NUL : PCRE2_NEWLINE_LF);
    if (settings.locale_tables)
        pcre2_set_character_tables(context, locale_tables());
    // In sed, ^ with the M flag also matches after a newline that ends the text.
    uint32_t options = settings.options | PCRE2_ALT_CIRCUMFLEX;
    int error;
    pcre->code =
        pcre2_compile((PCRE2_SPTR)pattern.data, pattern.len, options, &error, offset, context);
    pcre2_compile_context_free(context);
    if (!pcre->code)
        return error;

    pcre->data = allocated(pcre2_match_data_create_from_pattern(pcre->code, NULL));
    pcre->context = allocated(pcre2_match_context_create(NULL));
    pcre->offsets = pcre2_get_ovector_pointer(pcre->data);
    pcre->group_count = pcre2_get_ovector_count(pcre->data) - 1;
    pcre2_jit_stack_assign(pcre->context, current_stack, NULL);
    pcre2_set_heap_limit(pcre->context, LARGEST_STACK / 1024);
    return 0;
}

void pcre_accelerate(struct pcre *pcre) {
    size_t size = 0;
    if (!tuning.nojit && pcre2_jit_compile(pcre->code, PCRE2_JIT_COMPLETE) == 0)
        pcre2_pattern_info(pcre->code, PCRE2_INFO_JITSIZE, &size); // none after (*NO_JIT)
    pcre->jitted = size > 0;
}

int pcre_run(struct pcre *pcre, struct slice text, size_t from, size_t budget) {
    const PCRE2_SPTR subject = (PCRE2_SPTR)text.data;
    budget = MIN(budget | 0x1fff, UINT32_MAX); // rounded, so that it seldom has to be set
    if (budget != pcre->budget)
        pcre2_set_match_limit(pcre->context, (uint32_t)budget);
    pcre->budget = budget;
    if (!pcre->jitted)
        return pcre2_match(pcre->code, subject, text.len, from, PCRE2_NO_UTF_CHECK, pcre->data,
                           pcre->context);
    int result;
    do
        result = pcre2_jit_match(pcre->code, subject, text.len, from, 0, pcre->data, pcre->context);
    while (result == PCRE2_ERROR_JIT_STACKLIMIT && grow_stack());
    return result;
}

void pcre_append_reason(struct buffer *out, int error) {
    PCRE2_UCHAR reason[256] = {0};
    pcre2_get_error_message(error, reason, sizeof reason);
    buffer_append_string(out, (const char *)reason);
}

void pcre_release(struct pcre *pcre) {
    pcre2_match_context_free(pcre->context);
    pcre2_match_data_free(pcre->data);
    pcre2_code_free(pcre->code);
    *pcre = (struct pcre){0};
}
