#include "par/machine/cpus.h"

#ifdef __linux__

#include <sched.h>

int vqsort_current_cpu(void) {
    return sched_getcpu();
}

void vqsort_make_way(int cpu, int threads) {
    cpu_set_t mask[8]; /* Linux's limit of 8192 CPUs */
    if (cpu < 0 || sched_getcpu() != cpu || sched_getaffinity(0, sizeof mask, mask) != 0 ||
        CPU_COUNT_S(sizeof mask, mask) < threads)
        return;
    CPU_CLR_S((size_t)cpu, sizeof mask, mask);
    if (sched_setaffinity(0, sizeof mask, mask) != 0)
        return;
    CPU_SET_S((size_t)cpu, sizeof mask, mask);
    sched_setaffinity(0, sizeof mask, mask);
}

#else

int vqsort_current_cpu(void) {
    return -1;
}

void vqsort_make_way(int cpu, int threads) {
    (void)cpu, (void)threads;
}

#endif
