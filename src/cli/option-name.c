// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "cli/option-name.h"

#include <strings.h>

#include "edit/location.h"

static bool ends_with(struct slice text, const char *suffix) {
    const size_t len = strlen(suffix);
    return text.len >= len && memcmp(text.data + text.len - len, suffix, len) == 0;
}

// Without its directory, and without the suffix that programs have on Windows.
static struct slice command_name(const char *path) {
    const size_t suffix = strlen(".exe");
    struct slice name = slice_of(path_last_part(path));
    if (name.len > suffix && strcasecmp(name.data + name.len - suffix, ".exe") == 0)
        name.len -= suffix;
    return name;
}

enum personality personality_of(const char *path) {
    // The installed names come first: with the prefix "tmp", tmpsed is not psed.
    static const char *const installed[] = {NAME_OF_SED, NAME_OF_SSED, NAME_OF_PSED, NAME_OF_S2P};
    static const char *const plain[] = {"sed", "ssed", "psed", "s2p"};
    const struct slice name = command_name(path);
    for (enum personality personality = AS_SED; personality <= AS_S2P; personality++)
        if (slice_equal(name, slice_of(installed[personality])))
            return personality;
    for (enum personality personality = AS_SSED; personality <= AS_S2P; personality++)
        if (ends_with(name, plain[personality]))
            return personality;
    return AS_SED;
}
