/* Makes every call with threads = 0. Prints the fewest threads that one ran on, and how many CPUs
 * a team may use afterwards: the application's own, if the library shares that. */
#include <omp.h>
#include <sched.h>
#include <stdio.h>

#include "par/team/pool.h"
#include "situation.h"

static cpu_set_t masks[2];

static void read_mask(size_t index, size_t size, void *argument) {
    (void)size, (void)argument;
    sched_getaffinity(0, sizeof *masks, &masks[index]);
}

int main(void) {
    use_small_tuning();
    const outcome result = run_small(SHAPE_UNIFORM, 0);
#if HAS_OPENMP
#pragma omp parallel num_threads(2)
    read_mask((size_t)omp_get_thread_num(), 2, NULL);
#else
    vqsort_run_pool(2, NULL, read_mask, NULL);
#endif
    CPU_OR(&masks[0], &masks[0], &masks[1]);
    printf("%d threads, %d CPUs\n", result.least_threads, CPU_COUNT(&masks[0]));
    return result.wrong != NULL;
}
