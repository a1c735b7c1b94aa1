// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The order of the steps matters. A process may be allowed to give a file away and yet not to
// touch it afterwards, so the owner comes late. The group comes before the rights that are meant
// for it, and the set-id bits after the owner, since a change of owner clears them.
#include <config.h>

#include "edit/metadata.h"

#include <errno.h>
#include <unistd.h>

#include "diag.h"
#include "edit/attributes.h"

enum { SET_ID = S_ISUID | S_ISGID, ALL_BITS = 07777 };

static int error_of(int result) {
    return result == 0 ? 0 : errno;
}

// People move between "group" and "others", so both get only what both had.
static mode_t mode_for_another_group(mode_t mode) {
    const mode_t shared = mode & mode >> 3 & S_IRWXO;
    return (mode & ~(mode_t)(S_ISGID | S_IRWXG | S_IRWXO)) | shared << 3 | shared;
}

// Some file systems fix the mode, and a call may also drop a bit in silence.
int metadata_set_mode(int target, mode_t mode) {
    const int error = error_of(fchmod(target, mode));
    struct stat status;
    if ((error == 0 && !(mode & SET_ID)) || fstat(target, &status) != 0)
        return error;
    return (status.st_mode & ALL_BITS) == mode ? 0 : error != 0 ? error : EPERM;
}

struct losses metadata_copy(int source, const struct stat *old, int target) {
    struct losses losses = {0};
    struct stat new;
    if (fstat(target, &new) != 0)
        new = (struct stat){.st_uid = (uid_t)-1, .st_gid = (gid_t)-1};
    mode_t mode = old->st_mode & ALL_BITS;
    if (new.st_gid != old->st_gid &&
        (losses.group = error_of(fchown(target, (uid_t)-1, old->st_gid))))
        mode = mode_for_another_group(mode);

    const struct attribute_errors errors = attributes_copy(source, target, &mode);
    const int mode_error = metadata_set_mode(target, mode & ~(mode_t)SET_ID);
    losses.attributes = errors.others;
    losses.permissions = errors.acl != 0 ? errors.acl : mode_error;

    if (new.st_uid != old->st_uid)
        losses.owner = error_of(fchown(target, old->st_uid, (gid_t)-1));
    if ((mode & SET_ID) && losses.owner == 0 && losses.permissions == 0)
        losses.permissions = metadata_set_mode(target, mode);
    return losses;
}

void losses_report(struct losses losses, const char *name) {
    if (losses.owner != 0)
        diag_warn(_("preserving the owner of '%s': %s"), name, strerror(losses.owner));
    if (losses.group != 0)
        diag_warn(_("preserving the group of '%s': %s"), name, strerror(losses.group));
    if (losses.permissions != 0)
        diag_warn(_("preserving permissions for '%s': %s"), name, strerror(losses.permissions));
    if (losses.attributes != 0)
        diag_warn(_("preserving extended attributes of '%s': %s"), name,
                  strerror(losses.attributes));
    if (losses.times != 0)
        diag_warn(_("preserving times for '%s': %s"), name, strerror(losses.times));
    if (losses.flush != 0)
        diag_warn(_("%s is written, but could not be flushed to disk: %s"), name,
                  strerror(losses.flush));
}
