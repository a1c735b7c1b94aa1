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

static const char *const variables[] = {
    "GIT_ALLOW_PROTOCOL=", // a partial clone would run ssh or a helper to fetch what it lacks
    "GIT_NO_LAZY_FETCH=1", // and the fetch itself may run a hook that the configuration names
    "GIT_LITERAL_PATHSPECS=0",
    "GIT_OPTIONAL_LOCKS=0", // the index is not written
    "GIT_FLUSH=0",          // rather than a write for each file
};

enum { VARIABLE_COUNT = sizeof variables / sizeof *variables };

static size_t count_strings(const char *const *strings) {
    size_t count = 0;
    while (strings[count])
        count++;
    return count;
}

static const char **make_command(const char *directory, const char *const *arguments) {
    const char *const start[] = {"git",     "-C",
                                 directory, "--no-pager",
                                 "-c",      "core.fsmonitor=",
                                 "-c",      "core.hooksPath=/dev/null",
                                 "-c",      "advice.sparseIndexExpanded=false"};
    const size_t before = sizeof start / sizeof *start;
    const size_t count = count_strings(arguments);
    const char **command = xcalloc(before + count + 1, sizeof *command);
    memcpy(command, start, sizeof start);
    memcpy(command + before, arguments, count * sizeof *arguments);
    return command;
}

static bool is_inherited(const struct git_place *place, const char *variable) {
    for (size_t i = 0; i < VARIABLE_COUNT; i++)
        if (strncmp(variable, variables[i], strcspn(variables[i], "=") + 1) == 0)
            return false;
    // As git does for a submodule, keep what `git -c` has set, such as safe.directory.
    if (slice_starts(slice_of(variable), "GIT_CONFIG_"))
        return true;
    const size_t len = strcspn(variable, "=");
    for (const char *name = place->cleared; name && *name; name += strspn(name, "\n")) {
        if (strcspn(name, "\n") == len && strncmp(name, variable, len) == 0)
            return false;
        name += strcspn(name, "\n");
    }
    return true;
}

static const char **make_environment(const struct git_place *place) {
    const size_t own = sizeof place->variables / sizeof *place->variables;
    const size_t most = count_strings((const char *const *)environ) + VARIABLE_COUNT + own;
    const char **environment = xcalloc(most + 1, sizeof *environment);
    size_t count = VARIABLE_COUNT;
    memcpy(environment, variables, sizeof variables);
    for (size_t i = 0; i < own && place->variables[i]; i++)
        environment[count++] = place->variables[i];
    for (char **variable = environ; *variable; variable++)
        if (is_inherited(place, *variable))
            environment[count++] = *variable;
    return environment;
}

enum { STREAM_COUNT = STDERR_FILENO + 1 };

// Returns a value of errno.
static int spawn(pid_t *child, const char **command, const char **environment,
                 const int streams[STREAM_COUNT]) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error != 0)
        return error;
    for (int fd = 0; fd < STREAM_COUNT && error == 0; fd++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[fd], fd);
    if (error == 0)
        error = posix_spawnp(child, command[0], &actions, NULL, (char *const *)command,
                             (char *const *)environment);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

_Noreturn static void report_unrunnable(int error) {
    diag_exit(STATUS_USAGE, _("--git cannot run git: %s; --recursive works without it"),
              strerror(error));
}

static struct git_answer wait_for(pid_t child) {
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return (struct git_answer){.exit_status = -1};
    return (struct git_answer){.exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                               .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0};
}

static struct git_answer run(const struct git_place *place, const char *const *arguments,
                             const int streams[STREAM_COUNT]) {
    // Where SIGCHLD is ignored, a child's status is thrown away.
    struct sigaction inherited;
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &inherited);
    const char **command = make_command(place->directory, arguments);
    const char **environment = make_environment(place);
    pid_t child = 0;
    const int error = spawn(&child, command, environment, streams);
    free(command);
    free(environment);
    if (error != 0)
        report_unrunnable(error);
    const struct git_answer answer = wait_for(child);
    sigaction(SIGCHLD, &inherited, NULL);
    return answer;
}

static void read_back(int fd, struct buffer *text) {
    if (lseek(fd, 0, SEEK_SET) != 0 || !file_read_rest(fd, text))
        diag_fatal(_("read error on %s: %s"), temporary_directory(), diag_reason());
}

// With files in place of pipes, neither side can wait for the other for ever.
struct git_answer git_try(const struct git_place *place, const char *const *arguments,
                          struct slice input) {
    int streams[STREAM_COUNT];
    for (int fd = 0; fd < STREAM_COUNT; fd++)
        streams[fd] = temporary_scratch_file();
    if (!file_write(streams[STDIN_FILENO], input) || lseek(streams[STDIN_FILENO], 0, SEEK_SET) != 0)
        diag_fatal(_("couldn't write to %s: %s"), temporary_directory(), diag_reason());
    struct git_answer answer = run(place, arguments, streams);
    read_back(streams[STDOUT_FILENO], &answer.text);
    read_back(streams[STDERR_FILENO], &answer.messages);
    for (int fd = 0; fd < STREAM_COUNT; fd++)
        close(streams[fd]); // nothing in them is kept
    // On some systems posix_spawn succeeds for a missing program, and the child exits silently.
    enum { EXEC_FAILED = 127 };
    if (answer.exit_status == EXEC_FAILED && answer.messages.len == 0)
        report_unrunnable(ENOENT);
    return answer;
}

// git has one status for all its errors. If its messages are translated, the advice is left out.
_Noreturn static void report_failure(const char *directory, struct git_answer *answer) {
    const bool lacks_repository = strstr(buffer_string(&answer->messages), "not a git repository");
    git_answer_free(answer);
    if (answer->signal != 0)
        diag_exit(STATUS_USAGE, _("git could not list the files in %s: %s"), directory,
                  strsignal(answer->signal));
    diag_exit(STATUS_USAGE,
              lacks_repository
                  ? _("git could not list the files in %s; outside a repository, use --recursive")
                  : _("git could not list the files in %s"),
              directory);
}

struct git_answer git_ask(const struct git_place *place, const char *const *arguments,
                          struct slice input) {
    struct git_answer answer = git_try(place, arguments, input);
    diag_print(buffer_slice(&answer.messages));
    if (answer.exit_status != 0)
        report_failure(place->directory, &answer);
    return answer;
}

const char *git_value(const struct git_place *place, const char *const *arguments,
                      struct pool *pool) {
    struct git_answer answer = git_try(place, arguments, slice_of(""));
    answer.text.len -= answer.text.len > 0;
    const char *value =
        answer.exit_status == 0 ? pool_copy(pool, buffer_slice(&answer.text)).data : NULL;
    git_answer_free(&answer);
    return value;
}

void git_answer_free(struct git_answer *answer) {
    buffer_free(&answer->text);
    buffer_free(&answer->messages);
}
