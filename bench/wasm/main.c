/* The library beside the C library's qsort, in WebAssembly. Their runs alternate, so that a busy
 * machine slows both alike. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/fail.h"
#include "common/shapes.h"
#include "common/timing.h"

enum { KEYS = 1000000, ROUNDS = 9 };

static int compare_i32(const void *left, const void *right) {
    const int32_t a = *(const int32_t *)left, b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

static double report(const char *name, double *seconds) {
    const summary times = summarize(seconds, ROUNDS);
    printf("%-16s %.0f MB/s (±%.0f%%)\n", name, (double)KEYS * sizeof(int32_t) / times.median / 1e6,
           spread_percent(times));
    return times.median;
}

int main(void) {
    int32_t *ours = allocate(KEYS, sizeof *ours), *theirs = allocate(KEYS, sizeof *theirs);
    /* Round 0 warms up, and is left out. */
    double our_seconds[1 + ROUNDS], their_seconds[1 + ROUNDS];
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 1;
    for (uint64_t round = 0; round <= ROUNDS; round++) {
        const input in = {VQSORT_I32, parse_shape("uniform"), KEYS, round + 1};
        generate(&in, ours);
        double start = seconds_now();
        require_ok(vqsort_sort(ours, KEYS, VQSORT_I32, &options));
        our_seconds[round] = seconds_now() - start;

        generate(&in, theirs);
        start = seconds_now();
        qsort(theirs, KEYS, sizeof *theirs, compare_i32);
        their_seconds[round] = seconds_now() - start;
        if (memcmp(ours, theirs, KEYS * sizeof *ours) != 0)
            fail("wrong result: it differs from qsort's");
    }
    printf("keys             1M i32, uniform; medians of %d runs\n", ROUNDS);
    printf("instruction set  %s\n", vqsort_isa());
    const double our_median = report("vqsort", our_seconds + 1);
    printf("ratio            %.1f\n", report("qsort", their_seconds + 1) / our_median);
    free(ours);
    free(theirs);
    return 0;
}
