// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "bulk/pipeline.h"

#include "bulk/filter.h"
#include "minmax.h"
#include "speculation.h"

enum { MOST_FILTERED = 1024 * 1024 }; // bytes that one filter may make of a portion
enum { LEAST_PORTION = 1024 };

// Text on its way through the filters.
struct stage {
    size_t filter;
    struct slice lines;
    unsigned own;  // a bit for the buffer that holds `lines`; none if the reader does
    unsigned busy; // and one for each buffer that an earlier stage has yet to finish with
};

// Those that start in the first `size` bytes.
static struct slice first_lines(struct slice lines, size_t size) {
    const size_t least = MIN(lines.len - 1, size);
    return slice_range(lines, 0,
                       least + scan_byte(slice_from(lines, least), lines.data[lines.len - 1]) + 1);
}

// A filter that can make its text much longer is given a few lines at a time.
static void run_stage(struct pipeline *pipeline, const struct forecast *forecast,
                      struct stage stage) {
    if (stage.filter == forecast->filter_count) {
        struct executor *executor = pipeline->executor;
        if (forecast_is_plain(forecast))
            output_lines(&executor->output, stage.lines, stage.own == 0);
        else
            template_print(
                &forecast->template,
                (struct line_groups){stage.lines, forecast->height, executor->input.place.line + 1},
                &executor->output, &executor->scratch);
        return;
    }
    struct step *filter = forecast->filters[stage.filter];
    const size_t spare = (size_t)__builtin_ctz(~(stage.busy | stage.own));
    for (struct slice rest = stage.lines; rest.len > 0;) {
        const struct slice portion = first_lines(rest, MOST_FILTERED / filter_growth(filter));
        const struct slice result =
            filter_lines(pipeline->executor, filter, portion, &pipeline->buffers[spare]);
        rest = slice_from(rest, portion.len);
        if (result.len > 0)
            run_stage(pipeline, forecast,
                      (struct stage){stage.filter + 1, result,
                                     result.data == portion.data ? stage.own : 1U << spare,
                                     stage.busy | (rest.len > 0 ? stage.own : 0)});
    }
}

static struct slice without_crs(struct slice lines, struct buffer *out) {
    out->len = 0;
    char *target = buffer_reserve(out, lines.len);
    for (size_t len; lines.len > 0; lines = slice_from(lines, len + 1)) {
        len = scan_byte(lines, '\n');
        target = copy_padded(target, slice_range(lines, 0, len - 1));
        *target++ = '\n';
    }
    out->len = (size_t)(target - out->data);
    return buffer_slice(out);
}

// Lines that go through all the filters before anything is written.
struct trial {
    struct pipeline *pipeline;
    const struct forecast *forecast;
    struct slice lines; // and afterwards the bytes to be written
};

static void filter_whole(void *context) {
    struct trial *trial = context;
    struct pipeline *pipeline = trial->pipeline;
    struct executor *executor = pipeline->executor;
    struct buffer *buffers = pipeline->buffers;
    struct slice lines = pipeline->crlf ? without_crs(trial->lines, &buffers[0]) : trial->lines;
    for (size_t i = 0; i < trial->forecast->filter_count && lines.len > 0; i++)
        lines = filter_lines(executor, trial->forecast->filters[i], lines,
                             &buffers[lines.data == buffers[0].data]);
    trial->lines = executor->output.style
                       ? output_encode_lines(&executor->output, lines, pipeline->crlf)
                       : lines;
}

// A message has to name the line, which a filter does not know. So an error only ends the attempt.
static bool try_whole(struct pipeline *pipeline, const struct forecast *forecast,
                      struct slice lines) {
    struct trial trial = {pipeline, forecast, lines};
    state_save(&pipeline->before_trial, pipeline->executor);
    if (!speculate(filter_whole, &trial)) {
        state_load(&pipeline->before_trial, pipeline->executor);
        return false;
    }
    if (trial.lines.len > 0)
        output_lines(&pipeline->executor->output, trial.lines, trial.lines.data == lines.data);
    return true;
}

bool pipeline_print(struct pipeline *pipeline, const struct forecast *forecast,
                    struct slice *lines) {
    const struct output *output = &pipeline->executor->output;
    if (!forecast->may_fail && !output->style) {
        run_stage(pipeline, forecast, (struct stage){.lines = *lines});
        return true;
    }
    // Nothing may be written before all has succeeded, so the portion is cut to size at the start.
    size_t size = MOST_FILTERED;
    for (size_t i = 0; i < forecast->filter_count; i++)
        size /= filter_growth(forecast->filters[i]);
    *lines = first_lines(*lines, MAX(size, LEAST_PORTION));
    return try_whole(pipeline, forecast, *lines);
}

void pipeline_free(struct pipeline *pipeline) {
    state_free(&pipeline->before_trial);
    for (size_t i = 0; i <= MOST_FILTERS; i++)
        buffer_free(&pipeline->buffers[i]);
}
