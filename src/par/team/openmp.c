/* A team is an OpenMP region wherever that is safe and leaves the program's own team as it is.
 * Any other is a pool. */
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>

#include "par/machine/binding.h"
#include "par/machine/cpus.h"
#include "par/machine/environment.h"
#include "par/machine/libraries.h"
#include "par/machine/pages.h"
#include "par/machine/process.h"
#include "par/machine/quota.h"
#include "par/machine/runtime.h"
#include "par/team/pool.h"
#include "seq/numbers.h"
#include "vqsort.h"

/* ---- Meeting the runtime ---- */

/* In a library that dlopen has loaded, glibc otherwise allocates such a variable at its first use,
 * and ends the process if it cannot. The runtimes have their own this way. */
#ifdef __GLIBC__
#define PER_THREAD _Thread_local __attribute__((tls_model("initial-exec")))
#else
#define PER_THREAD _Thread_local
#endif

/* The runtimes end the process if an allocation fails. They take less than this. */
enum { RUNTIME_HEAP_BYTES = 1 << 20, HEAP_BYTES_PER_THREAD = 16 << 10 };

AT_LOAD_TIME static void check_runtimes(void) {
    vqsort_check_runtimes();
}

static PER_THREAD bool has_met_runtime;

static bool runtime_binds(void) {
    return omp_get_proc_bind() != omp_proc_bind_false;
}

static bool threads_are_bound(void) {
    return runtime_binds() || vqsort_likwid_cpus() > 0;
}

#ifdef __linux__
/* Only LLVM's and Intel's runtimes have it. */
extern int kmp_get_blocktime(void) __attribute__((weak));
#endif

/* libomp starts at the first question. It allocates then, and takes the mask of the thread that
 * asks as that of the whole program. */
static bool may_meet_runtime(size_t asked) {
#ifdef __linux__
    if (kmp_get_blocktime)
        return vqsort_heap_has_room(RUNTIME_HEAP_BYTES) &&
               (omp_get_level() > 0 || threads_are_bound() ||
                !(vqsort_is_pinned_apart() || (asked == 0 && vqsort_allowed_cpus() == 1)));
#endif
    (void)asked;
    return true;
}

/* libomp also gives that mask to each later thread. Unless the user has asked for binding, the
 * caller gets its own back. */
static void meet_runtime(size_t asked) {
    bit_mask before, after;
    const bool known = vqsort_get_affinity(&before);
    /* The query is the meeting. Its result is used, since compilers drop it otherwise. */
    has_met_runtime =
        vqsort_begin_meeting() && may_meet_runtime(asked) && omp_get_max_threads() > 0;
    vqsort_end_meeting();
    if (known && vqsort_get_affinity(&after) && !masks_equal(&before, &after) && !runtime_binds())
        vqsort_restore_affinity(&before);
}

static size_t default_threads(void) {
    /* A bound thread's mask shows only its own place, although the runtime may use all. */
    const size_t cpus = runtime_binds() && vqsort_likwid_cpus() == 0
                            ? min_size((size_t)omp_get_num_procs(), vqsort_cpu_quota())
                            : vqsort_inherited_cpus();
    return clamp_size(cpus / vqsort_enclosing_threads(), 1, vqsort_default_team());
}

size_t vqsort_usable_threads(size_t asked, size_t most) {
    if (!has_met_runtime)
        meet_runtime(asked);
    if (!has_met_runtime)
        return vqsort_usable_pool(asked, most);
    if (omp_get_active_level() >= omp_get_max_active_levels())
        return 1;
    most = min_size(min_size(most, VQSORT_MAX_THREADS), (size_t)omp_get_thread_limit());
    return min_size(asked ? asked : default_threads(), most);
}

bool vqsort_is_nested(void) {
    return has_met_runtime && vqsort_enclosing_threads() > 1;
}

/* ---- A region ---- */

typedef struct {
    size_t workers;
    bool spread;
    region_body body;
    void *argument;
    pthread_t caller;
    _Atomic size_t renumbered;
} region;

/* The workers lie where the runtime would have bound a region of only them. */
static void work_or_stand_by(void *argument) {
    region *r = argument;
    size_t thread = (size_t)omp_get_thread_num();
    /* A program without OpenMP may define stubs, which call every thread 0. */
    if (thread == 0 && !pthread_equal(pthread_self(), r->caller))
        thread = atomic_fetch_add(&r->renumbered, 1) + 1;
    const size_t size = (size_t)omp_get_num_threads();
    const size_t workers = min_size(r->workers, size), span = r->spread ? size : workers;
    const size_t index = divide_up(thread * workers, span);
    if (index < workers && share_start(span, index, workers) == thread)
        r->body(index, workers, r->argument);
}

#if defined(__clang__) && defined(__linux__)

/* GCC's entry point, which libomp has too. So the static library links with either runtime. */
void GOMP_parallel(void (*body)(void *), void *argument, unsigned threads, unsigned flags);

static void open_region(region *r, size_t size) {
    GOMP_parallel(work_or_stand_by, r, (unsigned)size, 0);
}

#else

static void open_region(region *r, size_t size) {
#pragma omp parallel num_threads((int)size)
    work_or_stand_by(r);
}

#endif

/* ---- Region or pool ---- */

/* Of this thread's last outermost region. */
static PER_THREAD size_t last_size = 1;

/* The runtimes end the process if they cannot start a thread. */
static bool runtime_can_start(size_t size, size_t existing) {
    /* More than either runtime adds to a stack: libomp's largest default, and a malloc arena. */
    enum { MARGIN_BYTES = 192 << 20 };
    /* This runtime may not know the variable that is set. */
    const size_t stack = max_size(vqsort_stack_in_environment(), vqsort_default_stack_bytes());
    if (!vqsort_has_address_space(size - 1, stack + MARGIN_BYTES))
        return false;
    /* A region of the last one's size reuses its memory. */
    if (size != existing &&
        !vqsort_heap_has_room(RUNTIME_HEAP_BYTES + size * HEAP_BYTES_PER_THREAD))
        return false;
    /* Under likwid, a trial would use up the CPUs of its list. */
    return size <= existing || vqsort_likwid_cpus() > 0 || vqsort_try_pool(size);
}

/* 0 for a pool. libgomp ends the threads that an outermost region leaves out, and with them the
 * program's threadprivate data. So such a region has the usual size, and the rest stand by. */
static size_t region_size(size_t threads, size_t usable) {
    /* After a fork, libgomp would wait for the parent's threads. */
    if (!has_met_runtime || vqsort_was_forked())
        return 0;
    /* libgomp starts new threads for each nested region. */
    if (omp_get_level() > 0)
        return threads_are_bound() && runtime_can_start(threads, 1) ? threads : 0;
    const size_t size = max_size(threads, min_size(usable, vqsort_default_team()));
    if (!runtime_can_start(size, last_size))
        return 0;
    last_size = size;
    return size;
}

bool vqsort_run_region(size_t threads, size_t usable, region_body body, void *argument) {
    const size_t size = region_size(threads, usable);
    if (size == 0) {
        bit_mask places = {{0}};
        const bool bound =
            has_met_runtime && vqsort_likwid_cpus() == 0 && vqsort_add_places(&places, threads);
        return vqsort_run_pool(threads, bound ? &places : NULL, body, argument);
    }
    region r = {.workers = threads,
                .spread = omp_get_proc_bind() == omp_proc_bind_spread,
                .body = body,
                .argument = argument,
                .caller = pthread_self()};
    open_region(&r, size);
    return true;
}
