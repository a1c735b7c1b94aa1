// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "report/changes.h"

#include <limits.h>
#include <unistd.h>

#include "chars.h"
#include "edit/temporary.h"

void report_unchanged(struct report *report, const char *name) {
    if (!report->options->must_change || report->options->recursive)
        return;
    diag_warn(_("%s: unchanged"), strcmp(name, "-") == 0 ? _("standard input") : name);
    report->lacks_change = true;
}

static void append_replacements(struct buffer *line, uintmax_t count) {
    buffer_printf(line, diag_plural("%ju replacement", "%ju replacements", count), count);
}

// This may be called while signals are held.
static void print_line(struct buffer *line) {
    buffer_push(line, '\n');
    for (size_t at = 0; at < line->len; at += PIPE_BUF) {
        signals_admit_until_writable(STDERR_FILENO);
        diag_print(slice_range(buffer_slice(line), at, MIN(at + PIPE_BUF, line->len)));
    }
    buffer_free(line);
}

static void summarise_file(struct report *report, const char *name, struct hunk_verdict verdict,
                           uintmax_t count) {
    struct buffer line = {0};
    chars_append_visible(&line, slice_of(name));
    buffer_append_string(&line, ": ");
    if (verdict.accepted < verdict.offered.count) {
        buffer_printf(&line, _("%zu of %zu hunks"), verdict.accepted, verdict.offered.count);
        report->is_partial = true;
    } else {
        append_replacements(&line, count);
    }
    report->replacements += count;
    print_line(&line);
}

static void list_file(const struct report *report, const char *name) {
    struct buffer line = {0};
    diag_append_name(&line, name);
    buffer_push(&line, '\n');
    writer_put(report->standard_output, buffer_slice(&line));
    writer_end_record(report->standard_output);
    buffer_free(&line);
}

void report_file(struct report *report, const char *name, bool is_changed,
                 struct hunk_verdict verdict) {
    const uintmax_t before = report->counted;
    if (report->options->summary)
        report->counted = steps_replacements(&report->executor->steps);
    if (report->attribution)
        attribution_end_file(report->attribution, verdict.offered);
    if (!is_changed) {
        report_unchanged(report, name);
        return;
    }
    report->changed_files++;
    if (report->options->lists_changed)
        list_file(report, name);
    if (report->options->summary)
        summarise_file(report, name, verdict, report->counted - before);
}

static void summarise_run(const struct report *report) {
    struct buffer line = {0};
    buffer_printf(&line,
                  diag_plural("%ju file changed", "%ju files changed", report->changed_files),
                  report->changed_files);
    if (!report->is_partial) {
        buffer_append_string(&line, ", ");
        append_replacements(&line, report->replacements);
    }
    print_line(&line);
}

static bool has_replaced(const struct report *report, const struct step *step) {
    return report->attribution ? attribution_credits(report->attribution, step)
                               : step->replacements > 0;
}

static void name_idle(struct report *report, struct position position, const char *fault) {
    struct buffer place = {0};
    position_describe(position, &place);
    diag_warn("%s: %s", buffer_string(&place), fault);
    buffer_free(&place);
    report->lacks_change = true;
}

static void check_step(struct report *report, const struct step *step) {
    const struct command *command = step->command;
    const unsigned unmatched = report->options->all_must_match ? ~(unsigned)step->matched : 0;
    if (command->first.regex && (unmatched & FIRST_ADDRESS))
        name_idle(report, command->first.regex->position, _("this address never matched"));
    if (command->last.regex && (unmatched & LAST_ADDRESS))
        name_idle(report, command->last.regex->position, _("this address never matched"));
    if (step->letter == 's' && !has_replaced(report, step))
        name_idle(report, command->position, _("this `s' command replaced nothing"));
}

bool report_finish(struct report *report) {
    const struct run_options *options = report->options;
    if (options->summary)
        summarise_run(report);
    for (size_t i = 0; options->each_must_change && i < report->executor->steps.count; i++)
        check_step(report, &report->executor->steps.all[i]);
    if (options->must_change && options->recursive && report->changed_files == 0) {
        diag_warn(_("no file was changed"));
        report->lacks_change = true;
    }
    return !report->lacks_change && !(options->check && report->changed_files > 0);
}
