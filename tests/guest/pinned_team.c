/* Makes every call with threads = 0. Prints the fewest threads that one ran on, and how many CPUs
 * the application's own team may use afterwards. */
#include <sched.h>
#include <stdio.h>

#include "situation.h"

int main(void) {
    use_small_tuning();
    const outcome result = run_small(SHAPE_UNIFORM, 0);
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
    printf("%d threads, %d CPUs\n", result.least_threads, CPU_COUNT(&all));
    return result.wrong != NULL;
}
