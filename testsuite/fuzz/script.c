// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Fuzzes the script compiler. The first byte chooses the options, and the rest is the script.
#include <config.h>

#include "fuzz.h"

#include "script/compile.h"
#include "script/print.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || is_slow_for_gnulib((struct slice){(const char *)data + 1, size - 1}))
        return 0;
    const unsigned options = data[0];
    struct pool pool = {0};
    const struct syntax syntax = {(enum dialect)(options % 3), (enum conformance)(options / 3 % 3),
                                  options / 9 % 2, false};
    struct source source = {.text =
                                pool_copy(&pool, (struct slice){(const char *)data + 1, size - 1}),
                            .syntax = syntax};
    struct variable variables[] = {{slice_of("a"), slice_of("\\(/&\n"), NULL},
                                   {slice_of("b"), slice_of(""), NULL}};
    const struct script script = {&source,   1,
                                  variables, options / 18 % 2 ? 2 : 0,
                                  syntax,    (enum personality)(options / 36 % 3),
                                  "<wy",     false};

    struct program program;
    struct script_error error;
    struct buffer printed = {0};
    if (script_compile(&script, &program, &error)) {
        for (size_t i = 0; i < program.count; i++) {
            require(program.commands[i].target <= program.count);
            print_command(&printed, &program.commands[i]);
        }
    } else {
        require(error.message.len > 0 && error.caret.offset <= source.text.len);
    }
    buffer_free(&printed);
    buffer_free(&error.message);
    program_free(&program);
    pool_free(&pool);
    return 0;
}
