/* Prints how many CPUs its own team uses, and how many threads of two a sort gets. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include <sched.h>
#include <stdio.h>

#include <vqsort.h>

int main(void) {
    static long keys[1 << 18] = {1};
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 2;
    options.stats = &stats;
    if (vqsort_keys(keys, sizeof keys / sizeof *keys, &options) != VQSORT_OK || keys[0] != 0)
        return 1;
    cpu_set_t all;
    CPU_ZERO(&all);
#pragma omp parallel
    {
        cpu_set_t own;
        CPU_ZERO(&own);
        sched_getaffinity(0, sizeof own, &own);
#pragma omp critical
        CPU_OR(&all, &all, &own);
    }
    printf("%d %d\n", CPU_COUNT(&all), stats.threads);
    return 0;
}
