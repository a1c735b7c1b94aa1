// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "diag.h"

#include <ctype.h>
#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "chars.h"
#include "gettext.h"
#include "speculation.h"
#include "xalloc.h"

static const char *program = "sed";
static _Thread_local const struct input_place *input_place;

static void bind_now(void) {
    (void)bindtextdomain(PACKAGE, LOCALEDIR);
    (void)textdomain(PACKAGE);
}

// Most runs print no message, so the catalogue is looked for only when one is needed.
static void bind_catalogue(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    const int saved = errno;
    pthread_once(&once, bind_now);
    errno = saved;
}

const char *diag_translate(const char *message) {
    // A worker's message is never shown, and the catalogue would be a file for it to open.
    if (speculates_on_worker())
        return message;
    bind_catalogue();
    return gettext(message);
}

const char *diag_plural(const char *one, const char *many, uintmax_t count) {
    bind_catalogue();
    // Plural rules look only at the last digits of a large number.
    unsigned long reduced = (unsigned long)(count < 1000000 ? count : count % 1000000 + 1000000);
    return ngettext(one, many, reduced);
}

void diag_set_program(const char *name) {
    program = name;
}

const char *diag_program(void) {
    return program;
}

#define ERASE_LINE "\r\33[K"
#define STOP_WRAPPING "\33[?7l"
#define WRAP_AGAIN "\33[?7h"

static bool shows_progress;

void diag_clear_progress(void) {
    if (!shows_progress)
        return;
    shows_progress = false;
    diag_print(slice_of(ERASE_LINE));
}

void diag_show_progress(const char *line) {
    static bool clears_at_exit;
    if (!clears_at_exit)
        clears_at_exit = atexit(diag_clear_progress) == 0;
    (void)fprintf(stderr, ERASE_LINE STOP_WRAPPING "%s" WRAP_AGAIN, line);
    (void)fflush(stderr);
    shows_progress = true;
}

static struct diag_hook before_message;

void diag_before_message(struct diag_hook hook) {
    before_message = hook;
}

// The hook may itself fail with a message.
static void call_before_message(void) {
    const struct diag_hook hook = before_message;
    before_message.call = NULL;
    if (hook.call)
        hook.call(hook.context);
    before_message = hook;
}

// The text is read as UTF-8 even in the C locale, where a name such as "Åsa" has to stay readable
// although one of its bytes is a control in ISO 8859.
static struct character next_character(struct slice text) {
    return locale.encoding == ENCODING_OTHER ? char_decode(text) : utf8_decode(text);
}

static bool is_control(struct slice text, struct character character) {
    const unsigned char byte = (unsigned char)text.data[0];
    if (character.code == WEOF)
        return byte < 0xa0 && !isprint(byte);
    return character.code < ' ' || (character.code >= 0x7f && character.code < 0xa0);
}

// Passes on the text in pieces, with an escape for each control character.
static void escape_controls(struct slice text, void (*put)(void *context, struct slice piece),
                            void *context) {
    for (struct character next; text.len > 0; text = slice_from(text, next.len)) {
        next = next_character(text);
        if (!is_control(text, next)) {
            put(context, slice_range(text, 0, next.len));
            continue;
        }
        for (size_t at = 0; at < next.len; at++) {
            char escape[] = {'\\', ascii_escape_letter(text.data[at]), '\0', '\0', '\0'};
            if (!escape[1])
                (void)snprintf(escape, sizeof escape, "\\x%02x", (unsigned char)text.data[at]);
            put(context, slice_of(escape));
        }
    }
}

static void put_in_buffer(void *context, struct slice piece) {
    buffer_append(context, piece);
}

void diag_append_name(struct buffer *out, const char *name) {
    escape_controls(slice_of(name), put_in_buffer, out);
}

// A failed write to stderr is ignored: there is nowhere left to report it.
static void put_in_stream(void *context, struct slice piece) {
    (void)fwrite(piece.data, 1, piece.len, context);
}

static void begin_line(void) {
    // One write for the line keeps it whole when a parallel build shares stderr.
    static char pending[BUFSIZ];
    abandon_if_speculating();
    call_before_message();
    diag_clear_progress();
    (void)setvbuf(stderr, pending, _IOFBF, sizeof pending);
    (void)fprintf(stderr, "%s: ", program);
}

// This also reports that memory has run out, so without memory a long message is cut short.
__attribute__((format(printf, 1, 0))) static void print_line(const char *format,
                                                             va_list arguments) {
    static char start[BUFSIZ];
    va_list again;
    begin_line();
    va_copy(again, arguments);
    const int len = vsnprintf(start, sizeof start, format, arguments);
    char *whole = len >= (int)sizeof start ? malloc((size_t)len + 1) : NULL;
    if (whole)
        (void)vsnprintf(whole, (size_t)len + 1, format, again);
    va_end(again);
    escape_controls(slice_of(whole ? whole : start), put_in_stream, stderr);
    free(whole);
    diag_print(slice_of("\n"));
}

void diag_warn_verbatim(const char *message) {
    begin_line();
    (void)fputs(message, stderr);
    diag_print(slice_of("\n"));
}

void diag_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
}

void diag_hint(const char *format, ...) {
    if (!isatty(STDERR_FILENO))
        return;
    struct buffer line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_printf(&line, "%s ", _("hint:"));
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    buffer_push(&line, '\n');
    diag_print(buffer_slice(&line));
    buffer_free(&line);
}

void diag_print(struct slice text) {
    call_before_message();
    diag_clear_progress();
    (void)fwrite(text.data, 1, text.len, stderr);
    (void)fflush(stderr);
}

void diag_exit(enum exit_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
    exit((int)status);
}

enum { MOST_RESCUES = 4 };
static void (*volatile rescues[MOST_RESCUES])(void);

void diag_at_exit(void (*rescue)(void)) {
    for (size_t i = 0; i < MOST_RESCUES && rescues[i] != rescue; i++) {
        if (!rescues[i]) {
            rescues[i] = atexit(rescue) == 0 ? rescue : NULL;
            return;
        }
    }
}

void diag_exit_from_handler(const char *message) {
    const char *const parts[] = {shows_progress ? ERASE_LINE : "", program, ": ", message, "\n"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        (void)!write(STDERR_FILENO, parts[i], strlen(parts[i])); // for gcc, a cast is not enough
    for (size_t i = MOST_RESCUES; i-- > 0;)
        if (rescues[i])
            rescues[i]();
    _exit(STATUS_FAILURE);
}

const char *diag_reason(void) {
    return strerror(errno);
}

void diag_follow_input(const struct input_place *place) {
    input_place = place;
}

struct input_place diag_input_place(void) {
    return input_place ? *input_place : (struct input_place){"-", 0};
}

// gnulib's allocators end here.
void xalloc_die(void) {
    diag_fatal(_("memory exhausted"));
}
