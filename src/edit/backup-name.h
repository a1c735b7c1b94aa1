// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Where the backup of a file goes, and the other way round, whether a file is a backup.
#ifndef EDIT_BACKUP_NAME_H
#define EDIT_BACKUP_NAME_H

#include "edit/location.h"

// Each * in the suffix stands for the file's path; without one, the suffix is appended. The result
// is that of location_find.
bool backup_locate(struct location *backup, const char *suffix, const struct location *file);

// Whether a .. in `path` cancels a directory that the suffix names before a *.
bool backup_climbs_out(const char *suffix, const char *path);

// Whether the file at `path`, which is in the open `directory`, is the backup of another. A name
// alone does not show that: under -iE, README is no backup unless there is a READM.
bool backup_recognise(const char *suffix, int directory, const char *path);

#endif
