/* Usage: fingerprint SEED. Prints the statistics of a partial sort on one thread, and a hash of the
 * order that it leaves, which shows where it sampled. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "inputs.h"
#include "reference.h"

enum { N = 300000 };

/* The program is not position-independent, so this address adds nothing to the default seed. */
static uint64_t keys[N];

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    uint64_t state = 1;
    fill_random(keys, sizeof keys, &state);
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 1;
    options.seed = strtoull(argv[1], NULL, 10);
    options.stats = &stats;
    if (vqsort_partial_sort(keys, N, N / 2, VQSORT_U64, &options) != VQSORT_OK)
        return 1;
    printf("%p %" PRIu64 " %" PRIu64 " %d %zu %" PRIx64 "\n", (void *)keys, stats.work,
           stats.bytes_moved, stats.levels, stats.largest_base_case,
           multiset_hash(keys, sizeof keys, NULL, 0, 1));
    return 0;
}
