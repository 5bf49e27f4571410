#include <omp.h>
#include <pthread.h>
#include <stdlib.h>

#include "par/process.h"
#include "par/threads.h"
#include "par/topology.h"
#include "seq/numbers.h"
#include "vqsort.h"

static size_t allowed_threads(void) {
    /* A bound thread's mask shows only its own place, although the runtime may use all. */
    size_t cpus = omp_get_proc_bind() == omp_proc_bind_false ? vqsort_allowed_cpus() : 0;
    if (cpus == 0)
        cpus = (size_t)omp_get_num_procs();
    cpus = min_size(cpus, vqsort_cpu_quota());
    /* The enclosing teams' other threads need theirs too. */
    for (int level = omp_get_level(); level > 0; level--)
        cpus /= (size_t)omp_get_team_size(level);
    return clamp_size(cpus, 1, (size_t)omp_get_max_threads());
}

size_t vqsort_usable_threads(size_t asked, size_t most) {
    if (omp_get_active_level() >= omp_get_max_active_levels())
        return 1;
    most = min_size(min_size(most, VQSORT_MAX_THREADS), (size_t)omp_get_thread_limit());
    return min_size(asked ? asked : allowed_threads(), most);
}

static void *wait_for_gate(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* The runtimes exit if they cannot start a thread, so a team larger than any that this thread has
 * led is tried out first. At a limit, half of what could be started is left to the application. */
static size_t startable_threads(size_t threads) {
    static _Thread_local size_t proven = 1;
    if (threads <= proven)
        return threads;
    pthread_t trial[VQSORT_MAX_THREADS];
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    size_t started = 0;
    pthread_mutex_lock(&gate);
    while (started + 1 < threads &&
           pthread_create(&trial[started], NULL, wait_for_gate, &gate) == 0)
        started++;
    pthread_mutex_unlock(&gate);
    for (size_t i = 0; i < started; i++)
        pthread_join(trial[i], NULL);
    proven = max_size(proven, started + 1 == threads ? threads : started / 2 + 1);
    return proven;
}

typedef struct {
    size_t threads;
    region_body body;
    void *argument;
} region;

static void *open_region(void *argument) {
    const region *r = argument;
#pragma omp parallel num_threads((int)r->threads)
    r->body((size_t)omp_get_thread_num(), (size_t)omp_get_num_threads(), r->argument);
    return NULL;
}

bool vqsort_run_region(size_t threads, region_body body, void *argument) {
    region r = {startable_threads(threads), body, argument};
    if (r.threads < 2)
        return false;
    if (!vqsort_was_forked()) {
        open_region(&r);
        return true;
    }
    /* After a fork, libgomp would wait for the parent's threads. A new thread gets a new pool. */
    pthread_t leader;
    if (pthread_create(&leader, NULL, open_region, &r) != 0)
        return false;
    pthread_join(leader, NULL);
    return true;
}

void vqsort_region_barrier(void) {
#pragma omp barrier
}
