/* Sorting keys of either byte order. Errors end the program. */
#ifndef CLI_SORT_H
#define CLI_SORT_H

#include "cli/input.h"

/* Returns the seconds that the library took. */
double sort_keys(const key_array *keys, const vqsort_options *options);

#endif
