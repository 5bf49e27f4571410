/* What the OpenMP runtimes do not know about the process. */
#ifndef VQSORT_PAR_PROCESS_H
#define VQSORT_PAR_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

/* Runs before the program's own constructors, which may sort or fork. */
#define AT_LOAD_TIME __attribute__((constructor(101)))

/* Whether this process is a fork that has not called exec, even from before the library was loaded.
 */
bool vqsort_was_forked(void);

/* Whether `ulimit -v` and `ulimit -d` leave room for so many mappings of this size. */
bool vqsort_has_address_space(size_t count, size_t bytes);

#endif
