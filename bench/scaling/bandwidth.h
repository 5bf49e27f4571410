/* The machine's memory bandwidth, from likwid-bench. */
#ifndef BENCH_BANDWIDTH_H
#define BENCH_BANDWIDTH_H

#include <stddef.h>

/* The kernel that reads and writes in place, in the widest vectors of this CPU. */
const char *bandwidth_kernel(void);
/* GB/s, read plus written, of that kernel over `bytes` bytes; 0 if likwid-bench cannot run. */
double measure_bandwidth(size_t bytes, size_t threads);

#endif
