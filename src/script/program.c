// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/program.h"

#include <stdlib.h>

static const struct command_kind kinds[] = {
    {'{', ARGUMENT_OPEN, 2, 2},
    {'}', ARGUMENT_CLOSE, 0, 0},
    {'#', ARGUMENT_COMMENT, 0, 0},
    {':', ARGUMENT_LABEL, 0, 0},
    {'=', ARGUMENT_NONE, 2, 1},
    {'a', ARGUMENT_TEXT, 2, 1},
    {'b', ARGUMENT_JUMP, 2, 2},
    {'c', ARGUMENT_TEXT, 2, 2},
    {'d', ARGUMENT_NONE, 2, 2},
    {'D', ARGUMENT_NONE, 2, 2},
    {'e', ARGUMENT_SHELL, 2, NOT_POSIX},
    {'F', ARGUMENT_NONE, 2, NOT_POSIX},
    {'g', ARGUMENT_NONE, 2, 2},
    {'G', ARGUMENT_NONE, 2, 2},
    {'h', ARGUMENT_NONE, 2, 2},
    {'H', ARGUMENT_NONE, 2, 2},
    {'i', ARGUMENT_TEXT, 2, 1},
    {'l', ARGUMENT_NUMBER, 2, 1},
    {'L', ARGUMENT_NUMBER, 2, NOT_POSIX},
    {'n', ARGUMENT_NONE, 2, 2},
    {'N', ARGUMENT_NONE, 2, 2},
    {'p', ARGUMENT_NONE, 2, 2},
    {'P', ARGUMENT_NONE, 2, 2},
    {'q', ARGUMENT_NUMBER, 1, 1},
    {'Q', ARGUMENT_NUMBER, 1, NOT_POSIX},
    {'r', ARGUMENT_FILE_NAME, 2, 1},
    {'R', ARGUMENT_READ_FILE, 2, NOT_POSIX},
    {'s', ARGUMENT_SUBSTITUTION, 2, 2},
    {'t', ARGUMENT_JUMP, 2, 2},
    {'T', ARGUMENT_JUMP, 2, NOT_POSIX},
    {'v', ARGUMENT_VERSION, 2, NOT_POSIX},
    {'w', ARGUMENT_WRITE_FILE, 2, 2},
    {'W', ARGUMENT_WRITE_FILE, 2, NOT_POSIX},
    {'x', ARGUMENT_NONE, 2, 2},
    {'y', ARGUMENT_TRANSLITERATION, 2, 2},
    {'z', ARGUMENT_NONE, 2, NOT_POSIX},
};

const struct command_kind *command_kind_of(int letter) {
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (kinds[i].letter == letter)
            return &kinds[i];
    return NULL;
}

const struct script_file *command_output(const struct command *command) {
    if (command->letter == 's')
        return command->substitution->file;
    return one_of(command->letter, "wW") ? command->file : NULL;
}

bool command_runs_shell(const struct command *command) {
    return command->letter == 'e' || (command->letter == 's' && command->substitution->evaluate);
}

void program_free(struct program *program) {
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        pattern_free(regex->pattern);
    match_cache_free(&program->match_cache);
    free(program->commands);
    pool_free(&program->pool);
}
