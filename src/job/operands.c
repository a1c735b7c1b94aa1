// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/operands.h"

#include <fcntl.h>
#include <stdlib.h>

#include "diag.h"
#include "edit/backup-name.h"
#include "walk/named.h"
#include "xalloc.h"

struct operand_plan {
    struct git_listing *listing; // for a directory, with --git
    struct git_facts facts;      // with --force-exclude
    bool is_left_out;            // likewise
};

static bool next_of_walk(struct operands *operands, struct operand *operand) {
    if (operands->walk && walk_next(operands->walk, operand))
        return true;
    walk_free(operands->walk);
    operands->walk = NULL;
    return false;
}

static bool names_directory(const char *name) {
    struct stat status;
    return strcmp(name, "-") != 0 && stat(name, &status) == 0 && S_ISDIR(status.st_mode);
}

static size_t count_operands(const struct run_options *options) {
    return names_no_files(options) ? 1 : options->file_count;
}

static bool needs_tests(const struct run_options *options, const char *name) {
    return options->force_exclude && !names_no_files(options) && strcmp(name, "-") != 0;
}

static void warn_of_excluded(struct named_selection *named, const struct run_options *options) {
    struct tally excluded = {0};
    for (size_t i = 0; i < options->file_count; i++)
        if (!named_is_taken(named, options->files[i], NULL))
            tally_add(&excluded, options->files[i]);
    if (excluded.count > 0)
        diag_warn(diag_plural("warning: %ju operand matches an --exclude, but is taken (%s); to "
                              "leave it, add --force-exclude",
                              "warning: %ju operands match an --exclude, but are taken (%s); to "
                              "leave them, add --force-exclude",
                              excluded.count),
                  excluded.count, buffer_string(&excluded.names));
    buffer_free(&excluded.names);
}

void operands_prepare(struct operands *operands) {
    const struct run_options *options = operands->options;
    struct named_selection named = {&options->walk, .record = &operands->record};
    if (options->walk.globs.count > 0 && !options->force_exclude)
        warn_of_excluded(&named, options);
    operands->plans = xcalloc(count_operands(options) + 1, sizeof *operands->plans);
    for (size_t i = 0; i < count_operands(options); i++) {
        struct operand_plan *plan = &operands->plans[i];
        const char *name = names_no_files(options) ? "." : options->files[i];
        // A hook's list of files has the directories of submodules in it.
        plan->is_left_out = needs_tests(options, name) &&
                            (!named_is_taken(&named, name, &plan->facts) ||
                             (!options->recursive && has_repository(AT_FDCWD, slice_of(name))));
        if (options->walk.asks_git && !plan->is_left_out && names_directory(name))
            plan->listing = git_listing_new(name, options->walk.no_ignore,
                                            &operands->record.omitted[OMITTED_ABSENT].count);
    }
    named_selection_free(&named);
}

bool operands_next(struct operands *operands, struct operand *operand) {
    const struct run_options *options = operands->options;
    while (!next_of_walk(operands, operand)) {
        operands->has_ended = operands->next >= count_operands(options);
        if (operands->has_ended)
            return false;
        const char *name = names_no_files(options) ? NULL : options->files[operands->next];
        const struct operand_plan *plan = &operands->plans[operands->next++];
        if (plan->is_left_out)
            continue;
        if (options->walk.asks_git ? !plan->listing
                                   : !options->recursive || (name && !names_directory(name))) {
            *operand = name && needs_tests(options, name) && !names_directory(name)
                           ? walk_adopt(name, plan->facts)
                           : (struct operand){.name = xstrdup(name ? name : "-")};
            break;
        }
        operands->walk = walk_new(name, &options->walk, plan->listing, &operands->record);
        operands->has_walked = true;
    }
    return true;
}

static void skip_name(struct operands *operands, struct location *location, bool found) {
    struct stat directory;
    if (found && fstat(location->directory, &directory) == 0)
        entry_set_add(&operands->record.skipped_names, &directory, location->base);
    location_free(location);
}

void operands_skip_name(struct operands *operands, const char *path) {
    struct location location;
    if (operands->options->recursive)
        skip_name(operands, &location, location_find(&location, NULL, path));
}

void operands_skip_backup(struct operands *operands, const struct location *file) {
    const char *suffix = operands->options->edit.backup_suffix;
    struct location location;
    if (operands->options->recursive && suffix)
        skip_name(operands, &location, backup_locate(&location, suffix, file));
}

bool operand_has_skipped_name(const struct operands *operands, const struct operand *operand) {
    return operand->directory && !operand->was_named &&
           entry_set_has(&operands->record.skipped_names, &operand->directory->status,
                         path_last_part(operand->name));
}

bool operand_is_backup(const struct operands *operands, const struct operand *operand) {
    const char *suffix = operands->options->edit.backup_suffix;
    return suffix && operand->directory &&
           backup_recognise(suffix, operand->directory->fd, operand->name);
}

void operand_free(struct operand *operand) {
    free(operand->name);
    walked_directory_release(operand->directory);
    *operand = (struct operand){0};
}

void operands_free(struct operands *operands) {
    walk_free(operands->walk);
    walk_record_free(&operands->record);
    for (size_t i = 0; i < count_operands(operands->options); i++)
        git_listing_free(operands->plans[i].listing);
    free(operands->plans);
}
