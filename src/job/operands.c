// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "job/operands.h"

#include <stdlib.h>

#include "edit/backup-name.h"
#include "xalloc.h"

static bool next_of_walk(struct operands *operands, struct operand *operand) {
    struct walked_file file;
    if (operands->walk && walk_next(operands->walk, &file)) {
        *operand = (struct operand){file.path, file.directory, file.error, file.facts};
        return true;
    }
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

void operands_ask_git(struct operands *operands) {
    const struct run_options *options = operands->options;
    if (!options->walk.asks_git)
        return;
    operands->listings = xcalloc(count_operands(options) + 1, sizeof(struct git_listing *));
    for (size_t i = 0; i < count_operands(options); i++) {
        const char *name = names_no_files(options) ? "." : options->files[i];
        if (names_directory(name))
            operands->listings[i] = git_listing_new(name, options->walk.no_ignore);
    }
}

bool operands_next(struct operands *operands, struct operand *operand) {
    const struct run_options *options = operands->options;
    while (!next_of_walk(operands, operand)) {
        operands->has_ended = operands->next >= count_operands(options);
        if (operands->has_ended)
            return false;
        const char *name = names_no_files(options) ? NULL : options->files[operands->next];
        const struct git_listing *listing =
            operands->listings ? operands->listings[operands->next] : NULL;
        operands->next++;
        if (operands->listings ? !listing
                               : !options->recursive || (name && !names_directory(name))) {
            *operand = (struct operand){.name = xstrdup(name ? name : "-")};
            break;
        }
        operands->walk = walk_new(name, &options->walk, listing, &operands->record);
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
    return operand->directory &&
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
    for (size_t i = 0; operands->listings && i < count_operands(operands->options); i++)
        git_listing_free(operands->listings[i]);
    free(operands->listings);
}
