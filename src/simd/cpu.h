/* Which back ends this CPU and its operating system can run. */
#ifndef VQSORT_SIMD_CPU_H
#define VQSORT_SIMD_CPU_H

#include <stdbool.h>

/* `backend` is a name from cmake/backends.cmake. */
bool vqsort_cpu_supports(const char *backend);
/* As that, but false too for a back end that should run here only if it is asked for. */
bool vqsort_cpu_favors(const char *backend);

#endif
