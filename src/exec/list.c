// The l command: the pattern space in a form that shows every byte.
#include <config.h>

#include "exec/machine.h"

enum { LONGEST_FORM = 4, ESCAPE = 033, FLUSH_AT = 64 * 1024 };

static size_t spell(unsigned char byte, bool as_psed, char form[LONGEST_FORM]) {
    if (ascii_is_printable(byte) && byte != '\\') {
        form[0] = (char)byte;
        return 1;
    }
    form[0] = '\\';
    form[1] = (char)(byte == '\\' ? byte : ascii_escape_letter((char)byte));
    if (as_psed && one_of(byte, "\b\v\033"))
        form[1] = byte == ESCAPE ? 'e' : '\0';
    if (form[1])
        return 2;
    for (size_t i = 3; i > 0; i--, byte >>= 3)
        form[i] = (char)('0' + (byte & 7));
    return LONGEST_FORM;
}

void list_pattern(struct machine *machine, uintmax_t width) {
    const struct slice text = space_text(machine->pattern);
    struct buffer *out = &machine->scratch;
    out->len = 0;
    output_settle(&machine->output);
    uintmax_t column = 0;
    for (size_t i = 0; i < text.len; i++) {
        char form[LONGEST_FORM] = {0};
        const size_t len =
            spell((unsigned char)text.data[i], machine->program->personality == AS_PSED, form);
        if (width > 0 && column + len >= width) {
            buffer_push(out, '\\');
            buffer_push(out, machine->delimiter);
            column = 0;
        }
        memcpy(buffer_reserve(out, sizeof form), form, sizeof form);
        out->len += len;
        column += len;
        if (out->len >= FLUSH_AT) {
            output_raw(&machine->output, buffer_slice(out));
            out->len = 0;
        }
    }
    buffer_push(out, '$');
    output_line(&machine->output, buffer_slice(out), true, NULL);
}
