/* The kernels' buffers grow with the vectors, but a sort must still fit a stack of 64 KiB.
 * AArch64 has no threads with so little, so this measures how much of a larger one is used. */
#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

#include "check.h"
#include "inputs.h"
#include "reference.h"
#include "seq/tuning.h"

enum { KEYS = 30000, LIMIT = 64 * 1024, PAINT = 0xA5 };

static void sort_deeply(vqsort_type type, shape kind) {
    uint64_t state = kind;
    void *keys = generate(KEYS, type, kind, &state);
    size_t *indices = allocate(KEYS * sizeof *indices);
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 1;
    options.seed = 1;
    ck_assert_int_eq(vqsort_argsort(keys, KEYS, indices, type, &options), VQSORT_OK);
    ck_assert(is_stable_order(keys, KEYS, key_size(type), indices, type, NULL));
    ck_assert_int_eq(vqsort_sort(keys, KEYS, type, &options), VQSORT_OK);
    ck_assert(is_in_order(keys, KEYS, key_size(type), type, NULL));
    free(indices);
    free(keys);
}

static void sort_every_width(void) {
    static const vqsort_type types[] = {VQSORT_F16, VQSORT_F32, VQSORT_F64, VQSORT_U128};
    /* So that a samplesort step lies under the Quicksort's frames. */
    vqsort_tuning.cache_bytes = 32768;
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        sort_deeply(types[i], SHAPE_ORGAN_PIPE);
        sort_deeply(types[i], SHAPE_FEW_VALUES);
        sort_deeply(types[i], SHAPE_EXPONENTIAL);
    }
}

int main(void) {
    static unsigned char stack[4 * LIMIT];
    memset(stack, PAINT, sizeof stack);
    ucontext_t caller, callee;
    ck_assert_int_eq(getcontext(&callee), 0);
    callee.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    callee.uc_link = &caller;
    makecontext(&callee, sort_every_width, 0);
    ck_assert_int_eq(swapcontext(&caller, &callee), 0);
    size_t used = sizeof stack;
    while (used > 0 && stack[sizeof stack - used] == PAINT)
        used--;
    printf("%s used %zu bytes of stack\n", vqsort_isa(), used);
    return used == 0 || used > LIMIT;
}
