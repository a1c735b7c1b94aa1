// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Wiring: options -> script -> program -> one of its three users (run, lint, translate).
#include <config.h>

#include <stdlib.h>
#include <unistd.h>

#include "cli/options.h"
#include "job/job.h"
#include "job/written-files.h"
#include "lint/hints.h"
#include "report/notes.h"
#include "s2p/s2p.h"
#include "tuning.h"

static bool will_run(const struct settings *settings) {
    return settings->lint == LINT_OFF && settings->script.personality != AS_S2P;
}

static struct lint_request lint_request_for(const struct settings *settings,
                                            const struct program *program) {
    return (struct lint_request){program,           settings->lint,
                                 settings->given,   settings->given_count,
                                 &settings->script, settings->run.text};
}

static struct hint_context hint_context_for(const struct settings *settings) {
    const bool is_terminal = isatty(STDERR_FILENO);
    return (struct hint_context){is_terminal, is_terminal || settings->lint != LINT_OFF,
                                 options_want_colour(settings, STDERR_FILENO),
                                 &settings->invocation, settings->run.text};
}

static int report_error(const struct settings *settings, const struct program *program,
                        struct script_error *error) {
    // GNU oddity: the files of w are created as the script is compiled, so even a faulty script
    // leaves them.
    if (will_run(settings) && !settings->run.diff && !settings->run.delay_files)
        create_script_files(program);
    diag_warn_verbatim(buffer_string(&error->message));
    buffer_free(&error->message);
    explain_error(error, program, hint_context_for(settings));
    if (settings->lint == LINT_OFF)
        return (int)error->status;
    lint_unfinished(lint_request_for(settings, program));
    return STATUS_USAGE;
}

static void refuse_side_effects(const struct program *program, const char *option) {
    for (size_t i = 0; i < program->count; i++) {
        const struct script_file *file = command_output(&program->commands[i]);
        if (command_runs_shell(&program->commands[i]))
            diag_exit(STATUS_USAGE, _("%s cannot preview a script that runs commands"), option);
        if (file && file->kind != FILE_STDOUT && file->kind != FILE_STDERR)
            diag_exit(STATUS_USAGE, _("%s cannot preview a script that writes the file %s"), option,
                      file->name);
    }
}

static int use_program(const struct settings *settings, const struct program *program) {
    const struct run_options *run = &settings->run;
    if (settings->lint != LINT_OFF)
        return lint(lint_request_for(settings, program)) ? STATUS_OK : STATUS_USAGE;
    notes_on_script(&settings->script, program, run);
    if (settings->script.personality == AS_S2P) {
        translate_to_perl(program, (struct s2p_options){run->quiet, run->separate, run->nul_lines,
                                                        run->delay_files, run->line_length});
        return STATUS_OK;
    }
    if (run->diff)
        refuse_side_effects(program, run->check ? "--check" : "--diff");
    const int status = run_program(program, run);
    if (status == STATUS_UNREADABLE)
        explain_unreadable(hint_context_for(settings));
    return status;
}

int main(int argc, char **argv) {
    if (argc > 0)
        diag_set_program(argv[0]);
    chars_use_locale();
    tuning_set(getenv("FRESHET_TUNING"));

    struct settings settings;
    options_parse(&settings, argc, argv);
    for (size_t i = 0; i < settings.script.source_count; i++)
        if (settings.script.sources[i].file)
            source_load(&settings.script.sources[i], &settings.pool);

    struct program program;
    struct script_error error;
    const int status = script_compile(&settings.script, &program, &error)
                           ? use_program(&settings, &program)
                           : report_error(&settings, &program, &error);
    program_free(&program);
    options_free(&settings);
    return status;
}
