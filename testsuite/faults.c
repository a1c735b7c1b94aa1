// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Linked into a copy of sed with the linker's --wrap, so that its system calls can be made to
// fail. FAULT="N WHAT" strikes the Nth of them, and says so on stderr. WHAT is an errno value,
// "short" for half a transfer, or "-S" for signal S. With FAULT="N memory" it is allocations
// that are counted, and with FAULT_ONLY=CALL only that call. FAULT_REFUSE="ERRNO CALL..." refuses
// every use of those calls, among which "tmpfile" is opening an unnamed file, and "proclink" giving
// it a name.
#include <config.h>

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses,cert-dcl*): the linker's
// names
ssize_t __real_write(int fd, const void *bytes, size_t size);

// What happens after the program's own exit handlers, such as saving coverage, is spared.
static void stop_striking(void) {
    unsetenv("FAULT");
}

// Counts a call, and returns WHAT if this is the one to strike.
static const char *strike(const char *call, bool is_allocation) {
    static _Atomic long count;
    static bool registered;
    if (!registered)
        registered = atexit(stop_striking) == 0;
    const char *only = getenv("FAULT_ONLY");
    const char *fault = only && strcmp(only, call) != 0 ? NULL : getenv("FAULT");
    char *what = NULL;
    const long target = fault ? strtol(fault, &what, 10) : 0;
    if (!what || (strcmp(what, " memory") == 0) != is_allocation || ++count != target)
        return NULL;
    char note[64];
    (void)__real_write(STDERR_FILENO, note,
                       (size_t)snprintf(note, sizeof note, "struck %s\n", call));
    return what;
}

static bool is_refused(const char *call) {
    const char *refusal = getenv("FAULT_REFUSE");
    const char *word = refusal ? strstr(refusal, call) : NULL;
    if (!word || word[-1] != ' ')
        return false;
    errno = (int)strtol(refusal, NULL, 10);
    return true;
}

static bool fails(const char *call, size_t *size) {
    if (is_refused(call))
        return true;
    const char *what = strike(call, false);
    const int number = what ? (int)strtol(what, NULL, 10) : 0;
    if (number < 0)
        (void)raise(-number);
    if (what && number == 0 && size && *size > 1)
        *size /= 2;
    if (number > 0)
        errno = number;
    return number > 0;
}

#define WRAP(type, name, parameters, arguments, size)                                              \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        return fails(#name, size) ? -1 : __real_##name arguments;                                  \
    }

// clang-format off
WRAP(ssize_t, read, (int fd, void *to, size_t size), (fd, to, size), &size)
WRAP(ssize_t, pread, (int fd, void *to, size_t size, off_t at), (fd, to, size, at), &size)
WRAP(ssize_t, write, (int fd, const void *from, size_t size), (fd, from, size), &size)
WRAP(int, fstat, (int fd, struct stat *status), (fd, status), NULL)
WRAP(int, fsync, (int fd), (fd), NULL)
WRAP(int, ftruncate, (int fd, off_t size), (fd, size), NULL)
WRAP(int, fchmod, (int fd, mode_t mode), (fd, mode), NULL)
WRAP(int, futimens, (int fd, const struct timespec *times), (fd, times), NULL)
WRAP(int, fchown, (int fd, uid_t user, gid_t group), (fd, user, group), NULL)
WRAP(int, renameat, (int a, const char *b, int c, const char *d), (a, b, c, d), NULL)
WRAP(int, unlinkat, (int a, const char *b, int c), (a, b, c), NULL)
WRAP(ssize_t, flistxattr, (int a, char *b, size_t c), (a, b, c), NULL)
WRAP(ssize_t, fgetxattr, (int a, const char *b, void *c, size_t d), (a, b, c, d), NULL)
WRAP(int, fsetxattr, (int a, const char *b, const void *c, size_t d, int e), (a, b, c, d, e), NULL)
WRAP(int, fremovexattr, (int a, const char *b), (a, b), NULL)
// clang-format on

int __real_close(int fd);
int __wrap_close(int fd) {
    const bool failed = fails("close", NULL);
    const int reason = errno;
    const int result = __real_close(fd); // even a close that fails gives the descriptor up
    if (failed)
        errno = reason;
    return failed ? -1 : result;
}

int __real_openat(int directory, const char *name, int flags, ...);
int __wrap_openat(int directory, const char *name, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    const mode_t mode = va_arg(arguments, mode_t);
    va_end(arguments);
    if ((flags & O_TMPFILE) == O_TMPFILE && is_refused("tmpfile"))
        return -1;
    return fails("openat", NULL) ? -1 : __real_openat(directory, name, flags, mode);
}

int __real_linkat(int from_directory, const char *from, int to_directory, const char *to,
                  int flags);
int __wrap_linkat(int from_directory, const char *from, int to_directory, const char *to,
                  int flags) {
    if (flags != 0 && is_refused("proclink"))
        return -1;
    return fails("linkat", NULL) ? -1
                                 : __real_linkat(from_directory, from, to_directory, to, flags);
}

int __real_pthread_create(pthread_t *id, const pthread_attr_t *how, void *(*run)(void *),
                          void *with);
int __wrap_pthread_create(pthread_t *id, const pthread_attr_t *how, void *(*run)(void *),
                          void *with) {
    return fails("pthread_create", NULL) ? errno : __real_pthread_create(id, how, run, with);
}

#define WRAP_ALLOCATOR(name, parameters, arguments)                                                \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters {                                                               \
        return strike(#name, true) ? NULL : __real_##name arguments;                               \
    }

// clang-format off
WRAP_ALLOCATOR(malloc, (size_t size), (size))
WRAP_ALLOCATOR(calloc, (size_t count, size_t size), (count, size))
WRAP_ALLOCATOR(realloc, (void *old, size_t size), (old, size))
WRAP_ALLOCATOR(reallocarray, (void *old, size_t count, size_t size), (old, count, size))
// clang-format on
// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses,cert-dcl*)
