/* Tiny calls, the first of the process too, make no allocation and no system call. So they start no
 * thread and do not load hwloc either. */
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "heap.h"
#include "run_suite.h"
#include "situation.h"

typedef struct {
    trial *trials;
    size_t count;
    int threads;
    _Atomic size_t done; /* with success, and no allocation */
} batch;

/* From here on, any system call but exit ends this thread, and only this one. */
static bool forbid_system_calls(void) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_THREAD),
    };
    const struct sock_fprog program = {sizeof steps / sizeof *steps, steps};
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

static void *run_batch(void *argument) {
    batch *b = argument;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = b->threads;
    if (!forbid_system_calls())
        abort();
    for (; b->done < b->count; b->done++) {
        watch_heap(0, SIZE_MAX);
        const vqsort_status status = run_trial(&b->trials[b->done], &options);
        if (stop_watching_heap().requests > 0 || status != VQSORT_OK)
            break;
    }
    syscall(SYS_exit, 0);
    return NULL;
}

static void expect_quiet_calls(size_t n, int threads, bool quicksort_only) {
    batch b = {allocate(call_count() * sizeof(trial)), 0, threads, 0};
    uint64_t state = n;
    for (size_t call = 0; call < call_count(); call++) {
        trial t = prepare_trial(call, n, (shape)random_index(&state, SHAPE_COUNT), &state);
        if (quicksort_only ? t.call.variant == NO_THREADS : t.call.variant != OWN_MEMORY)
            b.trials[b.count++] = t;
        else
            free_trial(&t);
    }
    on_new_thread(run_batch, &b, 0);
    stop_watching_heap();
    for (size_t i = 0; i < b.count; i++) {
        trial *t = &b.trials[i];
        ck_assert_msg(i < b.done, "%s of %zu keys was not quiet", t->call.name, n);
        ck_assert_msg(t->call.is_right(t), "%s of %zu keys is wrong", t->call.name, n);
        free_trial(t);
    }
    free(b.trials);
}

START_TEST(up_to_a_thousand_keys) {
    for (size_t n = 2; n < 1000; n += 1 + n / 32)
        expect_quiet_calls(n, n % 2 ? 0 : 8, false);
    expect_quiet_calls(1000, 0, false);
}
END_TEST

START_TEST(quicksort_of_any_size) {
    expect_quiet_calls(300000, 0, true);
}
END_TEST

static void *make_a_system_call(void *survived) {
    if (forbid_system_calls())
        syscall(SYS_getpid);
    *(_Atomic bool *)survived = true;
    return NULL;
}

START_TEST(a_system_call_would_be_noticed) {
    _Atomic bool survived = false;
    on_new_thread(make_a_system_call, (void *)&survived, 0);
    ck_assert(!survived);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, up_to_a_thousand_keys);
    tcase_add_test(tests, quicksort_of_any_size);
    tcase_add_test(tests, a_system_call_would_be_noticed);
}
