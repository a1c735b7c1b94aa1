// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// How many threads can usefully run at once.
#ifndef PARALLEL_CORES_H
#define PARALLEL_CORES_H

#include <stddef.h>

// Heeds the processor affinity, and the CPU quota of a container.
size_t usable_cores(void);

#endif
