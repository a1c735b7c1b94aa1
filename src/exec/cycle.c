// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "exec/cycle.h"

#include "exec/address.h"
#include "exec/fill.h"
#include "exec/list.h"
#include "exec/shell.h"
#include "exec/substitute.h"
#include "speculation.h"

// What happens after a command.
enum flow {
    FLOW_NEXT,
    FLOW_JUMP,
    FLOW_RESTART, // run the script again without reading a line
    FLOW_END,     // end the cycle as usual
    FLOW_DISCARD, // end the cycle without writing the pattern space
    FLOW_QUIT,
};

// From this length on, a pattern space is worth the trouble of keeping few copies of it.
enum { HUGE_TEXT = 1024 * 1024 };

static void print_automatically(struct engine *engine) {
    if (!engine->settings.quiet)
        output_space(&engine->output, engine->pattern);
}

static inline bool read_line(struct engine *engine, bool append) {
    if (append_is_pending(&engine->appends))
        append_flush(&engine->appends, &engine->files, &engine->output);
    engine->replaced = false;
    return input_read(&engine->input, engine->pattern, append);
}

// The text of i and c ends in a newline, which gives way to the delimiter.
static void print_text(struct engine *engine, struct slice text) {
    if (text.data)
        output_line(&engine->output, slice_range(text, 0, text.len - 1), true, NULL);
}

static void print_line_number(struct engine *engine) {
    char digits[3 * sizeof(uintmax_t)];
    char *start = digits + sizeof digits;
    for (uintmax_t line = engine->input.place.line; line > 0; line /= 10)
        *--start = (char)('0' + line % 10);
    output_line(&engine->output, (struct slice){start, (size_t)(digits + sizeof digits - start)},
                true, NULL);
}

static enum flow change(struct engine *engine, const struct step *step) {
    if (step->range != RANGE_ACTIVE)
        print_text(engine, step->command->text);
    return FLOW_DISCARD;
}

static enum flow delete_first_line(struct engine *engine) {
    const struct slice text = space_text(engine->pattern);
    const size_t len = scan_byte(text, engine->input.delimiter);
    if (len == text.len || (len + 1 == text.len && engine->program->personality == AS_PSED))
        return FLOW_DISCARD;
    space_drop_front(engine->pattern, len + 1);
    return FLOW_RESTART;
}

static enum flow next_line(struct engine *engine) {
    const bool is_last = input_is_last(&engine->input);
    print_automatically(engine);
    return !is_last && read_line(engine, false) ? FLOW_NEXT : FLOW_DISCARD;
}

static enum flow append_next_line(struct engine *engine, const struct step *step) {
    shortcut_offer(&engine->shortcuts.before_append, engine->shortcuts.context, step);
    if (!input_is_last(&engine->input) && read_line(engine, true))
        return FLOW_NEXT;
    return engine->program->conformance == CONFORM_GNU ? FLOW_END : FLOW_DISCARD;
}

static enum flow quit(struct engine *engine, const struct command *command) {
    if (command->letter == 'q') {
        print_automatically(engine);
        append_flush(&engine->appends, &engine->files, &engine->output);
    }
    engine->quit_status = command->has_number ? (int)(command->number & 0xff) : 0;
    return FLOW_QUIT;
}

static enum flow jump_if_replaced(struct engine *engine, bool wanted) {
    const bool replaced = engine->replaced;
    engine->replaced = false;
    return replaced == wanted ? FLOW_JUMP : FLOW_NEXT;
}

static void exchange(struct engine *engine) {
    engine->hold = engine->pattern;
    engine->pattern = engine->hold->twin;
}

static void transliterate_pattern(struct engine *engine, struct step *step) {
    engine->scratch.len = 0;
    char_map_append(step_char_map(step), space_text(engine->pattern), &engine->scratch);
    space_adopt(engine->pattern, &engine->scratch, 0);
}

static void evaluate_pattern(struct engine *engine) {
    struct space *pattern = engine->pattern;
    shell_capture(&engine->files, space_text(pattern), &engine->scratch);
    space_adopt(pattern, &engine->scratch, 0);
    const bool terminated = pattern->terminated;
    pattern->terminated = engine->replaced_text_was_terminated;
    engine->replaced_text_was_terminated = terminated;
}

static void evaluate(struct engine *engine, const struct command *command) {
    if (command->text.data)
        shell_run(&engine->files, slice_range(command->text, 0, command->text.len - 1),
                  &engine->output);
    else
        evaluate_pattern(engine);
}

static void obey_flags(struct engine *engine, const struct substitution *substitution) {
    if (substitution->print && !substitution->print_result)
        output_space(&engine->output, engine->pattern);
    if (substitution->evaluate)
        evaluate_pattern(engine);
    if (substitution->print_result)
        output_space(&engine->output, engine->pattern);
    if (substitution->file)
        output_space(files_output(&engine->files, substitution->file), engine->pattern);
}

static void substitute(struct engine *engine, struct step *step) {
    const struct substitution *substitution = step->command->substitution;
    struct space *pattern = engine->pattern;
    const struct regex *regex = regexes_use(&engine->regexes, substitution->regex);
    if (regex != substitution->regex)
        regexes_check_references(&engine->regexes, substitution, regex);
    struct matcher *matcher = regexes_matcher(&engine->regexes, regex);
    const struct span *groups = matcher_search(
        matcher, &pattern->subject, 0, engine->tracer.writer ? WANT_GROUPS : substitution->want);
    if (!groups)
        return;
    engine->regexes.matched = true;
    if (engine->tracer.writer)
        trace_groups(&engine->tracer, regex, space_text(pattern), groups);
    if (engine->observer.call)
        engine->observer.call(engine->observer.context, step);
    if (!rewrite_space(&(struct rewrite){substitution, regex, matcher, &engine->cases,
                                         &engine->scratch, &step->replacements,
                                         .delimiter = engine->input.delimiter},
                       pattern, groups))
        return;

    if (space_text(pattern).len >= HUGE_TEXT)
        reader_release_block(engine->input.reader);
    engine->replaced = true;
    engine->replaced_text_was_terminated = pattern->terminated;
    obey_flags(engine, substitution);
}

static void read_file(struct engine *engine, const struct command *command) {
    if (command->prepends)
        files_copy(&engine->files, command->text.data, &engine->output);
    else
        append_file(&engine->appends, command->text.data);
}

static uintmax_t width_for(const struct engine *engine, const struct command *command) {
    return command->has_number ? command->number : engine->settings.line_length;
}

static void list(struct engine *engine, const struct command *command) {
    list_text(&engine->output, space_text(engine->pattern), width_for(engine, command),
              engine->program->personality == AS_PSED, &engine->scratch);
}

static void fill(struct engine *engine, const struct command *command) {
    fill_text(&engine->output, space_text(engine->pattern), width_for(engine, command),
              &engine->scratch);
}

static inline enum flow execute(struct engine *engine, struct step *step) {
    const struct command *command = step->command;
    // clang-format off
    switch (step->letter) {
    case 'b': return FLOW_JUMP;
    case 'c': return change(engine, step);
    case 'd': return FLOW_DISCARD;
    case 'D': return delete_first_line(engine);
    case 'n': return next_line(engine);
    case 'N': return append_next_line(engine, step);
    case 'q':
    case 'Q': return quit(engine, command);
    case 't': return jump_if_replaced(engine, true);
    case 'T': return jump_if_replaced(engine, false);

    case '=': print_line_number(engine); break;
    case 'a': append_text(&engine->appends, command->text); break;
    case 'e': evaluate(engine, command); break;
    case 'F': output_line(&engine->output, slice_of(engine->input.place.name), true, NULL); break;
    case 'g': space_assign(engine->pattern); break;
    case 'G': space_join(engine->pattern, engine->input.delimiter); break;
    case 'h': space_assign(engine->hold); break;
    case 'H': space_join(engine->hold, engine->input.delimiter); break;
    case 'i': print_text(engine, command->text); break;
    case 'l': list(engine, command); break;
    case 'L': fill(engine, command); break;
    case 'p': output_space(&engine->output, engine->pattern); break;
    case 'P': output_first_line(&engine->output, engine->pattern); break;
    case 'r': read_file(engine, command); break;
    case 'R': append_line(&engine->appends, &engine->files, command->file); break;
    case 's': substitute(engine, step); break;
    case 'w': output_space(files_output(&engine->files, command->file), engine->pattern); break;
    case 'W': output_first_line(files_output(&engine->files, command->file), engine->pattern); break;
    case 'x': exchange(engine); break;
    case 'y': transliterate_pattern(engine, step); break;
    case 'z': space_clear(engine->pattern); break;
    default: break; // { } :
    }
    // clang-format on
    return FLOW_NEXT;
}

// Returns how the cycle ends.
static inline enum flow run_script(struct engine *engine) {
    struct tracer *const tracer = engine->tracer.writer ? &engine->tracer : NULL;
    struct step *step = engine->steps.first;
    while (step && (!step->may_be_skipped || (step = engine->shortcuts.skip_steps(
                                                  engine->shortcuts.context, step)) != NULL)) {
        if (tracer)
            trace_command(tracer, step->command);
        if (!step->unconditional &&
            !step_selects_line(step, &engine->input, &engine->regexes, &engine->pattern->subject)) {
            step = step->otherwise;
            continue;
        }
        const enum flow flow = execute(engine, step);
        if (flow > FLOW_RESTART) {
            if (tracer && flow != FLOW_QUIT && step->letter != 'D')
                trace_end_of_cycle(tracer);
            return flow;
        }
        if (tracer)
            trace_effect(tracer, step->letter, engine->pattern);
        if (flow == FLOW_NEXT) {
            step = step->next;
            continue;
        }
        abandon_if_cancelled(); // a loop may never end
        step = flow == FLOW_JUMP ? step->jump : engine->steps.first;
    }
    if (tracer)
        trace_end_of_cycle(tracer);
    return FLOW_END;
}

bool run_cycles(struct engine *engine) {
    while (read_line(engine, false)) {
        if (engine->tracer.writer)
            trace_input(&engine->tracer, &engine->input, engine->pattern);
        const enum flow flow = run_script(engine);
        if (flow == FLOW_QUIT)
            return true;
        if (flow == FLOW_END)
            print_automatically(engine);
        shortcut_offer(&engine->shortcuts.between_cycles, engine->shortcuts.context, NULL);
    }
    return false;
}
