/* The vector layer of every back end that this CPU runs. */
#include <stdio.h>

#include "knobs.h"
#include "run_suite.h"
#include "simd/cpu.h"
#include "vector_instances.h"

START_TEST(operations_match_their_models) {
    use_backend(0); /* fills the shuffle tables */
    int ran = 0;
    for (const vector_instance *v = vector_instances; v->backend; v++) {
        if (!vqsort_cpu_supports(v->backend)) {
            printf("This CPU cannot run %s, %d bits\n", v->backend, v->bits);
            continue;
        }
        uint64_t state = 1;
        for (size_t round = 0, rounds = 640 + scaled(10000); round < rounds; round++) {
            const char *failed = v->run(round, &state);
            if (failed)
                ck_abort_msg("%s, %d bits, round %zu: %s", v->backend, v->bits, round, failed);
        }
        ran++;
    }
    ck_assert(ran >= 4 && ran >= backend_count());
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, operations_match_their_models);
}
