/* Giving a new file the permissions of the one that it replaces, and never more. */
#ifndef CLI_PERMISSIONS_H
#define CLI_PERMISSIONS_H

#include "cli/target.h"

/* `old` is the open file at `place`, and `fresh` begins private to the user. Returns NULL, or the
 * name of what could not be copied, with the cause in errno. */
const char *copy_permissions(const target *place, int old, int fresh);

#endif
