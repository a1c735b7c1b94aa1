#include <config.h>

#include "bulk/pipeline.h"

#include "bulk/filter.h"
#include "minmax.h"

enum { MOST_FILTERED = 1024 * 1024 }; // bytes that one filter may make of a piece

// Text on its way through the filters.
struct stage {
    size_t filter;
    struct slice lines;
    unsigned own;  // a bit for the buffer that holds `lines`; none if the reader does
    unsigned busy; // and one for each buffer that an earlier stage has yet to finish with
};

// A filter that can make its text much longer is given a few lines at a time.
static void run_stage(struct pipeline *pipeline, const struct forecast *forecast,
                      struct stage stage) {
    if (stage.filter == forecast->filter_count) {
        output_lines(&pipeline->engine->output, stage.lines, stage.own == 0);
        return;
    }
    struct step *filter = forecast->filters[stage.filter];
    const size_t spare = (size_t)__builtin_ctz(~(stage.busy | stage.own));
    for (struct slice rest = stage.lines; rest.len > 0;) {
        const size_t least = MIN(rest.len - 1, MOST_FILTERED / filter_growth(filter));
        const struct slice piece = slice_range(
            rest, 0,
            least + scan_byte(slice_from(rest, least), pipeline->engine->input.delimiter) + 1);
        const struct slice result =
            filter_lines(pipeline->engine, filter, piece, &pipeline->buffers[spare]);
        rest = slice_from(rest, piece.len);
        if (result.len > 0)
            run_stage(pipeline, forecast,
                      (struct stage){stage.filter + 1, result,
                                     result.data == piece.data ? stage.own : 1U << spare,
                                     stage.busy | (rest.len > 0 ? stage.own : 0)});
    }
}

void pipeline_print(struct pipeline *pipeline, const struct forecast *forecast,
                    struct slice lines) {
    if (lines.len > 0)
        run_stage(pipeline, forecast, (struct stage){.lines = lines});
}

void pipeline_free(struct pipeline *pipeline) {
    for (size_t i = 0; i <= MOST_FILTERS; i++)
        buffer_free(&pipeline->buffers[i]);
}
