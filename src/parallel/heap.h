// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// What the threads need from malloc beyond its standard functions, where it has that.
#ifndef PARALLEL_HEAP_H
#define PARALLEL_HEAP_H

#include <stddef.h>

// Gives all threads one heap, whose next `size` bytes have huge pages. A worker touches about a
// megabyte, and with small pages that can take longer than its work, above all in a virtual
// machine.
void heap_prepare_for_threads(size_t size);

// The bytes that are allocated, or 0 if there is no telling.
size_t heap_in_use(void);

// Returns the free pages to the system. Otherwise they would add to what is next allocated
// elsewhere.
void heap_give_back(void);

#endif
