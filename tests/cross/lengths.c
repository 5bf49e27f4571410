/* Under SVE each thread has a vector length of its own. Here the caller's differs from its team's.
 */
#include <sys/prctl.h>

#include "../guest/calls.h"
#include "check.h"
#include "seq/tuning.h"

static void set_length(int bytes) {
    ck_assert_int_eq(prctl(PR_SVE_SET_VL, bytes) & PR_SVE_VL_LEN_MASK, bytes);
}

int main(void) {
    static const shape shapes[] = {SHAPE_UNIFORM, SHAPE_FEW_VALUES, SHAPE_DOMINANT};
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 3;
    options.base_case = 256;
    vqsort_tuning.min_stripe_bytes = vqsort_tuning.cache_bytes = 2048;
    vqsort_tuning.min_presorted = vqsort_tuning.min_counting = 64;
    /* The team starts in the first round, and keeps that length. */
    static const int lengths[] = {64, 32, 256, 16};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        set_length(lengths[i]);
        for (size_t s = 0; s < (i ? sizeof shapes / sizeof *shapes : 1); s++) {
            const outcome result = run_every_call(9001, shapes[s], options);
            ck_assert_msg(!result.wrong, "%s, at %d bytes", result.wrong, lengths[i]);
            ck_assert_int_eq(result.most_threads, options.threads);
        }
    }
    ck_assert_str_eq(vqsort_isa(), "sve");
    return 0;
}
