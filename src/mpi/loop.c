#include "mpi/loop.h"

#include "mpi/tuning.h"
#include "seq/numbers.h"

#ifdef _OPENMP
#include <omp.h>

/* With fewer than the usual threads, libgomp would end the application's others. */
static int region_size(const rank_state *self, size_t parts) {
    const size_t usual = min_size((size_t)self->options.threads, (size_t)omp_get_max_threads());
    return (int)max_size(parts, usual);
}
#endif

void vqsort_mpi_loop(const rank_state *self, size_t n, size_t bytes, loop_body body) {
    const size_t parts = min_size(divide_up(n * bytes, vqsort_mpi_tuning.bytes_per_thread),
                                  (size_t)self->options.threads);
    if (parts < 2) {
        if (n > 0)
            body(self, 0, n);
        return;
    }
#ifdef _OPENMP
#pragma omp parallel for num_threads(region_size(self, parts))
#endif
    for (size_t part = 0; part < parts; part++)
        body(self, share_start(n, part, parts), share_start(n, part + 1, parts));
}

static void copy_range_back(const rank_state *self, size_t begin, size_t end) {
    const size_t stride = self->array.stride;
    memcpy(element_at(&self->array, begin), self->buffer + begin * stride, (end - begin) * stride);
}

void vqsort_mpi_copy_back(const rank_state *self) {
    vqsort_mpi_loop(self, self->array.n, self->array.stride, copy_range_back);
}
