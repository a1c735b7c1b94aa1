// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/firing.h"

#include "io/file.h"
#include "match/matches.h"
#include "speculation.h"

struct trial {
    struct regexes *regexes;
    struct slice text;
    bool is_exact; // the text is whole lines, and is searched; otherwise only the prefilters are
                   // asked
    size_t scans;
    bool fires;
};

static bool may_match(struct trial *trial, const struct regex *regex) {
    enum { MOST_SCANS = 16 }; // a longer script is better served by its index of rules
    // The empty regex may stand for any other.
    for (const struct regex *other = trial->regexes->program->regexes; !regex->pattern && other;
         other = other->next)
        if (other->pattern && may_match(trial, other))
            return true;
    if (!regex->pattern)
        return false;
    struct matcher *matcher = regexes_matcher(trial->regexes, regex);
    return trial->is_exact ? matches_some_line(matcher, trial->text)
                           : ++trial->scans > MOST_SCANS ||
                                 matcher_first_candidate(matcher, trial->text) < trial->text.len;
}

static bool fires(struct trial *trial) {
    const struct program *program = trial->regexes->program;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        const struct regex *first = command->first.regex;
        if (first && !command->negated && !may_match(trial, first)) {
            i = command->letter == '{' ? command->target : i;
            continue;
        }
        // A range that a regex has opened may go on in the lines after these.
        if (trial->is_exact ? first && !command->negated && command->last.kind != ADDRESS_NONE
                            : first || command->last.regex)
            return true;
        if (command->letter == 's' ? may_match(trial, command->substitution->regex)
                                   : !one_of(command->letter, "{}:btT"))
            return true;
    }
    return false;
}

bool may_fire_by_bytes(struct regexes *regexes, struct slice bytes) {
    return fires(&(struct trial){regexes, .text = bytes});
}

static void try_lines(void *context) {
    struct trial *trial = context;
    trial->fires = fires(trial);
}

static bool fires_in_lines(struct regexes *regexes, struct slice lines) {
    struct trial trial = {regexes, lines, .is_exact = true};
    // An error in matching must not become the run's.
    return lines.len > 0 && (!speculate(try_lines, &trial) || trial.fires);
}

// Under --text, s/café/x/ is meant for a café in Latin-1 too, and .* for all of such a line.
static bool fires_once_mended(struct regexes *regexes, struct slice lines) {
    struct buffer mended = {0};
    if (!text_is_utf8(lines))
        text_mend_utf8(lines, &mended);
    const bool does_fire = fires_in_lines(regexes, buffer_slice(&mended));
    buffer_free(&mended);
    return does_fire;
}

bool can_fire_in_file(struct executor *executor, int fd, bool is_binary) {
    enum { CHUNK = 64 * 1024, LONGEST_LINE = 16 * 1024 * 1024 };
    static char chunk[CHUNK];
    const struct stream_settings settings = executor->settings.stream;
    const char delimiter = settings.delimiter;
    struct decoder decoder = {.check = CHECK_NEVER, .guess_utf16 = true, .detected = is_binary};
    struct buffer text = {0};
    bool can_fire = false;
    ssize_t count = 1;
    for (off_t at = 0; count > 0 && !can_fire; at += count) {
        count = file_read_at(fd, chunk, CHUNK, at);
        const size_t before = text.len;
        decoder_feed(&decoder, (struct slice){chunk, (size_t)MAX(count, 0)}, count <= 0, &text);
        if (count <= 0 && (text.len > 0 || at == 0))
            buffer_push(&text, delimiter);
        const bool ends_line = slice_has(slice_from(buffer_slice(&text), before), delimiter);
        if (ends_line && (settings.text || decoder.form.encoding != TEXT_8BIT))
            text_drop_crs(&text);
        const struct slice lines = {text.data,
                                    ends_line ? scan_past_last(buffer_slice(&text), delimiter) : 0};
        can_fire = count < 0 || decoder.failed || text.len > LONGEST_LINE ||
                   fires_in_lines(&executor->regexes, lines) ||
                   (settings.text && !is_binary && fires_once_mended(&executor->regexes, lines));
        buffer_drop(&text, lines.len);
    }
    decoder_free(&decoder);
    buffer_free(&text);
    return can_fire;
}
