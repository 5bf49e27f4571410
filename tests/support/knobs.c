#include "knobs.h"

#include <stdlib.h>

#include "inputs.h"
#include "seq/kernels.h"
#include "seq/tuning.h"
#include "simd/cpu.h"

/* NULL past the last. */
static const backend *runnable_backend(int index) {
    const char *only = getenv("VQSORT_TEST_BACKEND");
    for (const backend *b = vqsort_backends; b->name; b++) {
        if (vqsort_cpu_supports(b->name) && (!only || strcmp(only, b->name) == 0) && index-- == 0)
            return b;
    }
    return NULL;
}

int backend_count(void) {
    int count = 0;
    while (runnable_backend(count))
        count++;
    return count;
}

const char *use_backend(int index) {
    const backend *chosen = runnable_backend(index);
    if (!chosen)
        abort();
    vqsort_choose_backend();
    atomic_store(&vqsort_chosen_backend, chosen);
    return chosen->name;
}

void restore_tuning(void) {
    static tuning shipped;
    if (!shipped.block_bytes)
        shipped = vqsort_tuning;
    vqsort_tuning = shipped;
}

void shrink_tuning(vqsort_options *options, uint64_t *state) {
    restore_tuning();
    vqsort_tuning.block_bytes = (size_t)16 << random_index(state, 4);
    vqsort_tuning.cache_bytes = (size_t)4 << random_index(state, 9);
    vqsort_tuning.min_stripe_bytes = (size_t)16 << random_index(state, 6);
    vqsort_tuning.min_presorted = random_index(state, 4) ? 64 : SIZE_MAX;
    vqsort_tuning.min_counting = random_index(state, 3) ? SIZE_MAX : 2;
    options->base_case = (size_t)2 << random_index(state, 9);
    vqsort_tuning.large_team = random_index(state, 2) ? 2 : SIZE_MAX;
}

size_t scaled(size_t count) {
    const char *text = getenv("VQSORT_TEST_DIVISOR");
    const size_t divisor = text ? strtoul(text, NULL, 10) : 1;
    return divisor > count ? 1 : count / (divisor ? divisor : 1);
}
