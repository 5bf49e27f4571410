/* Keys with arrays of values beside them. */
#ifndef BENCH_MPI_PARTICLES_H
#define BENCH_MPI_PARTICLES_H

#include "common/check.h"
#include "common/shapes.h"

enum { MAX_VALUES = 32 };

typedef struct {
    vqsort_type type;
    size_t n, array_count;
    vqsort_array arrays[1 + MAX_VALUES]; /* the keys, then the values */
} particles;

/* Its pages have been touched. */
particles allocate_particles(size_t n, vqsort_type type, size_t values);
void free_particles(const particles *p);

/* From the input's key `first` on. Returns the content_hash of the keys. */
uint64_t generate_particles(const particles *p, const input *in, size_t first);

view keys_of(const particles *p);

/* Whether the keys are sorted, and each has the values that were made for it. */
bool are_sorted_particles(const particles *p);

#endif
