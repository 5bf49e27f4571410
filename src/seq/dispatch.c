/* Chooses the back end, once. */
#include <stdlib.h>

#include "seq/kernels.h"
#include "seq/wait.h"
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

const backend *vqsort_choose_backend(void) {
    /* Not pthread_once, which makes a system call and is missing from WebAssembly. */
    static atomic_flag claimed = ATOMIC_FLAG_INIT;
    static bell chosen;
    if (!atomic_flag_test_and_set(&claimed)) {
        vqsort_fill_arrange_tables();
        const backend *asked = best_of(getenv("VQSORT_ISA"));
        atomic_store(&vqsort_chosen_backend, asked ? asked : best_of(NULL));
        vqsort_ring(&chosen);
    }
    if (!atomic_load(&vqsort_chosen_backend))
        vqsort_await_ring(&chosen, 0, 1);
    return atomic_load(&vqsort_chosen_backend);
}
