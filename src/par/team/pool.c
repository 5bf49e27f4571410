#include "par/team/pool.h"

#include <pthread.h>
#include <signal.h>

#include "par/machine/binding.h"
#include "par/machine/cpus.h"
#include "par/machine/environment.h"
#include "par/machine/process.h"
#include "par/team/eventcount.h"
#include "vqsort.h"

#ifdef _WIN32
#include <windows.h>
#endif

enum {
    /* Of calls at once. Any more find the CPUs busy, and run alone. */
    MAX_POOLS = 64,
    /* musl's default leaves a comparator little. */
    MIN_STACK_BYTES = 1024 * 1024,
};

typedef struct {
    eventcount wakeups; /* notified once for each region, and once to end the thread */
    uint16_t pool, index;
    pthread_t thread;
} pool_thread;

/* All but `taken` belongs to the call that has set it. Thread 0 stands for that caller. */
typedef struct {
    _Atomic bool taken;
    bool binds; /* its threads to `cpus`, which they have inherited otherwise */
    bit_mask cpus;
    size_t helpers, size; /* that exist; of the region */
    region_body body;     /* NULL to end */
    void *argument;
    _Atomic size_t running;
    pool_thread threads[VQSORT_MAX_THREADS];
} pool;

/* Not on the heap, which a call with a workspace does without. */
static pool pools[MAX_POOLS];

/* ---- A helper ---- */

static void run_share(pool *c, size_t index) {
    const size_t first = index * FAN_OUT + 1;
    for (size_t i = first; i < min_size(first + FAN_OUT, c->size); i++)
        vqsort_notify(&c->threads[i].wakeups);
    c->body(index, c->size, c->argument);
}

static void *serve_regions(void *argument) {
    pool_thread *self = argument;
    pool *c = &pools[self->pool];
    bool bound = false;
    for (uint32_t seen = 0;;) {
        vqsort_await_event(&self->wakeups, seen, 2);
        seen = event_count(&self->wakeups);
        if (!c->body)
            return NULL;
        if (c->binds && !bound)
            bound = vqsort_set_affinity(&c->cpus);
        run_share(c, self->index);
        if (atomic_fetch_sub(&c->running, 1) == 1)
            vqsort_notify(&c->threads[0].wakeups);
    }
}

/* ---- Starting and ending ---- */

size_t vqsort_default_stack_bytes(void) {
    size_t bytes = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &bytes);
        pthread_attr_destroy(&attributes);
    }
    return max_size(bytes, MIN_STACK_BYTES);
}

#ifdef _WIN32

/* A DLL that is being unloaded cannot wait for its threads, so it stays. */
static bool start_thread(pool_thread *h, const pthread_attr_t *attributes) {
    HMODULE self;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       (const char *)pools, &self);
    return pthread_create(&h->thread, attributes, serve_regions, h) == 0;
}

#else

static void forget_pools(void) {
    for (pool *c = pools; c < pools + MAX_POOLS; c++) {
        if (c->helpers > 0 || atomic_load(&c->taken)) {
            c->helpers = 0;
            atomic_store(&c->taken, false);
        }
    }
}

AT_LOAD_TIME static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, forget_pools);
}

/* The program's signals go to its own threads; only faults and profiling cannot. */
static bool start_thread(pool_thread *h, const pthread_attr_t *attributes) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGPROF};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    const bool started = pthread_create(&h->thread, attributes, serve_regions, h) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

__attribute__((destructor)) static void end_threads_at_unloading(void) {
    vqsort_end_kept_threads();
}

#endif

/* Returns whether the pool then has so many. */
static bool grow(pool *c, size_t helpers) {
    pthread_attr_t attributes;
    if (c->helpers >= helpers || pthread_attr_init(&attributes) != 0)
        return c->helpers >= helpers;
    /* A size that is too small is refused, which leaves the default. */
    const size_t asked = vqsort_stack_in_environment();
    pthread_attr_setstacksize(&attributes, asked ? asked : vqsort_default_stack_bytes());
    for (; c->helpers < helpers; c->helpers++) {
        pool_thread *h = &c->threads[c->helpers + 1];
        *h = (pool_thread){.pool = (uint16_t)(c - pools), .index = (uint16_t)(c->helpers + 1)};
        if (!start_thread(h, &attributes))
            break;
    }
    pthread_attr_destroy(&attributes);
    return c->helpers == helpers;
}

static void shrink(pool *c, size_t kept) {
    c->body = NULL;
    for (size_t i = kept + 1; i <= c->helpers; i++)
        vqsort_notify(&c->threads[i].wakeups);
    for (; c->helpers > kept; c->helpers--)
        pthread_join(c->threads[c->helpers].thread, NULL);
}

static pool *take_pool(void) {
    for (pool *c = pools; c < pools + MAX_POOLS; c++) {
        if (!atomic_exchange(&c->taken, true))
            return c;
    }
    return NULL;
}

/* ---- Regions ---- */

static void run_on(pool *c, size_t size, region_body body, void *argument) {
    c->size = size;
    c->body = body;
    c->argument = argument;
    atomic_store(&c->running, size - 1);
    run_share(c, 0);
    for (eventcount *done = &c->threads[0].wakeups;;) {
        const uint32_t seen = event_count(done);
        if (atomic_load(&c->running) == 0)
            return;
        vqsort_await_event(done, seen, size);
    }
}

bool vqsort_run_pool(size_t threads, const bit_mask *cpus, region_body body, void *argument) {
    pool *c = take_pool();
    if (!c)
        return false;
    bit_mask own = {{0}};
    /* likwid pins the caller when it starts a thread, and has no second CPU for a replacement. */
    if (!cpus && vqsort_likwid_cpus() == 0)
        vqsort_get_affinity(&own);
    if (!masks_equal(&c->cpus, cpus ? cpus : &own) || c->binds != (cpus != NULL))
        shrink(c, 0);
    c->cpus = cpus ? *cpus : own;
    c->binds = cpus != NULL;
    /* At a limit, half of what could be started is left to the program, and all after the call. */
    const bool at_limit = !grow(c, threads - 1);
    if (at_limit)
        shrink(c, c->helpers / 2);
    const size_t size = min_size(threads, c->helpers + 1);
    if (size > 1)
        run_on(c, size, body, argument);
    if (at_limit)
        shrink(c, 0);
    atomic_store(&c->taken, false);
    return size > 1;
}

bool vqsort_try_pool(size_t threads) {
    pool *c = take_pool();
    if (!c)
        return false;
    /* One more than needed, since a thread's exit may lag. */
    const bool started = grow(c, min_size(threads, VQSORT_MAX_THREADS - 1));
    shrink(c, 0);
    atomic_store(&c->taken, false);
    return started;
}

size_t vqsort_usable_pool(size_t asked, size_t most) {
    const size_t wanted =
        asked ? asked : min_size(vqsort_inherited_cpus(), vqsort_threads_in_environment());
    return min_size(min_size(wanted, most), vqsort_limit_in_environment());
}

void vqsort_end_kept_threads(void) {
    for (pool *c = pools; c < pools + MAX_POOLS; c++) {
        if (atomic_exchange(&c->taken, true))
            continue;
        shrink(c, 0);
        atomic_store(&c->taken, false);
    }
}
