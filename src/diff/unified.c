#include <config.h>

#include "diff/unified.h"

#include "chars.h"
#include "diff/linediff.h"
#include "minmax.h"

enum { CONTEXT = 3 };
enum side { OLD, NEW };

#define BOLD "\33[1m"
#define RED "\33[31m"
#define GREEN "\33[32m"
#define CYAN "\33[36m"
#define REVERSE "\33[7m"
#define REVERSE_OFF "\33[27m"
#define RESET "\33[m"

struct printer {
    struct writer *out;
    bool colour;
    struct line_table tables[2];
    struct buffer scratch;
};

// A place in both texts, as line indexes.
struct place {
    size_t line[2];
};

static void put(const struct printer *printer, const char *string) {
    writer_put(printer->out, slice_of(string));
}

static void paint(const struct printer *printer, const char *code) {
    if (printer->colour)
        put(printer, code);
}

static void print_scratch(struct printer *printer, const char *code) {
    paint(printer, code);
    writer_put(printer->out, buffer_slice(&printer->scratch));
    paint(printer, RESET);
    put(printer, "\n");
    printer->scratch.len = 0;
}

// patch reads a quoted name as a C string.
static void append_name(struct buffer *out, const char *name) {
    bool plain = chars_valid(slice_of(name));
    for (const char *at = name; *at; at++)
        plain &= (unsigned char)*at > ' ' && !one_of(*at, "\"\\\x7f");
    if (plain) {
        buffer_append_string(out, name);
        return;
    }
    buffer_push(out, '"');
    for (const char *at = name; *at; at++) {
        if (ascii_escape_letter(*at))
            buffer_printf(out, "\\%c", ascii_escape_letter(*at));
        else if (ascii_is_printable(*at))
            buffer_printf(out, one_of(*at, "\"\\") ? "\\%c" : "%c", *at);
        else
            buffer_printf(out, "\\%03o", (unsigned char)*at);
    }
    buffer_push(out, '"');
}

static struct slice without_newline(struct slice line) {
    return slice_range(line, 0, line.len - (line.data[line.len - 1] == '\n'));
}

static bool splits_character(struct slice text, size_t at) {
    return locale.encoding == ENCODING_UTF8 && at < text.len && utf8_is_trail(text.data[at]);
}

// Highlights what is left of `text` without the start and end that it shares with `other`.
static void print_marked(const struct printer *printer, struct slice text, struct slice other) {
    size_t start = 0;
    while (start < MIN(text.len, other.len) && text.data[start] == other.data[start])
        start++;
    while (start > 0 && splits_character(text, start))
        start--;
    size_t end = text.len;
    for (size_t other_end = other.len;
         MIN(end, other_end) > start && text.data[end - 1] == other.data[other_end - 1];
         other_end--)
        end--;
    while (splits_character(text, end))
        end++;
    writer_put(printer->out, slice_range(text, 0, start));
    put(printer, end > start ? REVERSE : "");
    writer_put(printer->out, slice_range(text, start, end));
    put(printer, end > start ? REVERSE_OFF : "");
    writer_put(printer->out, slice_from(text, end));
}

static void end_line(const struct printer *printer, struct slice line) {
    // This note is part of the format, so it is not translated.
    put(printer, without_newline(line).len < line.len ? "\n" : "\n\\ No newline at end of file\n");
}

// Prints the lines of one side of the change from `start` to `end`.
static void print_side(const struct printer *printer, enum side side, struct place start,
                       struct place end) {
    const enum side other = side == OLD ? NEW : OLD;
    for (size_t i = 0; start.line[side] + i < end.line[side]; i++) {
        struct slice line = line_table_at(&printer->tables[side], start.line[side] + i);
        paint(printer, side == OLD ? RED : GREEN);
        put(printer, side == OLD ? "-" : "+");
        size_t twin = start.line[other] + i;
        if (printer->colour && twin < end.line[other])
            print_marked(printer, without_newline(line),
                         without_newline(line_table_at(&printer->tables[other], twin)));
        else
            writer_put(printer->out, without_newline(line));
        paint(printer, RESET);
        end_line(printer, line);
    }
}

static struct place after_change(const struct printer *printer, struct place place) {
    for (enum side side = OLD; side <= NEW; side++)
        while (printer->tables[side].changed[place.line[side]])
            place.line[side]++;
    return place;
}

// How many common lines follow `place`.
static size_t common_run(const struct printer *printer, struct place place) {
    size_t count = 0;
    while (place.line[OLD] + count < printer->tables[OLD].count &&
           !printer->tables[OLD].changed[place.line[OLD] + count] &&
           !printer->tables[NEW].changed[place.line[NEW] + count])
        count++;
    return count;
}

static struct place advance(struct place place, size_t count) {
    return (struct place){{place.line[OLD] + count, place.line[NEW] + count}};
}

static bool at_end(const struct printer *printer, struct place place) {
    return place.line[OLD] == printer->tables[OLD].count &&
           place.line[NEW] == printer->tables[NEW].count;
}

// The end of the hunk whose first change is at `place`.
static struct place end_of_hunk(const struct printer *printer, struct place place) {
    for (;;) {
        place = after_change(printer, place);
        size_t common = common_run(printer, place);
        if (common > (size_t)2 * CONTEXT || at_end(printer, advance(place, common)))
            return advance(place, MIN(common, CONTEXT));
        place = advance(place, common);
    }
}

static void print_hunk(struct printer *printer, struct place place, struct place end) {
    buffer_append_string(&printer->scratch, "@@");
    for (enum side side = OLD; side <= NEW; side++) {
        size_t count = end.line[side] - place.line[side];
        buffer_printf(&printer->scratch, " %c%zu", "-+"[side], place.line[side] + (count > 0));
        if (count != 1)
            buffer_printf(&printer->scratch, ",%zu", count);
    }
    buffer_append_string(&printer->scratch, " @@");
    print_scratch(printer, CYAN);

    for (;; place = advance(place, 1)) {
        struct place next = after_change(printer, place);
        if (place.line[OLD] < end.line[OLD] || place.line[NEW] < end.line[NEW]) {
            print_side(printer, OLD, place, next);
            print_side(printer, NEW, place, next);
            place = next;
        }
        if (place.line[OLD] == end.line[OLD])
            return;
        struct slice line = line_table_at(&printer->tables[OLD], place.line[OLD]);
        put(printer, " ");
        writer_put(printer->out, without_newline(line));
        end_line(printer, line);
    }
}

void diff_write(struct writer *out, const char *name, struct slice old, struct slice new,
                bool colour) {
    struct printer printer = {out, colour, {line_table_make(old), line_table_make(new)}, {0}};
    line_diff(&printer.tables[OLD], &printer.tables[NEW]);
    for (enum side side = OLD; side <= NEW; side++) {
        buffer_append_string(&printer.scratch, side == OLD ? "--- " : "+++ ");
        append_name(&printer.scratch, name);
        print_scratch(&printer, BOLD);
    }
    for (struct place place = {{0, 0}};;) {
        size_t common = common_run(&printer, place);
        struct place change = advance(place, common);
        if (at_end(&printer, change))
            break;
        struct place start = advance(place, common - MIN(common, CONTEXT));
        place = end_of_hunk(&printer, change);
        print_hunk(&printer, start, place);
    }
    line_table_free(&printer.tables[OLD]);
    line_table_free(&printer.tables[NEW]);
    buffer_free(&printer.scratch);
}
