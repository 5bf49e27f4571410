#include "par/machine/binding.h"

#include <ctype.h>
#include <stdlib.h>

#include "par/machine/cpus.h"
#include "par/machine/quota.h"
#include "par/machine/runtime.h"
#include "seq/numbers.h"

/* The list names the new threads' CPUs in order, and last the main thread's. Returns the count. */
static size_t add_likwid_cpus(bit_mask *cpus, size_t threads) {
    size_t position = 0;
    for (char *list = getenv("LIKWID_PIN"); list && isdigit((unsigned char)*list);) {
        const size_t cpu = strtoul(list, &list, 10);
        list += *list == ',';
        if (cpu < MAX_CPUS && (++position < threads || !*list))
            mask_add(cpus, cpu);
    }
    return position > 0 ? mask_count(cpus) : 0;
}

size_t vqsort_likwid_cpus(void) {
    return add_likwid_cpus(&(bit_mask){{0}}, SIZE_MAX);
}

bool vqsort_bound_cpus(bit_mask *cpus, team_kind kind) {
    const size_t threads = kind == DEFAULT_TEAM ? vqsort_default_team() : SIZE_MAX;
    /* likwid sets a thread's mask after the runtime does. */
    return add_likwid_cpus(cpus, threads) > 0 || vqsort_add_places(cpus, threads);
}

size_t vqsort_inherited_cpus(void) {
    const size_t listed = vqsort_likwid_cpus();
    return min_size(listed ? listed : vqsort_allowed_cpus(), vqsort_cpu_quota());
}
