// Linking jumps to their labels.
#ifndef SCRIPT_LINK_H
#define SCRIPT_LINK_H

#include "script/parser.h"

void link_jumps(struct parser *parser);

#endif
