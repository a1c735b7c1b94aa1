// The walk over the program, and the checks of its structure.
#include <config.h>

#include "lint/lint.h"

#include <stdlib.h>

#include "io/writer.h"
#include "lint/portable.h"
#include "lint/regexes.h"
#include "lint/swallowed.h"
#include "xalloc.h"

// For each command:
struct facts {
    bool reachable;
    bool jumped_to;
};

static bool prints_something(const struct program *program) {
    for (const struct command *command = program->commands;
         command < program->commands + program->count; command++)
        if (one_of(command->letter, "=acFilLpPrR") ||
            (command->letter == 's' && command->substitution->print) ||
            (command->letter == 'e' && command->text.data))
            return true;
    return false;
}

static void check_options(struct linter *linter) {
    const struct lint_request *request = &linter->request;
    bool quiet = request->program->quiet;
    for (size_t i = 0; i < request->option_count; i++)
        quiet |= request->options[i].letter == 'n';
    for (size_t i = 0; i < request->option_count; i++) {
        const struct given_option *option = &request->options[i];
        if (option->letter != 'i')
            continue;
        if (!option->name && option->value && !option->value[strspn(option->value, "nrEsuzeR")])
            warn_of_option(linter, i, _("in -i%s, `%s' is the suffix of a backup; write -i -%s"),
                           option->value, option->value, option->value);
        if (quiet && !prints_something(request->program))
            warn_of_option(linter, i,
                           _("with -n this script prints nothing, so -i empties the files; "
                             "remove -n, or print with p"));
    }
}

static struct facts *find_facts(const struct program *program) {
    struct facts *facts = xcalloc(program->count + 1, sizeof *facts);
    size_t *pending = xnmalloc(program->count + 1, sizeof *pending);
    size_t pending_count = 0;
    pending[pending_count++] = 0;
    while (pending_count > 0) {
        for (size_t i = pending[--pending_count]; i < program->count && !facts[i].reachable; i++) {
            const struct command *command = &program->commands[i];
            const bool always = command_is_unconditional(command);
            facts[i].reachable = true;
            if (command_jumps(command) || (command->letter == '{' && !always))
                pending[pending_count++] = command->target;
            if (always && one_of(command->letter, "bcdDqQ"))
                break;
        }
    }
    for (size_t i = 0; i < program->count; i++)
        if (command_jumps(&program->commands[i]))
            facts[program->commands[i].target].jumped_to = true;
    free(pending);
    return facts;
}

static void check_label(struct linter *linter, const struct command *label, size_t index,
                        const struct facts *facts) {
    const int len = (int)label->text.len;
    if (len == 0)
        return;
    if (label->target != index)
        warn(linter, letter_of(label),
             _("duplicate label `%.*s': jumps go to the last one; rename or remove this one"), len,
             label->text.data);
    else if (!facts[index].jumped_to)
        warn(linter, letter_of(label), _("the label `%.*s' is unused; remove it"), len,
             label->text.data);
}

static void check_swallowed(struct linter *linter, const struct command *command, bool in_block) {
    const char *place = find_swallowed(command, in_block);
    if (place)
        warn(linter, place,
             one_of(command->letter, "aic")
                 ? _("this `%c' is part of the text; start a new line or a new -e before it")
                 : _("this `%c' is part of the file name; start a new line or a new -e before it"),
             *place);
}

static void check_regexes(struct linter *linter, const struct command *command) {
    const struct regex *regexes[] = {command->first.regex, command->last.regex,
                                     command->letter == 's' ? command->substitution->regex : NULL};
    for (size_t i = 0; i < sizeof regexes / sizeof(const struct regex *); i++) {
        if (!regexes[i] || !regexes[i]->pattern ||
            regexes[i]->pattern->spec.dialect == DIALECT_PERL)
            continue;
        check_regex(linter, regexes[i]);
        if (linter->request.level == LINT_PORTABLE)
            check_portable_regex(linter, regexes[i]);
    }
}

// Without `facts`, only what needs no links is checked.
static void check_commands(struct linter *linter, const struct facts *facts) {
    const struct program *program = linter->request.program;
    size_t depth = 0;
    bool in_dead_code = false;
    for (size_t i = 0; i < program->count; i++) {
        const struct command *command = &program->commands[i];
        linter->source = command->position.source;
        depth = depth + (command->letter == '{') - (command->letter == '}');
        check_regexes(linter, command);
        check_swallowed(linter, command, depth > 0);
        if (!facts)
            continue;
        if (command->letter == ':')
            check_label(linter, command, i, facts);
        in_dead_code &= !facts[i].reachable;
        if (!facts[i].reachable && !in_dead_code && !one_of(command->letter, ":}")) {
            warn(linter, command->written.data,
                 _("this command is unreachable; remove it, or give an address to the command "
                   "that leaves before it"));
            in_dead_code = true;
        }
        if (linter->request.level == LINT_PORTABLE)
            check_portable_command(linter, command);
    }
}

static bool print_report(struct linter *linter) {
    const bool clean = linter->report.len == 0;
    write_and_close_stdout(buffer_slice(&linter->report));
    buffer_free(&linter->report);
    return clean;
}

bool lint(struct lint_request request) {
    struct linter linter = {.request = request};
    check_options(&linter);
    if (request.level == LINT_PORTABLE)
        check_portable_options(&linter);
    struct facts *facts = find_facts(request.program);
    check_commands(&linter, facts);
    free(facts);
    return print_report(&linter);
}

void lint_unfinished(struct lint_request request) {
    struct linter linter = {.request = request};
    check_commands(&linter, NULL);
    print_report(&linter);
}
