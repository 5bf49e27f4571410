#include "mpi/loop.h"

void vqsort_mpi_loop(const rank_state *self, size_t n, size_t bytes, vqsort_loop_body body,
                     void *context) {
    const vqsort_options options = unwatched(self);
    vqsort_parallel_for(n, bytes, body, context, &options);
}

typedef struct {
    char *to;
    const char *from;
} copying;

static void copy_range(size_t begin, size_t end, void *context) {
    const copying *c = context;
    memcpy(c->to + begin, c->from + begin, end - begin);
}

void vqsort_mpi_copy(const rank_state *self, void *to, const void *from, size_t bytes) {
    vqsort_mpi_loop(self, bytes, 1, copy_range, &(copying){to, from});
}
