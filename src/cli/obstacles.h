/* What would make a rename onto the target fail, although the user may write there. */
#ifndef CLI_OBSTACLES_H
#define CLI_OBSTACLES_H

#include "cli/target.h"

/* The cause in words, or NULL. `old` is the open file that is there now, or -1. */
const char *rename_obstacle(const target *place, int old);

#endif
