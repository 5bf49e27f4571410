/* What the experiments need to know of the machine. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include "common/flags.h"

/* That this process may use, also when OpenMP has bound the calling thread. */
size_t cpu_count(void);
size_t numa_node_count(void);
/* In bytes; SIZE_MAX if unknown. */
size_t available_memory(void);

/* The likwid-bench kernel that reads and writes in place, in the widest vectors of this CPU. */
const char *bandwidth_kernel(void);
/* GB/s, read plus written, of that kernel over `bytes` bytes; 0 if likwid-bench cannot run. */
double measure_bandwidth(size_t bytes, size_t threads);

#endif
