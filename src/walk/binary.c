// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "walk/binary.h"

#include "scan.h"

// A small file of these formats may happen to have no control character.
static const char *const signatures[] = {
    "%PDF-1.",
    "%PDF-2.",
    "%FDF-1.",
    "\x89PNG",
    "\xff\xd8\xff", // JPEG
    "GIF87a",
    "GIF89a",
    "\x28\xb5\x2f\xfd", // Zstandard
    "\xfd\x37zXZ",
    "7z\xbc\xaf",
    "Rar!\x1a",
    "!<arch>\n",
    "!<thin>\n",
    "\177ELF",
    "version https://git-lfs.github.com/spec/",
    "version https://hawser.github.com/spec/", // its former name
};

bool binary_has_signature(struct slice start) {
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (slice_starts(start, signatures[i]))
            return true;
    // In bzip2, a digit for the size of the blocks stands between the two parts.
    return slice_starts(start, "BZh") && start.len > strlen("BZh9") &&
           slice_starts(slice_from(start, strlen("BZh9")), "1AY&SY");
}

static struct byte_set controls;

// Beside white space, text has what terminals use (bell, backspace, shift out and in, escape) and
// the Control-Z that ends a DOS file.
static void list_controls(void) {
    for (int byte = 0; byte < ' '; byte++)
        if (!one_of(byte, "\t\n\v\f\r\a\b\x0e\x0f\x1b\x1a"))
            byte_set_add(&controls, (unsigned char)byte);
}

bool binary_has_control(struct slice bytes) {
    if (!controls.has[0])
        list_controls();
    return scan_set(bytes, &controls) < bytes.len;
}
