#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>

#include "par/machine/environment.h"
#include "par/machine/process.h"
#include "par/machine/runtime.h"
#include "seq/numbers.h"

static _Atomic size_t meetings;
static bool may_be_locked;

#ifndef _WIN32
static void note_fork(void) {
    may_be_locked = atomic_load(&meetings) > 0;
}

AT_LOAD_TIME static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, note_fork);
}
#endif

bool vqsort_begin_meeting(void) {
    atomic_fetch_add(&meetings, 1);
    return !may_be_locked;
}

void vqsort_end_meeting(void) {
    atomic_fetch_sub(&meetings, 1);
}

size_t vqsort_default_team(void) {
    return may_be_locked ? vqsort_threads_in_environment() : (size_t)omp_get_max_threads();
}

size_t vqsort_enclosing_threads(void) {
    size_t threads = 1;
    for (int level = may_be_locked ? 0 : omp_get_level(); level > 0; level--)
        threads *= (size_t)omp_get_team_size(level);
    return threads;
}

static bool add_place(int place, bit_mask *cpus) {
    int ids[MAX_CPUS];
    const int count = omp_get_place_num_procs(place);
    if (count > MAX_CPUS)
        return false;
    omp_get_place_proc_ids(place, ids);
    mask_add_listed(cpus, ids, count);
    return true;
}

bool vqsort_add_places(bit_mask *cpus, size_t threads) {
    const omp_proc_bind_t policy = may_be_locked ? omp_proc_bind_false : omp_get_proc_bind();
    const size_t places = policy == omp_proc_bind_false ? 0 : (size_t)omp_get_num_places();
    const size_t used = min_size(threads, places),
                 own = places && omp_get_place_num() > 0 ? (size_t)omp_get_place_num() : 0;
    bool found = places > 0;
    /* libomp reports `true` as `spread`, and libgomp takes it for `close`. */
    for (size_t i = 0; found && i < used; i++) {
        const size_t distance = policy == omp_proc_bind_spread ? share_start(places, i, used) : i;
        found = add_place((int)((own + distance) % places), cpus);
    }
    return found;
}
