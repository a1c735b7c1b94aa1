#include <config.h>

#include "script/program.h"

#include <stdlib.h>

static const struct command_kind kinds[] = {
    {'{', ARGUMENT_OPEN, 2, 2, true},
    {'}', ARGUMENT_CLOSE, 0, 0, true},
    {'#', ARGUMENT_COMMENT, 0, 0, true},
    {':', ARGUMENT_LABEL, 0, 0, true},
    {'=', ARGUMENT_NONE, 2, 1, true},
    {'a', ARGUMENT_TEXT, 2, 1, true},
    {'b', ARGUMENT_JUMP, 2, 2, true},
    {'c', ARGUMENT_TEXT, 2, 2, true},
    {'d', ARGUMENT_NONE, 2, 2, true},
    {'D', ARGUMENT_NONE, 2, 2, true},
    {'e', ARGUMENT_SHELL, 2, 0, false},
    {'F', ARGUMENT_NONE, 2, 0, false},
    {'g', ARGUMENT_NONE, 2, 2, true},
    {'G', ARGUMENT_NONE, 2, 2, true},
    {'h', ARGUMENT_NONE, 2, 2, true},
    {'H', ARGUMENT_NONE, 2, 2, true},
    {'i', ARGUMENT_TEXT, 2, 1, true},
    {'l', ARGUMENT_NUMBER, 2, 1, true},
    {'L', ARGUMENT_NUMBER, 2, 0, false},
    {'n', ARGUMENT_NONE, 2, 2, true},
    {'N', ARGUMENT_NONE, 2, 2, true},
    {'p', ARGUMENT_NONE, 2, 2, true},
    {'P', ARGUMENT_NONE, 2, 2, true},
    {'q', ARGUMENT_NUMBER, 1, 1, true},
    {'Q', ARGUMENT_NUMBER, 1, 0, false},
    {'r', ARGUMENT_FILE_NAME, 2, 1, true},
    {'R', ARGUMENT_READ_FILE, 2, 0, false},
    {'s', ARGUMENT_SUBSTITUTION, 2, 2, true},
    {'t', ARGUMENT_JUMP, 2, 2, true},
    {'T', ARGUMENT_JUMP, 2, 0, false},
    {'v', ARGUMENT_VERSION, 2, 0, false},
    {'w', ARGUMENT_WRITE_FILE, 2, 2, true},
    {'W', ARGUMENT_WRITE_FILE, 2, 0, false},
    {'x', ARGUMENT_NONE, 2, 2, true},
    {'y', ARGUMENT_TRANSLITERATION, 2, 2, true},
    {'z', ARGUMENT_NONE, 2, 0, false},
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
        matcher_free(regex->matcher);
    free(program->commands);
    pool_free(&program->pool);
}
