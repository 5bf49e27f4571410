/* Without OpenMP, every team is a crew. */
#include "par/team/crew.h"

size_t vqsort_usable_threads(size_t asked, size_t most) {
    return vqsort_usable_crew(asked, most);
}

bool vqsort_is_nested(void) {
    return false;
}

bool vqsort_run_region(size_t threads, size_t usable, region_body body, void *argument) {
    (void)usable;
    return vqsort_run_crew(threads, NULL, body, argument);
}
