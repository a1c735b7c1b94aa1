// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "cli/options.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/help.h"
#include "cli/option-files.h"
#include "cli/option-name.h"
#include "cli/option-tables.h"
#include "minmax.h"
#include "xalloc.h"

enum { DEFAULT_LINE_LENGTH = 70 };

struct command_line {
    struct settings *settings;
    int count;
    char **arguments;
    size_t expressions;
    const char *after_bare_i;
    const char *file_list;
    bool has_seen_operand;
    bool joins_files; // -I
    idx_t given_capacity;
};

static struct source *add_source(struct settings *settings) {
    struct source *source = &settings->script.sources[settings->script.source_count++];
    source->syntax = settings->script.syntax;
    return source;
}

static void add_expression(struct command_line *line, const char *text) {
    struct source *source = add_source(line->settings);
    source->number = ++line->expressions;
    source->text = pool_copy(&line->settings->pool, slice_of(text));
}

static void note_option_file(struct run_options *run, const char *name) {
    run->option_files[run->option_file_count++] = name;
}

static void add_file(struct command_line *line, const char *name) {
    // In "#!/usr/bin/sed -f" with a CR LF line end, the kernel takes the CR for part of the -f.
    if (strcmp(name, "\r") == 0 && optind < line->count && access(name, F_OK) != 0)
        name = line->arguments[optind++];
    add_source(line->settings)->file = name;
    note_option_file(&line->settings->run, name);
}

static void add_variable(struct settings *settings, const char *definition, enum long_only option) {
    const bool from_file = option != OPTION_ARG;
    size_t len = 0;
    while (ascii_is_word(definition[len]))
        len++;
    if (len == 0 || definition[len] != '=')
        diag_exit(STATUS_USAGE,
                  from_file ? _("%s needs NAME=FILE, with letters, digits and _ in NAME")
                            : _("%s needs NAME=VALUE, with letters, digits and _ in NAME"),
                  option == OPTION_ARG_TABLE ? "--arg-table"
                  : from_file                ? "--arg-file"
                                             : "--arg");
    const char *value = definition + len + 1;
    if (from_file)
        note_option_file(&settings->run, value);
    settings->script.variables[settings->script.variable_count++] =
        (struct variable){{definition, len},
                          slice_of(value),
                          from_file ? value : NULL,
                          .is_table = option == OPTION_ARG_TABLE};
}

// This waits for the last option, which may be --text.
static void read_variables(struct settings *settings) {
    for (size_t i = 0; i < settings->script.variable_count; i++) {
        struct variable *variable = &settings->script.variables[i];
        if (variable->is_table)
            variable->table = read_table(variable->file, variable->name, &settings->pool);
        else if (variable->file)
            variable->value = read_value(variable->file, settings->run.text, &settings->pool);
    }
}

static void add_to_append(struct settings *settings, const char *lines) {
    struct slice *all = &settings->run.or_append;
    *all = all->data ? pool_printf(&settings->pool, "%.*s\n%s", (int)all->len, all->data, lines)
                     : pool_copy(&settings->pool, slice_of(lines));
    all->len -= *lines && all->data[all->len - 1] == '\n';
}

static void add_glob(struct settings *settings, const char *pattern, bool includes) {
    if (!globs_add(&settings->run.walk.globs, pattern, includes, &settings->pool))
        diag_exit(STATUS_USAGE, _("the braces in `%s' stand for too many globs"), pattern);
}

// The index of `value` in `choices`, which ends with null.
static int choose(const char *option, const char *value, const char *const *choices) {
    for (int i = 0; choices[i]; i++)
        if (strcmp(value, choices[i]) == 0)
            return i;
    diag_exit(STATUS_USAGE, _("invalid argument `%s' for %s; try --help"), value, option);
}

// GNU oddity: what is not a number is 0, and a negative one is huge.
static uintmax_t lenient_number(const char *text) {
    return strtoumax(text, NULL, 10);
}

// 0 if it is not a positive number.
static size_t job_count(const char *text) {
    return text[strspn(text, "0123456789")] == '\0' ? (size_t)MIN(lenient_number(text), INT_MAX)
                                                    : 0;
}

static void set_jobs(struct run_options *run, const char *text) {
    if ((run->jobs = job_count(text)) == 0)
        diag_exit(STATUS_USAGE, _("invalid argument `%s' for %s; try --help"), text, "--jobs");
}

// As in -i .bak on the BSDs. Such a word could be neither a script nor an input.
static bool suffix_follows(const struct command_line *line) {
    const char *word = optind < line->count ? line->arguments[optind] : "";
    struct stat status;
    return line->settings->script.source_count == 0 && !line->has_seen_operand && word[0] == '.' &&
           !strchr(word, '/') && lstat(word, &status) != 0;
}

static void set_in_place(struct command_line *line, const char *suffix, bool joins_files) {
    struct run_options *run = &line->settings->run;
    if (!suffix && suffix_follows(line))
        suffix = line->arguments[optind++];
    run->in_place = run->separate = true;
    run->edit.backup_suffix = suffix && *suffix ? suffix : NULL;
    line->joins_files = joins_files;
    line->after_bare_i = !suffix && optind < line->count ? line->arguments[optind] : NULL;
}

static void set_posix(struct syntax *syntax, const char *edition) {
    static const char *const editions[] = {"2024", NULL};
    if (edition)
        choose("--posix", edition, editions);
    syntax->conformance = CONFORM_POSIX;
    syntax->posix_2024 = edition != NULL;
}

_Noreturn static void refuse_option(const struct command_line *line) {
    const char letter = (char)optopt;
    const char *word = line->arguments[optind - 1] + strspn(line->arguments[optind - 1], "-");
    const char *advice = advice_on_option(optopt ? (struct slice){&letter, 1}
                                                 : (struct slice){word, strcspn(word, "=")});
    if (!isatty(STDERR_FILENO))
        exit_with_usage(line->settings->script.personality, NULL);
    // On a terminal, the help would scroll getopt's message away.
    diag_hint(_("%s --help lists the options"), diag_program());
    if (advice)
        diag_hint("%s", advice);
    exit(STATUS_USAGE);
}

static void set_must_change(struct run_options *run, const char *what) {
    static const char *const choices[] = {"each", "all", NULL};
    *(what ? &run->each_must_change : &run->must_change) = true;
    run->all_must_match |= what && choose("--must-change", what, choices) == 1;
}

static void set_recursive(struct run_options *run) {
    run->recursive = run->separate = run->keep_unchanged = run->edit.makes_directories = true;
}

static void apply(struct command_line *line, int option) {
    static const char *const colours[] = {"auto", "always", "never", NULL};
    static const char *const levels[] = {"mistakes", "portable", NULL};
    struct settings *settings = line->settings;
    struct run_options *run = &settings->run;
    struct syntax *syntax = &settings->script.syntax;
    run->allowed_ahead &= option_allows_ahead(option);
    // clang-format off
    switch (option) {
    case 'a': run->delay_files = true; break;
    case 'b': break; // there is no text mode to switch off
    case 'c': run->edit.copy = true; break;
    case 'e': add_expression(line, optarg); break;
    case 'f': add_file(line, optarg); break;
    case 'i': set_in_place(line, optarg, false); break;
    case 'I': set_in_place(line, optarg, true); break;
    case 'l': run->line_length = lenient_number(optarg); break;
    case 'n': run->quiet = true; break;
    case 's': run->separate = true; break;
    case 'u': run->unbuffered = true; break;
    case 'z': run->nul_lines = syntax->nul_lines = true; break;
    case 'r':
    case 'E': syntax->dialect = DIALECT_EXTENDED; break;
    case 'R': syntax->dialect = DIALECT_PERL; break;
    case OPTION_ARG:
    case OPTION_ARG_FILE:
    case OPTION_ARG_TABLE: add_variable(settings, optarg, (enum long_only)option); break;
    case OPTION_CHECK: run->check = run->separate = true; break;
    case OPTION_CONFIRM: run->confirm = run->keep_unchanged = true; break;
    case OPTION_EXCLUDE: add_glob(settings, optarg, false); break;
    case OPTION_INCLUDE: add_glob(settings, optarg, true); break;
    case OPTION_FILES0_FROM: line->file_list = optarg; break;
    case OPTION_FORCE_EXCLUDE: run->force_exclude = true; break;
    case OPTION_NO_IGNORE: run->walk.no_ignore = true; break;
    case OPTION_OR_APPEND: add_to_append(settings, optarg); break;
    case OPTION_RECURSIVE: set_recursive(run); break;
    case OPTION_GIT: set_recursive(run); run->walk.asks_git = true; break;
    case OPTION_SAVE_DIFF: run->saved_diff = optarg; break;
    case OPTION_SUMMARY: run->summary = true; break;
    case OPTION_COLOR: settings->colour = optarg ? choose("--color", optarg, colours) : COLOUR_AUTO; break;
    case OPTION_DEBUG: run->debug = true; break;
    case OPTION_DIFF: run->diff = run->separate = true; break;
    case OPTION_FOLLOW_SYMLINKS: run->follow_symlinks = true; break;
    case OPTION_JOBS: set_jobs(run, optarg); break;
    case OPTION_KEEP_UNCHANGED: run->keep_unchanged = true; break;
    case OPTION_LINT: settings->lint = LINT_MISTAKES + (optarg ? choose("--lint", optarg, levels) : 0); break;
    case OPTION_MUST_CHANGE: set_must_change(run, optarg); break;
    case OPTION_POSIX: set_posix(syntax, optarg); break;
    case OPTION_SANDBOX: settings->script.sandbox = true; break;
    case OPTION_SYNC: run->edit.sync = true; break;
    case OPTION_TEXT: run->text = true; break;
    case OPTION_HELP: exit_with_help(settings->script.personality);
    case OPTION_VERSION: exit_with_version();
    default: refuse_option(line);
    }
    // clang-format on
}

static bool s2p_honours(int option) {
    return (option <= CHAR_MAX && one_of(option, "abeflnrszERV?")) || option == OPTION_POSIX ||
           option == OPTION_SANDBOX || option == OPTION_HELP || option == OPTION_VERSION;
}

static void note_option(struct command_line *line, int option, const struct option *long_form) {
    struct settings *settings = line->settings;
    if (settings->given_count == (size_t)line->given_capacity)
        settings->given =
            xpalloc(settings->given, &line->given_capacity, 1, -1, sizeof *settings->given);
    struct given_option *given = &settings->given[settings->given_count];
    *given = (struct given_option){
        .letter = (char)(option <= CHAR_MAX ? option : 0),
        .name = long_form ? long_form->name : NULL,
        .value = optarg,
    };
    settings->given_count += option != OPTION_LINT;
    if (settings->script.personality != AS_S2P || s2p_honours(option))
        return;
    diag_exit(STATUS_USAGE, _("the option %s%s cannot be translated to Perl"),
              given->name ? "--" : "-", given->name ? given->name : (char[]){given->letter, '\0'});
}

static void read_environment(struct settings *settings) {
    const char *columns = getenv("COLS");
    uintmax_t width = columns ? lenient_number(columns) : 0;
    settings->run.line_length = width > 1 ? width - 1 : DEFAULT_LINE_LENGTH;
    const char *jobs = getenv("FRESHET_JOBS");
    settings->run.jobs = jobs ? job_count(jobs) : 0;
    if (getenv("POSIXLY_CORRECT"))
        settings->script.syntax.conformance = CONFORM_CORRECT;
    if (settings->script.personality == AS_PSED)
        settings->script.syntax.conformance = CONFORM_POSIX;
    settings->script.psed_escapes = getenv("PSEDEXTBRE");
}

// On macOS, -i '' means "no backup". GNU sed takes the empty word for the script or for a file,
// and then fails, unless the next word names a file too. Only in that case is the word kept.
static void drop_empty_suffix(struct command_line *line) {
    char **operands = line->arguments + optind;
    const int count = line->count - optind;
    int index = 0;
    while (index < count && operands[index] != line->after_bare_i)
        index++;
    if (index == count)
        return;
    if (*operands[index] != '\0') {
        line->settings->invocation.loose_suffix = operands[index];
        return;
    }
    struct stat status;
    if (index == 0 && line->settings->script.source_count == 0 &&
        (count < 3 || stat(operands[1], &status) == 0))
        return;
    memmove(operands + 1, operands, (size_t)index * sizeof *operands);
    optind++;
}

static void take_operands(struct command_line *line) {
    struct settings *settings = line->settings;
    struct invocation *invocation = &settings->invocation;
    invocation->options = settings->given;
    invocation->option_count = settings->given_count;
    drop_empty_suffix(line);
    if (settings->script.source_count == 0 && optind >= line->count) {
        struct buffer hint = {0};
        hint_at_operands(&hint, invocation);
        const struct slice advice = pool_take(&settings->pool, &hint);
        exit_with_usage(settings->script.personality, advice.len > 0 ? advice.data : NULL);
    }
    if (settings->script.source_count == 0)
        add_expression(line, invocation->script = line->arguments[optind++]);
    invocation->first_file = line->arguments[optind];
    settings->run.files = line->arguments + optind;
    settings->run.file_count = (size_t)(line->count - optind);
}

// Many names are valid scripts: with the script forgotten, the operand config would run as
// `c onfig' and replace every line of the tree.
static void refuse_file_as_script(const struct settings *settings) {
    const struct run_options *run = &settings->run;
    const char *script = settings->invocation.script;
    struct stat status;
    if (run->recursive && replaces_files(run) && settings->lint == LINT_OFF && script &&
        lstat(script, &status) == 0)
        diag_exit(STATUS_USAGE,
                  _("`%s' is the name of a file, so the script seems to be missing; if that is "
                    "the script, put -e before it"),
                  script);
}

// What follows from several options together.
static void derive_options(const struct command_line *line) {
    struct run_options *run = &line->settings->run;
    run->separate &= !line->joins_files;
    run->lists_changed = run->check && !run->diff;
    run->diff |= run->check;
    run->edit.refuses_outdated = run->recursive || run->summary || run->saved_diff || run->confirm;
    run->shows_notes = run->summary || isatty(STDERR_FILENO);
    run->colour = (run->diff || run->confirm) &&
                  options_want_colour(line->settings, run->diff ? STDOUT_FILENO : STDERR_FILENO);
}

static void check_combinations(const struct command_line *line) {
    const struct run_options *run = &line->settings->run;
    if (run->check && (run->confirm || run->saved_diff))
        diag_exit(STATUS_USAGE,
                  _("--check writes nothing, so it cannot go with --confirm or --save-diff"));
    if (run->confirm && !replaces_files(run))
        diag_exit(STATUS_USAGE, _("--confirm needs -i, without --diff"));
    if (run->saved_diff && !replaces_files(run))
        diag_exit(STATUS_USAGE, _("--save-diff needs -i, without --diff"));
    if (!run->recursive && !run->force_exclude &&
        (run->walk.globs.count > 0 || run->walk.no_ignore))
        diag_exit(
            STATUS_USAGE,
            _("--include, --exclude and --no-ignore need --recursive, --git or --force-exclude"));
    if (run->walk.asks_git && line->settings->script.sandbox)
        diag_exit(STATUS_USAGE, _("--git runs git, which --sandbox forbids; use --recursive"));
    if (line->file_list && run->file_count > 0)
        diag_exit(STATUS_USAGE, _("file operands cannot be combined with --files0-from"));
}

void options_parse(struct settings *settings, int argc, char **argv) {
    *settings = (struct settings){.script.personality = personality_of(diag_program()),
                                  .run.allowed_ahead = AHEAD_ALL};
    settings->script.sources = xcalloc((size_t)argc + 1, sizeof *settings->script.sources);
    settings->script.variables = xcalloc((size_t)argc + 1, sizeof *settings->script.variables);
    settings->run.walk.globs.all = xcalloc((size_t)argc + 1, sizeof(struct glob));
    settings->run.option_files = xcalloc((size_t)argc + 1, sizeof *settings->run.option_files);
    read_environment(settings);

    struct command_line line = {settings, .count = argc, .arguments = argv};
    for (;;) {
        const struct option *table = next_long_options(argc, argv);
        int index = -1;
        line.has_seen_operand |= optind < argc && (argv[optind][0] != '-' || !argv[optind][1]);
        int option = getopt_long(argc, argv, short_options, table, &index);
        if (option == -1)
            break;
        note_option(&line, option, index < 0 ? NULL : &table[index]);
        apply(&line, option);
    }

    read_variables(settings);
    take_operands(&line);
    derive_options(&line);
    check_combinations(&line);
    refuse_file_as_script(settings);
    if (line.file_list && settings->lint == LINT_OFF)
        read_file_list(line.file_list, &settings->run, &settings->pool);
}

bool options_want_colour(const struct settings *settings, int fd) {
    if (settings->colour != COLOUR_AUTO)
        return settings->colour == COLOUR_ALWAYS;
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(no_colour && *no_colour) && !(terminal && strcmp(terminal, "dumb") == 0) && isatty(fd);
}

void options_free(struct settings *settings) {
    free(settings->script.sources);
    free(settings->script.variables);
    free(settings->run.walk.globs.all);
    free(settings->run.option_files);
    free(settings->given);
    pool_free(&settings->pool);
}
