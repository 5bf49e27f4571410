/* The vector layer of every back end that this CPU runs. */
#include <string.h>

#include "knobs.h"
#include "run_suite.h"
#include "vector_instances.h"

START_TEST(operations_match_their_models) {
    const char *backend = use_backend(_i);
    int widths = 0;
    for (const vector_instance *v = vector_instances; v->backend; v++) {
        if (strcmp(v->backend, backend) != 0)
            continue;
        uint64_t state = 1;
        for (size_t round = 0, rounds = 640 + scaled(10000); round < rounds; round++) {
            const char *failed = v->run(round, &state);
            if (failed)
                ck_abort_msg("%s, %d bits, round %zu: %s", backend, v->bits, round, failed);
        }
        widths++;
    }
    ck_assert_msg(widths > 0, "%s has no instance", backend);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, operations_match_their_models, 0, backend_count());
}
