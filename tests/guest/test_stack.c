/* Callers and OpenMP threads with 64 KiB of stack. Needs OMP_STACKSIZE=64K. */
#include <pthread.h>
#include <stdatomic.h>

#include "knobs.h"
#include "run_suite.h"
#include "situation.h"

/* libomp staggers its threads' stacks by a few bytes each. */
enum { STACK_BYTES = 64 * 1024, SLACK_BYTES = 8 * 1024 };

static _Atomic bool saw_large_stack, saw_step;

static void look_at_stack(const vqsort_event *event, void *context) {
    (void)context;
    static _Thread_local size_t bytes;
    pthread_attr_t attributes;
    if (!bytes && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &bytes);
        pthread_attr_destroy(&attributes);
    }
    if (!bytes || bytes > STACK_BYTES + SLACK_BYTES)
        saw_large_stack = true;
    if (event->phase == VQSORT_PHASE_CLEANUP)
        saw_step = true;
}

typedef struct {
    size_t n;
    shape kind;
    vqsort_options options;
    outcome result;
} request;

static void *serve(void *argument) {
    request *r = argument;
    r->result = run_every_call(r->n, r->kind, r->options);
    return NULL;
}

static void expect_to_fit(size_t n, shape kind, vqsort_options options) {
    request r = {.n = n, .kind = kind, .options = options};
    r.options.observer = look_at_stack;
    saw_step = false;
    on_new_thread(serve, &r, STACK_BYTES);
    expect_threads(r.result, 1, options.threads);
    ck_assert_int_eq(r.result.most_threads, options.threads);
    ck_assert(saw_step && !saw_large_stack);
}

static const shape deep_shapes[] = {SHAPE_ORGAN_PIPE, SHAPE_FEW_VALUES, SHAPE_EXPONENTIAL,
                                    SHAPE_NEARLY_SORTED};

/* The first test, so hwloc loads on the small stack too. */
START_TEST(shipped_tuning) {
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 5;
    expect_to_fit(400000, deep_shapes[_i], options);
}
END_TEST

START_TEST(many_levels_on_every_backend) {
    use_small_tuning();
    use_backend(_i);
    for (size_t i = 0; i < sizeof deep_shapes / sizeof *deep_shapes; i++) {
        expect_to_fit(FEW_KEYS, deep_shapes[i], small_options(1));
        expect_to_fit(FEW_KEYS, deep_shapes[i], small_options(5));
    }
}
END_TEST

static void *serve_without_memory(void *argument) {
    request *r = argument;
    for (r->options.base_case = 2; r->options.base_case <= 1024 && !r->result.wrong;
         r->options.base_case *= 8)
        r->result = run_every_call(r->n, r->kind, r->options);
    return NULL;
}

/* Such calls allocate nothing, so all their scratch is on the stack. */
START_TEST(short_calls_with_any_base_case) {
    use_backend(_i);
    for (shape kind = 0; kind < SHAPE_COUNT; kind++) {
        request r = {.n = 1024, .kind = kind, .options = VQSORT_OPTIONS_INIT};
        on_new_thread(serve_without_memory, &r, STACK_BYTES);
        expect_threads(r.result, 1, 1);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, shipped_tuning, 0, 2);
    tcase_add_loop_test(tests, many_levels_on_every_backend, 0, backend_count());
    tcase_add_loop_test(tests, short_calls_with_any_base_case, 0, backend_count());
}
