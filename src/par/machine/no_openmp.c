#include "par/machine/environment.h"
#include "par/machine/runtime.h"

size_t vqsort_default_team(void) {
    return vqsort_threads_in_environment();
}

size_t vqsort_enclosing_threads(void) {
    return 1;
}

bool vqsort_add_places(bit_mask *cpus, size_t threads) {
    (void)cpus, (void)threads;
    return false;
}
