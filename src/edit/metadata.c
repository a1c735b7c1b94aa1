#include <config.h>

#include "edit/metadata.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "buffer.h"

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#else
#include "acl.h"
#endif

static bool not_allowed(void) {
    return errno == EPERM || errno == EACCES || errno == EINVAL || errno == ENOTSUP ||
           errno == ENOSYS;
}

static bool copy_ownership(const struct stat *old, int target, struct stat *new) {
    if (fstat(target, new) != 0)
        return false;
    if (new->st_uid == old->st_uid &&new->st_gid == old->st_gid)
        return true;
    if (fchown(target, old->st_uid, old->st_gid) != 0 &&
        (!not_allowed() || (fchown(target, (uid_t)-1, old->st_gid) != 0 && !not_allowed())))
        return false;
    return fstat(target, new) == 0;
}

static mode_t safe_mode(const struct stat *old, const struct stat *new) {
    mode_t mode = old->st_mode & 07777;
    if (new->st_uid != old->st_uid)
        mode &= ~(mode_t)(S_ISUID | S_ISGID);
    if (new->st_gid != old->st_gid) {
        // People move between "group" and "others", so both get only what both had.
        mode_t shared = mode & mode >> 3 & S_IRWXO;
        mode = (mode & ~(mode_t)(S_ISGID | S_IRWXG | S_IRWXO)) | shared << 3 | shared;
    }
    return mode;
}

#ifdef __linux__

// On Linux an ACL is an extended attribute, which spares every run the loading of libacl.
static const char acl_name[] = "system.posix_acl_access";

static bool copy_attribute(int source, int target, const char *name) {
    char value[XATTR_SIZE_MAX];
    ssize_t len = fgetxattr(source, name, value, sizeof value);
    return len < 0 ? errno == ENODATA : fsetxattr(target, name, value, (size_t)len, 0) == 0;
}

static bool copy_attributes(int source, int target, mode_t mode) {
    (void)mode;
    // The directory may have handed down an ACL that the old file does not have.
    if (fremovexattr(target, acl_name) != 0 && errno != ENODATA && !not_allowed())
        return false;
    char names[XATTR_LIST_MAX];
    ssize_t len = flistxattr(source, names, sizeof names);
    if (len <= 0)
        return len == 0 || not_allowed();
    // Setting attributes takes write permission, which the umask or the ACL may take away.
    if (fchmod(target, S_IRUSR | S_IWUSR) != 0 && !not_allowed())
        return false;

    bool has_acl = false;
    for (const char *name = names; name < names + len; name += strlen(name) + 1) {
        bool is_acl = strcmp(name, acl_name) == 0;
        bool signs_content = strcmp(name, "security.ima") == 0 || strcmp(name, "security.evm") == 0;
        has_acl |= is_acl;
        if (!is_acl && !signs_content && !copy_attribute(source, target, name) && !not_allowed())
            return false;
    }
    return !has_acl || copy_attribute(source, target, acl_name);
}

#else

static bool copy_attributes(int source, int target, mode_t mode) {
    return qcopy_acl("", source, "", target, mode) == 0 || not_allowed();
}

#endif

bool metadata_copy(int source, int target) {
    struct stat old;
    struct stat new;
    // The mode comes last, as a change of owner clears the set-id bits and an ACL resets the rest.
    if (fstat(source, &old) != 0 || !copy_ownership(&old, target, &new))
        return false;
    const mode_t mode = safe_mode(&old, &new);
    return copy_attributes(source, target, mode) && (fchmod(target, mode) == 0 || not_allowed());
}
