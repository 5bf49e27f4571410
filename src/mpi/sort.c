#include "mpi/sort.h"

#include <stdlib.h>

#include "mpi/agreement.h"
#include "mpi/buckets.h"
#include "mpi/communicator.h"
#include "mpi/exchange.h"
#include "mpi/local.h"
#include "mpi/node.h"
#include "mpi/pivots.h"
#include "mpi/search.h"
#include "mpi/windows.h"
#include "seq/random.h"

static void join(rank_state *self, channel link) {
    self->ranks = vqsort_mpi_group_of(link.comm);
    const int threads =
        self->options.threads ? self->options.threads : vqsort_mpi_default_threads(link.cpu_share);
    self->stats.threads = self->options.threads =
        (int)min_size((size_t)threads, VQSORT_MAX_THREADS);
    self->phase_start = MPI_Wtime();
    uint64_t seed = self->options.seed ? self->options.seed
                                       : (uintptr_t)self ^ (uint64_t)(self->phase_start * 1e9);
    seed += self->ranks.rank;
    self->random = random_next(&seed);
}

static vqsort_status allocate_tables(rank_state *self) {
    const size_t ranks = self->ranks.size, pivot_words = ranks * PIVOTS * pivot_width(self);
    const size_t words = max_size(ranks * PIVOTS * 2, is_indirect(self) ? BUCKET_SAMPLES : 0);
    self->boundaries = take_table(self, ranks + 1, sizeof *self->boundaries);
    self->peers = take_table(self, ranks, sizeof *self->peers);
    self->words = take_table(self, words, sizeof *self->words);
    self->pivots = take_table(self, pivot_words, sizeof *self->pivots);
    self->spare = take_table(self, max_size(words, pivot_words), sizeof *self->spare);
    return self->boundaries && self->peers && self->words && self->pivots && self->spare
               ? VQSORT_OK
               : VQSORT_OUT_OF_MEMORY;
}

static bool allocate_buffer(rank_state *self) {
    /* Large arrays start at a page's start or just after. glibc copies three times as slowly to a
     * place that is slightly further into its page than the source is. */
    enum { SKEW_BYTES = 2048 };
    const size_t n = max_size(vqsort_mpi_exchange_size(self), vqsort_mpi_sample_size(self));
    const size_t index_size = is_indirect(self) ? sizeof(uint64_t) : 0;
    const size_t skew = index_size ? SKEW_BYTES : 0, padding = skew + index_size;
    if (n > 0 && self->widest + index_size > (PTRDIFF_MAX - padding) / n)
        return false;
    const size_t bytes = n * (self->widest + index_size) + padding;
    self->stats.extra_bytes += bytes;
    /* In blocks, the elements would be on some NUMA nodes and the indices on the others. */
    self->pages = vqsort_alloc(bytes, index_size ? VQSORT_INTERLEAVED : VQSORT_BLOCKED);
    self->buffer = self->pages ? self->pages + skew : NULL;
    return self->pages;
}

static void free_all(rank_state *self) {
    free(self->boundaries);
    free(self->peers);
    free(self->words);
    free(self->pivots);
    free(self->spare);
    vqsort_free(self->pages);
}

/* The counts are checked before the buffer is taken, or a wild one would pass for lack of memory.
 */
static vqsort_status set_up(rank_state *self, vqsort_status own) {
    const vqsort_status status =
        vqsort_mpi_agree_on_arguments(self, own == VQSORT_OK ? allocate_tables(self) : own);
    if (status != VQSORT_OK)
        return status;
    if (!vqsort_mpi_agree_on_counts(self))
        return VQSORT_INVALID_ARGUMENT;
    return largest_of_all(&self->ranks, !allocate_buffer(self)) ? VQSORT_OUT_OF_MEMORY : VQSORT_OK;
}

static void search_windows(rank_state *self) {
    end_phase(self, VQSORT_MPI_PHASE_PARTITION);
    vqsort_mpi_find_cuts(self, &self->array, 1);
    end_phase(self, VQSORT_MPI_PHASE_SPLITTERS);
}

static void find_exact_cuts(rank_state *self) {
    if (vqsort_mpi_prepare_windows(self)) {
        search_windows(self);
        if (vqsort_mpi_windows_held(self))
            return;
    }
    if (is_indirect(self))
        vqsort_mpi_prepare_buckets(self);
    else
        vqsort_mpi_sort_source(self);
    search_windows(self);
}

vqsort_status vqsort_mpi_run(rank_state *self, MPI_Comm comm, vqsort_status own) {
    channel link;
    vqsort_status status = vqsort_mpi_open_channel(comm, &link);
    if (status != VQSORT_OK)
        return status;
    join(self, link);
    status = set_up(self, own);
    end_phase(self, VQSORT_MPI_PHASE_SETUP);
    if (status == VQSORT_OK) {
        find_exact_cuts(self);
        vqsort_mpi_exchange(self);
    }
    free_all(self);
    vqsort_mpi_close_channel(link);
    return status;
}
