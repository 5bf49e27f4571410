/* Without OpenMP, every team is a pool. */
#include "par/team/pool.h"

size_t vqsort_usable_threads(size_t asked, size_t most) {
    return vqsort_usable_pool(asked, most);
}

bool vqsort_is_nested(void) {
    return false;
}

bool vqsort_run_region(size_t threads, size_t usable, region_body body, void *argument) {
    (void)usable;
    return vqsort_run_pool(threads, NULL, body, argument);
}
