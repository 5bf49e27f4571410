#include "par/machine/binding.h"

#include <ctype.h>
#include <omp.h>
#include <stdlib.h>

size_t vqsort_likwid_cpus(bit_mask *cpus) {
    bit_mask seen = {{0}};
    size_t count = 0;
    for (char *list = getenv("LIKWID_PIN"); list && isdigit((unsigned char)*list);) {
        const size_t cpu = strtoul(list, &list, 10);
        list += *list == ',';
        if (cpu >= MAX_CPUS || mask_has(&seen, cpu))
            continue;
        mask_add(&seen, cpu);
        if (cpus)
            mask_add(cpus, cpu);
        count++;
    }
    return count;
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

bool vqsort_bound_cpus(bit_mask *cpus) {
    /* likwid sets a thread's mask after the runtime does. */
    if (vqsort_likwid_cpus(cpus) > 0)
        return true;
    const int places = omp_get_proc_bind() == omp_proc_bind_false ? 0 : omp_get_num_places();
    bool found = places > 0;
    for (int place = 0; found && place < places; place++)
        found = add_place(place, cpus);
    return found;
}
