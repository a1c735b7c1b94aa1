// The s command.
#include <config.h>

#include "exec/machine.h"

#include "match/engines/literal.h"

// From this length on, a pattern space is worth the trouble of keeping few copies of it.
enum { HUGE_TEXT = 1024 * 1024 };

static inline struct slice group_text(const struct regex *regex, const struct part *part,
                                      struct slice text, const struct span *groups) {
    size_t group = part->group;
    if (part->group_name)
        group = pattern_group_number(regex->pattern, part->group_name);
    if (group > regex->group_count)
        return slice_range(text, 0, 0);
    const struct span span = groups[regex_slot(regex, group)];
    return span.start == UNSET ? slice_range(text, 0, 0) : slice_range(text, span.start, span.end);
}

// Uses up `*first` if there is a character to apply it to.
static void append_converted(struct buffer *out, struct slice text, enum letter_case *first,
                             enum letter_case rest) {
    if (text.len == 0)
        return;
    const size_t len = *first == CASE_KEEP ? 0 : char_length(text);
    if (len > 0)
        append_in_case(out, slice_range(text, 0, len), *first);
    append_in_case(out, slice_from(text, len), rest);
    *first = CASE_KEEP;
}

static void append_changing_case(const struct rewrite *rewrite, struct slice text,
                                 const struct span *groups) {
    enum letter_case carried = CASE_KEEP;
    for (const struct part *part = rewrite->substitution->parts; part; part = part->next) {
        enum letter_case first = part->first != CASE_KEEP ? part->first : carried;
        append_converted(rewrite->out, part->text, &first, part->rest);
        append_converted(rewrite->out, group_text(rewrite->regex, part, text, groups), &first,
                         part->rest);
        // \u and \l reach across one empty group, and no further.
        carried = part->first != CASE_KEEP && part->group != UNSET ? first : CASE_KEEP;
    }
}

static inline void replace_match(struct rewrite *rewrite, struct slice text,
                                 const struct span *groups) {
    const char *match = text.data + groups->start;
    buffer_append_padded(rewrite->out, slice_between(rewrite->copied, match));
    rewrite->copied = text.data + groups->end;
    if (rewrite->substitution->changes_case) {
        append_changing_case(rewrite, text, groups);
        return;
    }
    for (const struct part *part = rewrite->substitution->parts; part; part = part->next) {
        if (part->text.len > 0)
            buffer_append_padded(rewrite->out, part->text);
        if (part->group != UNSET || part->group_name)
            buffer_append_padded(rewrite->out, group_text(rewrite->regex, part, text, groups));
    }
}

void rewrite_batch(struct rewrite *rewrite, struct slice text, const struct batch *batch) {
    const struct slice constant = rewrite->substitution->constant;
    const struct span *const end = batch->matches + batch->count;
    if (!constant.data || batch->count == 0) {
        for (const struct span *match = batch->matches; match < end; match++)
            replace_match(rewrite, text, match);
        return;
    }
    const char *copied = rewrite->copied;
    char *target = buffer_reserve(rewrite->out, (size_t)(text.data + end[-1].end - copied) +
                                                    batch->count * constant.len);
    for (const struct span *match = batch->matches; match < end; match++) {
        target = copy_padded(target, slice_between(copied, text.data + match->start));
        target = copy_padded(target, constant);
        copied = text.data + match->end;
    }
    rewrite->out->len = (size_t)(target - rewrite->out->data);
    rewrite->copied = copied;
}

// Replaces every match from `from` on, as far as batches can find them. Returns how far that is.
static size_t rewrite_in_batches(struct rewrite *rewrite, struct slice text, size_t from) {
    const struct literal_search *literal = matcher_literal_search(rewrite->matcher);
    struct batch batch;
    batch.from = from;
    for (bool sure = literal && literal_can_search_all(literal); sure && batch.from < text.len;) {
        sure = literal_search_all(literal, text, &batch);
        rewrite_batch(rewrite, text, &batch);
    }
    return batch.from;
}

bool rewrite_matches(struct rewrite *rewrite, struct subject *subject, const struct span *groups) {
    const struct substitution *substitution = rewrite->substitution;
    const struct slice text = subject->text;
    uintmax_t count = 0;
    size_t from = 0;
    for (size_t previous_end = UNSET; groups;) {
        struct span match = *groups;
        // An empty match right after another match does not count.
        const bool counts = match.start < match.end || match.start != previous_end;
        if (counts && ++count >= substitution->occurrence) {
            replace_match(rewrite, text, groups);
            if (!substitution->global)
                break;
            match.end = rewrite_in_batches(rewrite, text, match.end);
            if (match.end == text.len)
                break;
        }
        previous_end = match.end;
        if (match.end > from)
            from = match.end;
        else if (from < text.len)
            from += char_at(text, from).len;
        else
            break;
        groups = matcher_search(rewrite->matcher, subject, from, substitution->want);
    }
    return count >= substitution->occurrence;
}

// The first time that the empty regex stands for an address, the references are checked.
static void check_references(struct machine *machine, const struct substitution *substitution,
                             const struct regex *regex) {
    struct buffer message = {0};
    for (const struct part *part = substitution->parts; part; part = part->next)
        if (part->group_name && message.len == 0 &&
            pattern_group_number(regex->pattern, part->group_name) == UNSET)
            buffer_printf(&message, _("invalid reference \\g{%s} on `s' command's RHS"),
                          part->group_name);
    if (!regex->pattern->spec.substitutes && !machine->has_groups[regex->index] &&
        substitution->highest_group > regex->group_count && message.len == 0 &&
        machine->program->conformance == CONFORM_GNU)
        buffer_printf(&message, _("invalid reference \\%zu on `s' command's RHS"),
                      substitution->highest_group);
    if (message.len > 0)
        script_fail_late(machine->program, buffer_string(&message));
    machine->has_groups[regex->index] = true;
}

// A change that is local is spliced in; otherwise the whole text is built anew.
static bool edit_pattern(struct machine *machine, struct rewrite *rewrite,
                         const struct span *groups) {
    struct space *pattern = machine->pattern;
    const struct slice text = space_text(pattern);
    const size_t start = groups->start;
    const struct substitution *substitution = rewrite->substitution;
    if (substitution->constant.data && !substitution->global && substitution->occurrence <= 1 &&
        !pattern->ends) {
        space_splice(pattern, start, groups->end, substitution->constant);
        return true;
    }

    const bool is_local =
        !pattern->ends &&
        (!substitution->global || (pattern->storage == STORAGE_OWN && start > text.len / 2));
    rewrite->out->len = 0;
    if (!is_local)
        buffer_reserve(rewrite->out, text.len);
    rewrite->copied = text.data + (is_local ? start : 0);
    if (!rewrite_matches(rewrite, &pattern->subject, groups))
        return false;

    const size_t end = (size_t)(rewrite->copied - text.data);
    if (is_local) {
        space_splice(pattern, start, end, buffer_slice(rewrite->out));
    } else {
        buffer_append_padded(rewrite->out, slice_from(text, end));
        space_adopt(pattern, rewrite->out, start);
    }
    return true;
}

void substitute(struct machine *machine, const struct substitution *substitution) {
    const struct regex *regex = use_regex(machine, substitution->regex);
    if (regex != substitution->regex)
        check_references(machine, substitution, regex);
    struct matcher *matcher = matcher_of(machine, regex);
    const struct span *groups = matcher_search(matcher, &machine->pattern->subject, 0,
                                               machine->tracing ? WANT_GROUPS : substitution->want);
    if (!groups)
        return;
    machine->matched = true;
    if (machine->tracing)
        trace_groups(machine, regex, groups);
    if (!edit_pattern(machine,
                      &(struct rewrite){substitution, regex, matcher, &machine->scratch, NULL},
                      groups))
        return;

    if (space_text(machine->pattern).len >= HUGE_TEXT)
        input_release_memory(machine);
    machine->replaced = true;
    machine->spare_terminated = machine->pattern->terminated;
    if (substitution->print && !substitution->print_result)
        output_space(&machine->output, machine->pattern);
    if (substitution->evaluate)
        evaluate_pattern(machine);
    if (substitution->print_result)
        output_space(&machine->output, machine->pattern);
    if (substitution->file)
        output_space(file_output(machine, substitution->file), machine->pattern);
}
