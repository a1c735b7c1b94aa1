// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// The shortcuts, which do the cycle's work for many lines or many commands at once.
#ifndef BULK_BULK_H
#define BULK_BULK_H

#include "exec/executor.h"

struct bulk;

// Gives the executor its shortcuts. The result has to last as long as the executor runs.
struct bulk *bulk_attach(struct executor *executor);

void bulk_free(struct bulk *bulk);

#endif
