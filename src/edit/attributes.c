// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "edit/attributes.h"

#include <errno.h>
#include <sys/stat.h>

#include "buffer.h"

#if ENABLE_LINUX

#include <sys/xattr.h>

enum { LARGEST = 64 * 1024 }; // the kernel's limit for a value, and for the list of names

// On Linux an ACL is an extended attribute, which spares every run the loading of libacl. After a
// header come entries, each with a tag and the rights as little-endian numbers.
static const char acl_name[] = "system.posix_acl_access";
enum { ACL_HEADER = 4, ACL_ENTRY = 8, ACL_RIGHTS = 2 };
enum { TAG_USER = 2, TAG_OWN_GROUP = 4, TAG_GROUP = 8, TAG_MASK = 16, TAG_OTHERS = 32 };

static bool is_absent(void) {
    return errno == ENODATA || errno == ENOTSUP || errno == ENOSYS;
}

// These vouch for the old content, or give it privileges; a write would void them too. Labels such
// as SELinux's say who may use the file, and are kept.
static bool depends_on_content(const char *name) {
    return strcmp(name, "security.capability") == 0 || strcmp(name, "security.ima") == 0 ||
           strcmp(name, "security.evm") == 0;
}

static int set_attribute(int target, const char *name, const void *value, size_t len) {
    while (fsetxattr(target, name, value, len, 0) != 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

static int copy_attribute(int source, int target, const char *name) {
    static char value[LARGEST];
    const ssize_t len = fgetxattr(source, name, value, sizeof value);
    if (len < 0)
        return errno == ENODATA ? 0 : errno;
    return set_attribute(target, name, value, (size_t)len);
}

// Whoever an entry names falls into the group or among the others once the ACL is gone.
static mode_t mode_without_acl(const unsigned char *acl, size_t len, mode_t mode) {
    const mode_t mask = mode >> 3 & S_IRWXO;
    for (size_t at = ACL_HEADER; at + ACL_ENTRY <= len; at += ACL_ENTRY) {
        const mode_t lacking = ~(acl[at + ACL_RIGHTS] & mask) & S_IRWXO;
        if (acl[at] == TAG_USER || acl[at] == TAG_OWN_GROUP)
            mode &= ~(lacking << 3);
        if (acl[at] == TAG_USER || acl[at] == TAG_GROUP)
            mode &= ~lacking;
    }
    return mode;
}

static int copy_acl(int source, int target, mode_t *mode) {
    static unsigned char acl[LARGEST];
    const ssize_t len = fgetxattr(source, acl_name, acl, sizeof acl);
    if (len < 0) {
        *mode &= errno == ENODATA ? *mode : ~(mode_t)S_IRWXG; // those bits were only its mask
        return errno == ENODATA ? 0 : errno;
    }
    for (size_t at = ACL_HEADER; at + ACL_ENTRY <= (size_t)len; at += ACL_ENTRY)
        if (acl[at] == TAG_MASK || acl[at] == TAG_OTHERS)
            acl[at + ACL_RIGHTS] &= (acl[at] == TAG_MASK ? *mode >> 3 : *mode) & S_IRWXO;
    if (set_attribute(target, acl_name, acl, (size_t)len) == 0)
        return 0;
    *mode = mode_without_acl(acl, (size_t)len, *mode);
    return errno;
}

// The directory may have handed one down.
static int remove_acl(int target, mode_t *mode) {
    if (fgetxattr(target, acl_name, NULL, 0) < 0 && is_absent())
        return 0;
    if (fremovexattr(target, acl_name) == 0 || is_absent())
        return 0;
    *mode &= ~(mode_t)S_IRWXG;
    return errno;
}

static char names[LARGEST];

// SELinux gives every new file a label by itself.
bool attributes_exist(int fd) {
    const ssize_t len = flistxattr(fd, NULL, 0) > 0 ? flistxattr(fd, names, sizeof names) : 0;
    for (const char *name = names; len > 0 && name < names + len; name += strlen(name) + 1)
        if (!depends_on_content(name) && strcmp(name, "security.selinux") != 0)
            return true;
    return false;
}

struct attribute_errors attributes_copy(int source, int target, mode_t *mode) {
    struct attribute_errors errors = {.acl = remove_acl(target, mode)};
    // Most files have none, and the kernel would allocate a buffer as large as ours to say so.
    ssize_t len = flistxattr(source, NULL, 0);
    if (len > 0)
        len = flistxattr(source, names, sizeof names);
    if (len < 0 && !is_absent())
        errors.others = errno;
    // Setting attributes takes write permission, which the umask may have taken away.
    if (len > 0)
        fchmod(target, S_IRUSR | S_IWUSR);

    bool has_acl = len < 0 && fgetxattr(source, acl_name, NULL, 0) > 0;
    for (const char *name = names; len > 0 && name < names + len; name += strlen(name) + 1) {
        const bool is_acl = strcmp(name, acl_name) == 0;
        const int error =
            is_acl || depends_on_content(name) ? 0 : copy_attribute(source, target, name);
        errors.others = error != 0 ? error : errors.others;
        has_acl |= is_acl;
    }
    if (has_acl)
        errors.acl = copy_acl(source, target, mode);
    return errors;
}

#else

#include "acl.h"

bool attributes_exist(int fd) {
    (void)fd;
    return false;
}

struct attribute_errors attributes_copy(int source, int target, mode_t *mode) {
    const mode_t plain = *mode & ~(mode_t)(S_ISUID | S_ISGID);
    if (qcopy_acl("", source, "", target, plain) == 0)
        return (struct attribute_errors){0};
    // There is no telling whom the ACL kept out.
    *mode &= ~(mode_t)(S_IRWXG | S_IRWXO);
    return (struct attribute_errors){.acl = errno};
}

#endif
