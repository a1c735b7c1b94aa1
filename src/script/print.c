// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The format is GNU sed's, oddities included.
#include <config.h>

#include "script/print.h"

#include <ctype.h>
#include <limits.h>

#include "chars.h"

void print_escaped(struct buffer *out, struct slice text) {
    for (size_t i = 0; i < text.len; i++) {
        const char byte = text.data[i];
        if (byte == '\\')
            buffer_append_string(out, "\\\\");
        else if (isprint((unsigned char)byte))
            buffer_push(out, byte);
        else if (byte != '\b' && ascii_escape_letter(byte))
            buffer_printf(out, "\\%c", ascii_escape_letter(byte));
        else
            buffer_printf(out, "\\o%03o", (unsigned)byte); // sign-extended where char is signed
    }
}

void print_regex(struct buffer *out, const struct regex *regex) {
    buffer_push(out, '/');
    for (size_t i = 0; i < regex->decoded.len; i++) {
        if (regex->decoded.data[i] == '/')
            buffer_push(out, '\\');
        print_escaped(out, slice_range(regex->decoded, i, i + 1));
    }
    buffer_push(out, '/');
}

// `letters` spells the flags I, M, S and X.
static void print_regex_flags(struct buffer *out, const struct regex *regex, const char *letters) {
    if (!regex->pattern)
        return;
    const struct regex_spec *spec = &regex->pattern->spec;
    const bool flags[] = {spec->ignore_case, spec->multiline, spec->dot_all, spec->free_spacing};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        if (flags[i])
            buffer_push(out, letters[i]);
}

static void print_address(struct buffer *out, const struct address *address) {
    switch (address->kind) {
    case ADDRESS_NONE:
        break;
    case ADDRESS_LINE:
        buffer_printf(out, "%ju", address->number);
        break;
    case ADDRESS_EVERY:
        buffer_printf(out, "%ju~%ju", address->number, address->step);
        break;
    case ADDRESS_LAST:
        buffer_push(out, '$');
        break;
    case ADDRESS_REGEX:
        print_regex(out, address->regex);
        print_regex_flags(out, address->regex, "IMSX");
        break;
    case ADDRESS_PLUS:
    case ADDRESS_MULTIPLE:
        buffer_printf(out, "%c%ju", address->kind == ADDRESS_PLUS ? '+' : '~', address->step);
        break;
    case ADDRESS_ANY:
        buffer_append_string(out, "[ADDR-NULL]");
        break;
    }
}

static void print_replacement(struct buffer *out, const struct part *part) {
    static const struct part plain = {0};
    for (const struct part *previous = &plain; part; previous = part, part = part->next) {
        if (part->first != previous->first || part->rest != previous->rest)
            buffer_printf(out, "\\%c",
                          part->first != CASE_KEEP ? " ul"[part->first] : "EUL"[part->rest]);
        buffer_append(out, part->text);
        if (part->table && part->group_name)
            buffer_printf(out, "\\V{%.*s:%s}", (int)part->table->name.len, part->table->name.data,
                          part->group_name);
        else if (part->table)
            buffer_printf(out, "\\V{%.*s:%zu}", (int)part->table->name.len, part->table->name.data,
                          part->group);
        else if (part->group_name)
            buffer_printf(out, "\\g{%s}", part->group_name);
        else if (part->group == 0)
            buffer_push(out, '&');
        else if (part->group != UNSET)
            buffer_printf(out, part->group < NUMBERED_GROUPS ? "\\%zu" : "\\g{%zu}", part->group);
    }
}

static void print_substitution(struct buffer *out, const struct substitution *substitution) {
    print_regex(out, substitution->regex);
    if (substitution->in_all_spellings)
        buffer_append(out, substitution->parts->table->values[0]);
    else
        print_replacement(out, substitution->parts);
    buffer_push(out, '/');
    print_regex_flags(out, substitution->regex, "imsx");
    buffer_append_string(out, substitution->global ? "g" : "");
    buffer_append_string(out, substitution->in_all_spellings ? "C" : "");
    buffer_append_string(out, substitution->evaluate ? "e" : "");
    buffer_append_string(out, substitution->print ? "p" : "");
    if (substitution->occurrence > 0)
        buffer_printf(out, "%ju", substitution->occurrence);
    if (substitution->file)
        buffer_printf(out, "w%s", substitution->file->name);
}

// In a single-byte locale the pairs that change something are listed in the order of their codes.
static void print_pairs(struct buffer *out, const struct transliteration *map, bool targets) {
    const struct pair *by_code[UCHAR_MAX + 1] = {0};
    for (const struct pair *pair = map->pairs; pair < map->pairs + map->count; pair++) {
        if (locale.encoding == ENCODING_BYTES)
            by_code[(unsigned char)pair->from.data[0]] = pair;
        else
            buffer_append(out, targets ? pair->to : pair->from);
    }
    for (size_t code = 0; code <= UCHAR_MAX; code++)
        if (by_code[code] && !slice_equal(by_code[code]->from, by_code[code]->to))
            buffer_append(out, targets ? by_code[code]->to : by_code[code]->from);
    buffer_push(out, '/');
}

static void print_text(struct buffer *out, const char *lead, struct slice text) {
    buffer_append_string(out, lead);
    if (text.len > 0)
        buffer_append(out, text);
}

static void print_argument(struct buffer *out, const struct command *command) {
    switch (command_kind_of(command->letter)->argument) {
    case ARGUMENT_LABEL:
        print_text(out, "", command->text);
        break;
    case ARGUMENT_JUMP:
        print_text(out, command->text.len > 0 ? " " : "", command->text);
        break;
    case ARGUMENT_TEXT:
        print_text(out, "\\", command->text);
        break;
    case ARGUMENT_SHELL:
    case ARGUMENT_FILE_NAME:
        print_text(out, " ", command->text);
        break;
    case ARGUMENT_NUMBER:
        if (command->has_number)
            buffer_printf(out, " %ju", command->number);
        break;
    case ARGUMENT_READ_FILE:
    case ARGUMENT_WRITE_FILE:
        print_text(out, command->file->written ? "" : " ", slice_of(command->file->name));
        break;
    case ARGUMENT_SUBSTITUTION:
        print_substitution(out, command->substitution);
        break;
    case ARGUMENT_TRANSLITERATION:
        buffer_push(out, '/');
        print_pairs(out, command->transliteration, false);
        print_pairs(out, command->transliteration, true);
        break;
    default:
        break;
    }
}

void print_command(struct buffer *out, const struct command *command) {
    print_address(out, &command->first);
    buffer_append_string(out, command->last.kind != ADDRESS_NONE ? "," : "");
    print_address(out, &command->last);
    buffer_append_string(out, command->negated ? "!" : "");
    buffer_append_string(out, command->first.kind != ADDRESS_NONE ? " " : "");
    buffer_push(out, command->letter);
    print_argument(out, command);
}
