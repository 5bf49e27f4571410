/* Key arrays that are placed to suit the sort. */
#include "par/machine/diagnostics.h"
#include "par/machine/pages.h"
#include "par/machine/placement.h"

void *vqsort_alloc(size_t bytes, vqsort_spread spread) {
    void *keys =
        (unsigned)spread <= VQSORT_INTERLEAVED ? vqsort_map_pages(bytes, HUGE_PAGES) : NULL;
    const char *obstacle = keys ? vqsort_spread_pages(keys, bytes, spread) : NULL;
    if (obstacle)
        vqsort_log(LOG_DETAIL, "no NUMA placement", obstacle);
    return keys;
}

void vqsort_free(void *keys) {
    vqsort_unmap_pages(keys);
}
