#include "cli/sort.h"

#include <time.h>

#include "cli/fail.h"

double sort_keys(const key_array *keys, const vqsort_options *options) {
    struct timespec start, end;
    swap_if_foreign(keys);
    clock_gettime(CLOCK_MONOTONIC, &start);
    require_ok(vqsort_sort(keys->bytes, keys->n, keys->type, options));
    clock_gettime(CLOCK_MONOTONIC, &end);
    swap_if_foreign(keys);
    return (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
}
