// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "script/program.h"

#include <stdlib.h>

static const struct command_kind kinds[] = {
    {'{', ARGUMENT_OPEN, 2, 2, EFFECT_NONE},
    {'}', ARGUMENT_CLOSE, 0, 0, EFFECT_NONE},
    {'#', ARGUMENT_COMMENT, 0, 0, EFFECT_NONE},
    {':', ARGUMENT_LABEL, 0, 0, EFFECT_NONE},
    {'=', ARGUMENT_NONE, 2, 1, EFFECT_SHOWS_LINE_NUMBER},
    {'a', ARGUMENT_TEXT, 2, 1, EFFECT_NONE},
    {'b', ARGUMENT_JUMP, 2, 2, EFFECT_LEAVES},
    {'c', ARGUMENT_TEXT, 2, 2, EFFECT_LEAVES},
    {'d', ARGUMENT_NONE, 2, 2, EFFECT_LEAVES},
    {'D', ARGUMENT_NONE, 2, 2, EFFECT_LEAVES},
    {'e', ARGUMENT_SHELL, 2, NOT_POSIX, EFFECT_OUTSIDE},
    {'F', ARGUMENT_NONE, 2, NOT_POSIX, EFFECT_NONE},
    {'g', ARGUMENT_NONE, 2, 2, EFFECT_READS_HOLD},
    {'G', ARGUMENT_NONE, 2, 2, EFFECT_READS_HOLD},
    {'h', ARGUMENT_NONE, 2, 2, EFFECT_CHANGES_HOLD},
    {'H', ARGUMENT_NONE, 2, 2, EFFECT_READS_HOLD | EFFECT_CHANGES_HOLD},
    {'i', ARGUMENT_TEXT, 2, 1, EFFECT_NONE},
    {'l', ARGUMENT_NUMBER, 2, 1, EFFECT_NONE},
    {'L', ARGUMENT_NUMBER, 2, NOT_POSIX, EFFECT_NONE},
    {'n', ARGUMENT_NONE, 2, 2, EFFECT_READS_LINE},
    {'N', ARGUMENT_NONE, 2, 2, EFFECT_READS_LINE},
    {'p', ARGUMENT_NONE, 2, 2, EFFECT_NONE},
    {'P', ARGUMENT_NONE, 2, 2, EFFECT_NONE},
    {'q', ARGUMENT_NUMBER, 1, 1, EFFECT_LEAVES | EFFECT_QUITS},
    {'Q', ARGUMENT_NUMBER, 1, NOT_POSIX, EFFECT_LEAVES | EFFECT_QUITS},
    {'r', ARGUMENT_FILE_NAME, 2, 1, EFFECT_OUTSIDE},
    {'R', ARGUMENT_READ_FILE, 2, NOT_POSIX, EFFECT_OUTSIDE},
    {'s', ARGUMENT_SUBSTITUTION, 2, 2, EFFECT_NONE},
    {'t', ARGUMENT_JUMP, 2, 2, EFFECT_NONE},
    {'T', ARGUMENT_JUMP, 2, NOT_POSIX, EFFECT_NONE},
    {'v', ARGUMENT_VERSION, 2, NOT_POSIX, EFFECT_NONE},
    {'w', ARGUMENT_WRITE_FILE, 2, 2, EFFECT_WRITES_FILE},
    {'W', ARGUMENT_WRITE_FILE, 2, NOT_POSIX, EFFECT_WRITES_FILE},
    {'x', ARGUMENT_NONE, 2, 2, EFFECT_READS_HOLD | EFFECT_CHANGES_HOLD},
    {'y', ARGUMENT_TRANSLITERATION, 2, 2, EFFECT_NONE},
    {'z', ARGUMENT_NONE, 2, NOT_POSIX, EFFECT_NONE},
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

unsigned command_effects(const struct command *command) {
    const unsigned declared = command_kind_of(command->letter)->effects;
    return declared | (command_output(command) ? EFFECT_WRITES_FILE : 0) |
           (declared == 0 || command_runs_shell(command) ? EFFECT_OUTSIDE : 0);
}

bool program_has(const struct program *program, const char *letters) {
    for (size_t i = 0; i < program->count; i++)
        if (one_of(program->commands[i].letter, letters))
            return true;
    return false;
}

void program_free(struct program *program) {
    for (const struct regex *regex = program->regexes; regex; regex = regex->next)
        pattern_free(regex->pattern);
    match_cache_free(&program->match_cache);
    slice_map_free(&program->files_by_name[false]);
    slice_map_free(&program->files_by_name[true]);
    free(program->commands);
    pool_free(&program->pool);
}
