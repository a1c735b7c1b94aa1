// What the program says about itself.
#ifndef HELP_H
#define HELP_H

#include "diag.h"
#include "script/source.h"

_Noreturn void exit_with_help(enum personality personality);
_Noreturn void exit_with_version(void);

// These two print on stderr and exit with status 1.
_Noreturn void exit_with_usage(void);
_Noreturn void exit_for_lack_of_script(enum personality personality);

#endif
