// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The walk over the program, and the checks of its structure.
#include <config.h>

#include "lint/lint.h"

#include <stdlib.h>

#include "io/writer.h"
#include "lint/lone-cr.h"
#include "lint/portable.h"
#include "lint/regexes.h"
#include "lint/slips.h"
#include "lint/swallowed.h"
#include "script/newlines.h"
#include "xalloc.h"

// For each command:
struct facts {
    bool reachable;
    bool jumped_to;
};

static bool prints(const struct command *command) {
    return one_of(command->letter, "=acFilLpPrR") ||
           (command->letter == 's' && command->substitution->print) ||
           (command->letter == 'e' && command->text.data);
}

static bool has_effect(const struct command *command) {
    return prints(command) || command_output(command) || command_runs_shell(command) ||
           (one_of(command->letter, "qQ") && command->has_number);
}

static bool any_command(const struct program *program, bool (*test)(const struct command *)) {
    for (size_t i = 0; i < program->count; i++)
        if (test(&program->commands[i]))
            return true;
    return false;
}

static void check_options(struct linter *linter) {
    const struct lint_request *request = &linter->request;
    for (size_t i = 0; i < request->option_count; i++) {
        const struct given_option *option = &request->options[i];
        if (suffix_is_options(option))
            warn_of_option(linter, i, _("in -i%s, `%s' is the suffix of a backup; write -i -%s"),
                           option->value, option->value, option->value);
    }
    const size_t quiet = find_option(linter, "n");
    const size_t in_place = find_option(linter, "iI");
    if (in_place != UNSET && (quiet != UNSET || request->program->quiet) &&
        !any_command(request->program, prints))
        warn_of_option(linter, in_place,
                       _("with -n this script prints nothing, so -i empties the files; "
                         "remove -n, or print with p"));
    else if (quiet != UNSET && request->program->count > 0 &&
             !any_command(request->program, has_effect) && !has_option(linter, "must-change"))
        warn_of_option(linter, quiet,
                       _("with -n this script prints nothing; remove -n, or print with p"));
}

static void check_sources(struct linter *linter) {
    const struct script *script = linter->request.script;
    for (size_t i = 0; i < script->source_count; i++) {
        linter->source = &script->sources[i];
        const char *place = find_lone_cr(linter->request.program, linter->source);
        if (place)
            warn(linter, place, "%s", lone_cr_advice());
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
        if (!regexes[i] || !regexes[i]->pattern)
            continue;
        check_line_ends(linter, regexes[i]);
        if (linter->source->syntax.dialect == DIALECT_PERL) {
            if (i < 2 || !command->substitution->in_all_spellings)
                check_perl_regex(linter, regexes[i]);
            continue;
        }
        check_regex(linter, command, regexes[i]);
        if (linter->request.level == LINT_PORTABLE)
            check_portable_regex(linter, regexes[i]);
    }
    check_variables(linter, command);
    linter->makes_newlines |= makes_newline(command);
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
        check_slips(linter, command);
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
    struct linter linter = linter_new(request);
    check_options(&linter);
    if (request.level == LINT_PORTABLE)
        check_portable_options(&linter);
    check_sources(&linter);
    struct facts *facts = find_facts(request.program);
    check_commands(&linter, facts);
    free(facts);
    return print_report(&linter);
}

void lint_unfinished(struct lint_request request) {
    struct linter linter = linter_new(request);
    linter.makes_newlines = true; // the rest may
    check_sources(&linter);
    check_commands(&linter, NULL);
    print_report(&linter);
}

void lint_regexes_as_notes(const struct program *program, bool text) {
    struct linter linter = linter_new((struct lint_request){program, LINT_MISTAKES, .text = text});
    linter.as_notes = true;
    for (size_t i = 0; i < program->count; i++) {
        linter.source = program->commands[i].position.source;
        check_regexes(&linter, &program->commands[i]);
    }
    buffer_free(&linter.report);
}
