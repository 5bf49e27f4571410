#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include <stddef.h>

typedef struct summary {
    double median, min, max;
} summary;

/* A monotonic clock. */
double seconds_now(void);

/* Reorders the samples. count > 0. */
summary summarize(double *samples, size_t count);

/* Half the range of the samples, in percent of their median. */
double spread_percent(summary samples);

#endif
