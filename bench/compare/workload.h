/* A job's data: making it, and checking what became of it. */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include "compare/grid.h"

typedef struct workload {
    job work;
    size_t call, shape;
    uint64_t hash; /* of the input */
} workload;

/* The bytes of a key and its value, if it has one. */
size_t element_size(const job *j);

/* All workloads share their memory, so only the latest is valid. */
workload workload_at(point p);

/* Writes new input. Equal seeds give every algorithm and call the same keys. The first few batches
 * of a sample are kept, and copied for the next algorithm. */
void workload_fill(workload *w, uint64_t seed, size_t batch);

/* With `stable_indices`, those of equal keys must rise. */
bool workload_is_right(const workload *w, bool stable_indices);

#endif
