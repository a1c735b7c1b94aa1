// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/git-command.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "diag.h"
#include "edit/temporary.h"
#include "io/file.h"
#include "xalloc.h"

extern char **environ; // NOLINT(readability-redundant-declaration): only some systems declare it

static const char *const options[] = {"--no-pager", "-c", "core.fsmonitor=", "-c",
                                      "core.hooksPath=/dev/null"};

static const char *const variables[] = {
    "GIT_ALLOW_PROTOCOL=",  // a partial clone would run ssh or a helper to fetch what it lacks
    "GIT_OPTIONAL_LOCKS=0", // the index is not written
    "GIT_FLUSH=0",          // rather than a write for each file
};

enum {
    OPTION_COUNT = sizeof options / sizeof *options,
    VARIABLE_COUNT = sizeof variables / sizeof *variables,
};

static size_t count_strings(const char *const *strings) {
    size_t count = 0;
    while (strings[count])
        count++;
    return count;
}

static const char **make_command(const char *directory, const char *const *arguments) {
    const char *const start[] = {"git", "-C", directory};
    const size_t before = sizeof start / sizeof *start + OPTION_COUNT;
    const size_t count = count_strings(arguments);
    const char **command = xcalloc(before + count + 1, sizeof *command);
    memcpy(command, start, sizeof start);
    memcpy(command + before - OPTION_COUNT, options, sizeof options);
    memcpy(command + before, arguments, count * sizeof *arguments);
    return command;
}

// A hook may be given GIT_DIR alone, with which git would take any directory for the top.
static bool is_inherited(const char *variable) {
    for (size_t i = 0; i < VARIABLE_COUNT; i++)
        if (strncmp(variable, variables[i], strcspn(variables[i], "=") + 1) == 0)
            return false;
    return !slice_starts(slice_of(variable), "GIT_DIR=") || getenv("GIT_WORK_TREE");
}

static const char **make_environment(void) {
    const size_t most = count_strings((const char *const *)environ) + VARIABLE_COUNT;
    const char **environment = xcalloc(most + 1, sizeof *environment);
    size_t count = VARIABLE_COUNT;
    memcpy(environment, variables, sizeof variables);
    for (char **variable = environ; *variable; variable++)
        if (is_inherited(*variable))
            environment[count++] = *variable;
    return environment;
}

// Returns a value of errno.
static int spawn(pid_t *child, const char **command, int input, int output) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0)
        return error;
    const char **environment = make_environment();
    if ((error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO)) == 0 &&
        (error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO)) == 0)
        error = posix_spawnp(child, command[0], &actions, NULL, (char *const *)command,
                             (char *const *)environment);
    posix_spawn_file_actions_destroy(&actions);
    free(environment);
    return error;
}

static bool succeeds(pid_t child) {
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static void run(const char *directory, const char *const *arguments, int input, int output) {
    // Where SIGCHLD is ignored, a child's status is thrown away.
    struct sigaction inherited;
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &inherited);
    const char **command = make_command(directory, arguments);
    pid_t child = 0;
    const int error = spawn(&child, command, input, output);
    free(command);
    if (error != 0)
        diag_exit(STATUS_USAGE, _("--git cannot run git: %s; --recursive needs none"),
                  strerror(error));
    if (!succeeds(child))
        diag_exit(STATUS_USAGE,
                  _("git could not list the files in %s; outside a repository, use --recursive"),
                  directory);
    sigaction(SIGCHLD, &inherited, NULL);
}

// With files in place of pipes, neither side can wait for the other for ever.
struct buffer git_ask(const char *directory, const char *const *arguments, struct slice input) {
    const int question = temporary_scratch_file();
    const int answer = temporary_scratch_file();
    struct buffer text = {0};
    if (!file_write(question, input) || lseek(question, 0, SEEK_SET) != 0)
        diag_fatal(_("couldn't write to %s: %s"), temporary_directory(), diag_reason());
    run(directory, arguments, question, answer);
    if (lseek(answer, 0, SEEK_SET) != 0 || !file_read_rest(answer, &text))
        diag_fatal(_("read error on %s: %s"), temporary_directory(), diag_reason());
    close(question);
    close(answer);
    return text;
}
