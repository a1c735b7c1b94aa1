// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

#include <config.h>

#include "parallel/heap.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#if HAVE_GLIBC
#include <malloc.h>
#endif

enum { HUGE_PAGE = 2 * 1024 * 1024 };

#if ENABLE_LINUX && defined M_TOP_PAD && defined MADV_HUGEPAGE

static void use_huge_pages(size_t size) {
    enum { EXTENDS_HEAP = 512 * 1024 };
    // fillers[0] makes malloc extend the heap. fillers[1] uses up the space before the next
    // boundary of a huge page, so that later allocations lie in huge pages. Neither is ever
    // touched.
    static char *volatile fillers[2];
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    mallopt(M_TOP_PAD, (int)size);
    const uintptr_t old_end = (uintptr_t)sbrk(0);
    fillers[0] = malloc(EXTENDS_HEAP);
    const uintptr_t end = (uintptr_t)sbrk(0);
    if (!fillers[0] || end <= old_end)
        return;
    char *const next = fillers[0] + EXTENDS_HEAP;
    const size_t gap = HUGE_PAGE - (uintptr_t)next % HUGE_PAGE;
    madvise(next + gap, end - (uintptr_t)next - gap, MADV_HUGEPAGE);
    fillers[1] = malloc(gap);
}

#else

static void use_huge_pages(size_t size) {
    (void)size;
}

#endif

void heap_prepare_for_threads(size_t size) {
#ifdef M_ARENA_MAX
    // With a heap for each thread, what one has freed would be of no use to the others. A large
    // block gets a mapping of its own, since freeing it would leave a large hole in the heap.
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE / 2);
#endif
    use_huge_pages(size);
}

size_t heap_in_use(void) {
#if HAVE_GLIBC && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#else
    return 0;
#endif
}

void heap_give_back(void) {
#if HAVE_GLIBC
    malloc_trim(0);
#endif
}
