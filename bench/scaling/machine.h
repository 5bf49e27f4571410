/* What the experiments need to know of the machine. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include <stdio.h>

#include "cli/flags.h"

/* That this process may use, also when OpenMP has bound the calling thread. */
size_t cpu_count(void);
size_t numa_node_count(void);
/* In bytes; SIZE_MAX if unknown. */
size_t available_memory(void);

/* Reads the file to its end. Returns the number on the line that starts with `label`, or 0. */
double number_after(FILE *file, const char *label);

#endif
