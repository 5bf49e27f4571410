/* Floating-point modes do not change a result, and no exception flag is raised. */
#include <fenv.h>
#include <float.h>
#include <stdlib.h>

#include "seq/tuning.h"
#include "trial.h"

/* C has no name for these bits. Other CPUs only get the check of the exception flags. */
static void flush_subnormals_to_zero(void) {
#if defined(__x86_64__) || defined(__aarch64__)
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#else
    fenv_t modes;
    fegetenv(&modes);
    modes.__fpcr |= 1U << 24;
    fesetenv(&modes);
#endif
    const volatile double subnormal = DBL_MIN / 2;
    ck_assert_msg(subnormal == 0, "the mode did not take effect");
#endif
}

/* The reference compares values, so it runs in the default mode. */
START_TEST(subnormals_and_signalling_nans) {
    trial t = new_trial(_i / 4, (vqsort_type)(VQSORT_F16 + _i % 4), (uint64_t)_i);
    vqsort_tuning.cache_bytes = 64;
    t.options.base_case = 256;
    t.n = 5000;
    const size_t size = key_size(t.type);
    char *input = generate(t.n, t.type, SHAPE_EXTREMES, &t.random);
    for (size_t i = 0; i < t.n; i += 2)
        put_bits(input + i * size, size, 0,
                 next_random(&t.random) & ((uint64_t)1 << (8 * size - 1) | 0x7F));
    void *keys = place_keys(&t, input);
    size_t *indices = allocate(t.n * sizeof *indices);

    fenv_t original;
    fegetenv(&original);
    flush_subnormals_to_zero();
    feclearexcept(FE_ALL_EXCEPT);
    const vqsort_status sorted = vqsort_sort(keys, t.n, t.type, &t.options);
    const vqsort_status indexed = vqsort_argsort(input, t.n, indices, t.type, &t.options);
    const int raised = fetestexcept(FE_ALL_EXCEPT);
    fesetenv(&original);

    require(&t, sorted == VQSORT_OK && indexed == VQSORT_OK, "status");
    require(&t, raised == 0, "an exception flag was raised");
    require(&t, is_sorted_copy(keys, input, t.n, t.type, NULL), "sort");
    require(&t, is_stable_order(input, t.n, size, indices, t.type, NULL), "argsort");
    release(&t, keys, trial_bytes(&t));
    free(indices);
    free(input);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, subnormals_and_signalling_nans, 0, 4 * backend_count());
}
