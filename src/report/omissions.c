// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "report/omissions.h"

#include "diag.h"

// Each has a %ju for the count, and may have a %s for the names.
static const struct {
    const char *one;
    const char *many;
} messages[OMISSION_COUNT] = {
    [OMITTED_IGNORED_FILE] = {N_PLURAL("passed over %ju ignored file; --no-ignore takes it",
                                       "passed over %ju ignored files; --no-ignore takes them")},
    [OMITTED_IGNORED_DIRECTORY] = {N_PLURAL(
        "passed over %ju ignored directory; --no-ignore takes it",
        "passed over %ju ignored directories; --no-ignore takes them")},
    [OMITTED_REPOSITORY] = {N_PLURAL(
        "passed over %ju nested repository (%s); give it as an operand to take it",
        "passed over %ju nested repositories (%s); give them as operands to take them")},
    [OMITTED_ABSENT] = {N_PLURAL("passed over %ju file that the sparse checkout lacks",
                                 "passed over %ju files that the sparse checkout lacks")},
    [OMITTED_LINK] = {N_PLURAL("passed over %ju symbolic link", "passed over %ju symbolic links")},
    [OMITTED_OWN] = {N_PLURAL("passed over %ju file of the script's own (%s)",
                              "passed over %ju files of the script's own (%s)")},
    [OMITTED_BACKUP] = {N_PLURAL(
        "passed over %ju backup (%s); give it as an operand to take it",
        "passed over %ju backups (%s); give them as operands to take them")},
    [OMITTED_SAVED_DIFF] = {N_PLURAL(
        "passed over %ju saved diff (%s); give it as an operand to take it",
        "passed over %ju saved diffs (%s); give them as operands to take them")},
    [OMITTED_BINARY] = {N_PLURAL("passed over %ju binary file", "passed over %ju binary files")},
    [OMITTED_BINARY_MATCH] = {N_PLURAL(
        "passed over %ju binary file with a match (%s); give it as an operand to take it",
        "passed over %ju binary files with a match (%s); give them as operands to take them")},
    [OMITTED_CONTROL] = {N_PLURAL(
        "passed over %ju file with control characters (%s); give it as an operand to take it",
        "passed over %ju files with control characters (%s); give them as operands to take them")},
    [OMITTED_UTF16] = {N_PLURAL("passed over %ju UTF-16 file (%s); --text takes it",
                                "passed over %ju UTF-16 files (%s); --text takes them")},
    [OMITTED_TEMPORARY] = {N_PLURAL("passed over %ju file named like a temporary one of sed (%s); "
                                    "give it as an operand to take it",
                                    "passed over %ju files named like temporary ones of sed (%s); "
                                    "give them as operands to take them")},
};

static void tell(struct tally *tally, enum omission reason, bool force_exclude) {
    struct buffer line = {0};
    buffer_printf(&line, diag_plural(messages[reason].one, messages[reason].many, tally->count),
                  tally->count, buffer_string(&tally->names));
    if (force_exclude && strstr(messages[reason].one, "operand"))
        buffer_append_string(&line, _(", without --force-exclude"));
    if (reason >= OMITTED_CONTROL) {
        diag_warn(_("warning: %s"), buffer_string(&line));
    } else {
        buffer_push(&line, '\n');
        diag_print(buffer_slice(&line));
    }
    buffer_free(&line);
}

static void name_unused_includes(struct globs globs, const bool *is_used, bool wants_notes) {
    for (size_t i = 0; i < globs.count; i++) {
        if (!globs.all[i].includes || (is_used && is_used[i]))
            continue;
        if (!globs.all[0].includes)
            diag_warn(_("warning: --include=%s does nothing here: after --exclude, all other "
                        "files are taken anyway; to take only these, put --include first"),
                      globs.all[i].written);
        else if (wants_notes)
            diag_warn(_("note: --include=%s took no file"), globs.all[i].written);
    }
}

void omissions_tell(struct walk_record *record, const struct run_options *options,
                    bool is_complete) {
    for (enum omission reason = 0; reason < OMISSION_COUNT; reason++)
        if (record->omitted[reason].count > 0 && (options->summary || reason >= OMITTED_CONTROL))
            tell(&record->omitted[reason], reason, options->force_exclude);
    if (is_complete)
        name_unused_includes(options->walk.globs, record->used_includes, options->shows_notes);
}
