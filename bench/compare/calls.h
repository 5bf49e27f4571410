/* The calls that can be measured: each is a call of the library with a choice of arguments. */
#ifndef BENCH_CALLS_H
#define BENCH_CALLS_H

#include "compare/peer.h"

const char *call_name(size_t index);

/* A job without data, on one thread and ascending. */
job job_of_call(size_t index, vqsort_type type, size_t n);

typedef struct row_lengths {
    size_t least, most;
} row_lengths;

/* For the calls on segments. */
row_lengths rows_of_call(size_t index);

#endif
