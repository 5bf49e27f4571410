#include <omp.h>

#include "par/machine/runtime.h"
#include "seq/numbers.h"

size_t vqsort_default_team(void) {
    return (size_t)omp_get_max_threads();
}

size_t vqsort_enclosing_threads(void) {
    size_t threads = 1;
    for (int level = omp_get_level(); level > 0; level--)
        threads *= (size_t)omp_get_team_size(level);
    return threads;
}

static bool add_place(int place, bit_mask *cpus) {
    int ids[MAX_CPUS];
    const int count = omp_get_place_num_procs(place);
    if (count > MAX_CPUS)
        return false;
    omp_get_place_proc_ids(place, ids);
    for (int i = 0; i < count; i++) {
        if ((unsigned)ids[i] < MAX_CPUS)
            mask_add(cpus, (size_t)ids[i]);
    }
    return true;
}

bool vqsort_add_places(bit_mask *cpus, size_t threads) {
    const omp_proc_bind_t policy = omp_get_proc_bind();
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
