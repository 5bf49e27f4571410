/* Without threads every call runs on its own thread. */
#include "par/team/threads.h"

size_t vqsort_usable_threads(size_t asked, size_t most) {
    (void)asked, (void)most;
    return 1;
}

bool vqsort_is_nested(void) {
    return false;
}

bool vqsort_run_region(size_t threads, size_t usable, region_body body, void *argument) {
    (void)threads, (void)usable, (void)body, (void)argument;
    return false;
}

void vqsort_end_kept_threads(void) {}
