/* Chooses the back end, once. */
#include <stdlib.h>

#include "seq/kernels.h"
#include "simd/cpu.h"
#include "simd/tables.h"

const backend *_Atomic vqsort_chosen_backend;

/* The best back end that this CPU runs, among those of `isa` unless that is NULL. */
static const backend *best_of(const char *isa) {
    for (const backend *b = vqsort_backends; b->name; b++) {
        if (isa ? strcmp(isa, b->isa) == 0 && vqsort_cpu_supports(b->name)
                : vqsort_cpu_favors(b->name))
            return b;
    }
    return NULL;
}

/* Threads that come at once all do the same, since one that waited for another could be in a forked
 * child, or a signal handler, and wait for ever. */
const backend *vqsort_choose_backend(void) {
    vqsort_fill_arrange_tables();
    const backend *asked = best_of(getenv("VQSORT_ISA")), *chosen = NULL;
    atomic_compare_exchange_strong(&vqsort_chosen_backend, &chosen, asked ? asked : best_of(NULL));
    return atomic_load(&vqsort_chosen_backend);
}
