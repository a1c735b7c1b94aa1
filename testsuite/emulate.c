// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Stands in for a program of another processor, whatever name it is called by.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// EMULATOR, PROGRAM and the assignment LOCPATH are defined when this is compiled.
int main(int argc, char **argv) {
    char *const start[] = {EMULATOR, "-E", LOCPATH, "-0", argv[0], PROGRAM};
    const size_t count = sizeof start / sizeof *start;
    char **command = calloc(count + (size_t)argc, sizeof *command);
    if (!command)
        return EXIT_FAILURE;
    memcpy(command, start, sizeof start);
    memcpy(command + count, argv + 1, (size_t)argc * sizeof *argv);
    execv(EMULATOR, command);
    perror(EMULATOR);
    free(command);
    return EXIT_FAILURE;
}
