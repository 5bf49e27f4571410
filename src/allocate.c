/* Key arrays that are placed to suit the sort. */
#include "par/pages.h"
#include "vqsort.h"

void *vqsort_alloc(size_t bytes, vqsort_spread spread) {
    return (unsigned)spread <= VQSORT_INTERLEAVED ? vqsort_map_pages(bytes) : NULL;
}

void vqsort_free(void *keys) {
    vqsort_unmap_pages(keys);
}
