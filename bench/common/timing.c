#include "common/timing.h"

#include <stdlib.h>
#include <time.h>

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static int compare_samples(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

summary summarize(double *samples, size_t count) {
    qsort(samples, count, sizeof *samples, compare_samples);
    const double median = (samples[(count - 1) / 2] + samples[count / 2]) / 2;
    return (summary){median, samples[0], samples[count - 1]};
}

double spread_percent(summary samples) {
    return 50 * (samples.max - samples.min) / samples.median;
}
