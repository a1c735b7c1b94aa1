// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// Workers touch a megabyte or more each. With small pages that can take longer than their work,
// above all in a virtual machine.
#ifndef PARALLEL_HEAP_H
#define PARALLEL_HEAP_H

#include <stddef.h>

// Where malloc can be told so, gives all threads one heap, whose next stretch has huge pages.
void heap_prepare_for_threads(size_t thread_count);

#endif
