// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "edit/temporary.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "diag.h"
#include "io/file.h"
#include "minmax.h"

static const char symbols[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

enum { NAME_TRIES = 1000, PRIVATE_MODE = 0600 };

// Those that have a name. The list changes only while signals are held.
static struct temporary *volatile newest;

static struct {
    unsigned depth;
    sigset_t previous;
} held;

void signals_hold(void) {
    sigset_t all;
    sigfillset(&all);
    if (held.depth++ == 0)
        pthread_sigmask(SIG_BLOCK, &all, &held.previous);
}

void signals_release(void) {
    if (--held.depth == 0)
        pthread_sigmask(SIG_SETMASK, &held.previous, NULL);
}

// An error is left for the write to find.
void signals_admit_until_writable(int fd) {
    struct pollfd output = {fd, POLLOUT, 0};
    if (held.depth == 0 || poll(&output, 1, 0) != 0 || (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY)
        return;
    signals_release();
    while (poll(&output, 1, -1) < 0 && errno == EINTR)
        continue;
    signals_hold();
}

bool write_interruptibly(int fd, struct slice text) {
    for (size_t len; text.len > 0; text = slice_from(text, len)) {
        len = MIN(text.len, PIPE_BUF);
        signals_admit_until_writable(fd);
        if (!file_write(fd, slice_range(text, 0, len)))
            return false;
    }
    return true;
}

// In a sticky directory, a file that has been given away has to be taken back first.
static bool remove_name(const struct temporary *temporary) {
    return unlinkat(temporary->directory, temporary->name, 0) == 0 || errno == ENOENT ||
           (errno == EPERM && temporary->was_created &&
            fchownat(temporary->directory, temporary->name, geteuid(), (gid_t)-1,
                     AT_SYMLINK_NOFOLLOW) == 0 &&
            unlinkat(temporary->directory, temporary->name, 0) == 0);
}

static void remove_all(void) {
    for (const struct temporary *temporary = newest; temporary; temporary = temporary->older)
        remove_name(temporary);
}

static void remove_all_and_die(int number) {
    remove_all();
    (void)raise(number); // the handler has been reset
}

static void catch_fatal_signals(void) {
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
    static bool caught;
    if (caught)
        return;
    caught = true;
    struct sigaction action = {.sa_handler = remove_all_and_die, .sa_flags = SA_RESETHAND};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction old;
        if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal[i], &action, NULL);
    }
}

static void enlist(struct temporary *temporary) {
    diag_at_exit(remove_all);
    temporary->named = true;
    temporary->older = newest;
    newest = temporary;
}

void temporary_keep(struct temporary *temporary) {
    struct temporary *volatile *link = &newest;
    while (*link != temporary)
        link = &(*link)->older;
    *link = temporary->older;
    temporary->named = false;
}

// Names need only be unlikely to clash: a clash is detected, and another is tried.
static void choose_name(struct temporary *temporary) {
    static uint64_t state;
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    state = (state + (uint64_t)now.tv_nsec + (uintptr_t)&now) * UINT64_C(0x9e3779b97f4a7c15);
    memcpy(temporary->name, "sedXXXXXX", sizeof temporary->name);
    uint64_t bits = state >> 24;
    for (char *x = temporary->name + strlen("sed"); *x; x++, bits /= sizeof symbols - 1)
        *x = symbols[bits % (sizeof symbols - 1)];
}

// A name is taken by creating a file under it or, given `from_name`, by linking that one.
static bool take_name(struct temporary *temporary, int from_directory, const char *from_name,
                      int link_flags) {
    for (unsigned tries = 0; tries < NAME_TRIES; tries++, choose_name(temporary)) {
        const int directory = temporary->directory;
        if (!from_name)
            temporary->fd =
                file_open(directory, temporary->name, O_RDWR | O_CREAT | O_EXCL, PRIVATE_MODE);
        if (from_name
                ? linkat(from_directory, from_name, directory, temporary->name, link_flags) == 0
                : temporary->fd >= 0) {
            enlist(temporary);
            return true;
        }
        if (errno != EEXIST && errno != EINTR)
            break;
    }
    return false;
}

// Whatever the reason for a failure here, a file with a name may still be possible.
static int open_unnamed(int directory) {
#if ENABLE_LINUX && defined O_TMPFILE
    return file_open(directory, ".", O_TMPFILE | O_RDWR, PRIVATE_MODE);
#else
    (void)directory;
    return -1;
#endif
}

bool temporary_create_named(struct temporary *temporary, int directory) {
    *temporary = (struct temporary){.directory = directory, .was_created = true};
    choose_name(temporary);
    catch_fatal_signals();
    signals_hold();
    const bool created = take_name(temporary, AT_FDCWD, NULL, 0);
    signals_release();
    return created;
}

bool temporary_create(struct temporary *temporary, int directory) {
    *temporary = (struct temporary){
        .directory = directory, .fd = open_unnamed(directory), .was_created = true};
    choose_name(temporary);
    return temporary->fd >= 0 || temporary_create_named(temporary, directory);
}

const char *temporary_directory(void) {
    const char *directory = getenv("TMPDIR");
    return directory && *directory ? directory : "/tmp";
}

int temporary_scratch_file(void) {
    struct temporary temporary;
    int fd = -1;
    const int directory = file_open(AT_FDCWD, temporary_directory(), O_RDONLY | O_DIRECTORY, 0);
    if (directory >= 0 && temporary_create(&temporary, directory)) {
        fd = temporary.fd;
        temporary.fd = -1;
        temporary_end(&temporary);
    }
    const int reason = errno;
    file_discard(directory);
#if ENABLE_LINUX && defined MFD_CLOEXEC
    if (fd < 0)
        fd = file_off_standard_streams(memfd_create("sed", MFD_CLOEXEC));
#endif
    if (fd < 0)
        diag_fatal(_("couldn't open temporary file %s: %s"), temporary_directory(),
                   strerror(reason));
    return fd;
}

bool temporary_link(struct temporary *temporary, int directory, int from_directory,
                    const char *from_name) {
    *temporary = (struct temporary){.directory = directory, .fd = -1};
    choose_name(temporary);
    return take_name(temporary, from_directory, from_name, 0);
}

static bool rename_within(int directory, const char *from, const char *to) {
    while (renameat(directory, from, directory, to) != 0)
        if (errno != EINTR)
            return false;
    return true;
}

bool temporary_close(struct temporary *temporary) {
    const int fd = temporary->fd;
    temporary->fd = -1;
    return fd < 0 || file_close(fd);
}

bool temporary_adopt(struct temporary *temporary, int directory, const char *name) {
    if (!temporary_create_named(temporary, directory))
        return false;
    temporary_close(temporary); // it is empty
    temporary->was_created = false;
    if (rename_within(directory, name, temporary->name))
        return true;
    const int reason = errno;
    temporary_end(temporary);
    errno = reason;
    return false;
}

bool temporary_reveal(struct temporary *temporary) {
    char path[sizeof "/proc/self/fd/" + 3 * sizeof(int)];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", temporary->fd);
    if (temporary->named)
        return true;
#if ENABLE_LINUX && defined AT_EMPTY_PATH
    // This is quicker, but older kernels keep it for root.
    static bool needs_proc;
    if (!needs_proc && take_name(temporary, temporary->fd, "", AT_EMPTY_PATH))
        return true;
    needs_proc = true;
#endif
    return take_name(temporary, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
}

bool temporary_rename(struct temporary *temporary, const char *name) {
    if (!temporary_close(temporary) || !rename_within(temporary->directory, temporary->name, name))
        return false;
    // Renaming a link onto another link to the same file does nothing, so that name may remain.
    if (temporary->was_created)
        temporary_keep(temporary);
    return true;
}

bool temporary_end(struct temporary *temporary) {
    const bool removed = !temporary->named || remove_name(temporary);
    const int reason = errno;
    if (temporary->named) {
        signals_hold();
        temporary_keep(temporary);
        signals_release();
    }
    temporary_close(temporary); // what is kept has been sealed
    errno = reason;
    return removed;
}

bool temporary_recognise(const char *name, mode_t mode) {
    if (strlen(name) != strlen("sedXXXXXX") || !slice_starts(slice_of(name), "sed"))
        return false;
    const char *letters = name + strlen("sed");
    return !letters[strspn(letters, symbols)] &&
           (letters[strspn(letters, "abcdefghijklmnopqrstuvwxyz")] ||
            !(mode & (S_IRWXG | S_IRWXO)));
}
