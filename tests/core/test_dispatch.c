/* The choice of back end is made once in a process, so CTest runs this for each VQSORT_ISA. */
#include <stdlib.h>

#include "inputs.h"
#include "reference.h"
#include "run_suite.h"
#include "seq/kernels.h"
#include "simd/cpu.h"

static const char *expected_isa(const char *asked) {
    const char *best = NULL;
    for (const backend *b = vqsort_backends; b->name; b++) {
        if (!vqsort_cpu_supports(b->name))
            continue;
        if (asked && strcmp(asked, b->isa) == 0)
            return b->isa;
        if (!best && vqsort_cpu_favors(b->name))
            best = b->isa;
    }
    return best;
}

START_TEST(the_first_call_reads_the_environment) {
    const char *expected = expected_isa(getenv("VQSORT_ISA"));
    ck_assert(expected != NULL);
    uint64_t state = 1;
    float input[3000], keys[3000];
    fill_random(input, sizeof input, &state);
    memcpy(keys, input, sizeof keys);
    ck_assert_int_eq(vqsort(keys, 3000), VQSORT_OK);
    ck_assert(is_sorted_copy(keys, input, 3000, VQSORT_F32, NULL));
    ck_assert_int_eq(putenv((char *)"VQSORT_ISA=scalar"), 0);
    ck_assert_str_eq(vqsort_isa(), expected);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_first_call_reads_the_environment);
}
