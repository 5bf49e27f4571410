#include "mpi/sort.h"

#include <stdlib.h>

#include "mpi/communicator.h"
#include "mpi/exchange.h"
#include "mpi/local.h"
#include "mpi/node.h"
#include "mpi/search.h"
#include "mpi/windows.h"
#include "seq/numbers.h"
#include "seq/random.h"

static void join(rank_state *self, channel link) {
    int rank, ranks;
    MPI_Comm_rank(link.comm, &rank);
    MPI_Comm_size(link.comm, &ranks);
    self->comm = link.comm;
    self->rank = (size_t)rank;
    self->ranks = (size_t)ranks;
    const int threads =
        self->options.threads ? self->options.threads : vqsort_mpi_default_threads(link.cpu_share);
    self->stats.threads = self->options.threads =
        (int)min_size((size_t)threads, VQSORT_MAX_THREADS);
    self->phase_start = MPI_Wtime();
    uint64_t seed = self->options.seed ? self->options.seed
                                       : (uintptr_t)self ^ (uint64_t)(self->phase_start * 1e9);
    seed += self->rank;
    self->random = random_next(&seed);
}

static void *take_table(rank_state *self, size_t n, size_t size) {
    self->stats.extra_bytes += (uint64_t)n * size;
    return calloc(n, size);
}

static void *take_pages(rank_state *self, size_t n, size_t size) {
    self->stats.extra_bytes += (uint64_t)n * size;
    return n <= PTRDIFF_MAX / size ? vqsort_alloc(n * size, VQSORT_BLOCKED) : NULL;
}

static vqsort_status allocate_all(rank_state *self) {
    const size_t count = self->ranks + 1;
    self->boundaries = take_table(self, count, sizeof *self->boundaries);
    self->proposals = take_table(self, count, sizeof *self->proposals);
    self->counts = take_table(self, 2 * count, sizeof *self->counts);
    self->peers = take_table(self, self->ranks, sizeof *self->peers);
    self->buffer =
        take_pages(self, max_size(vqsort_mpi_exchange_size(self), vqsort_mpi_sample_size(self)),
                   self->array.stride);
    if (is_indirect(self))
        self->indices = take_pages(self, self->array.n, sizeof *self->indices);
    const bool complete = self->boundaries && self->proposals && self->counts && self->peers &&
                          self->buffer && (self->indices || !is_indirect(self));
    return complete ? VQSORT_OK : VQSORT_OUT_OF_MEMORY;
}

static void free_all(rank_state *self) {
    free(self->boundaries);
    free(self->proposals);
    free(self->counts);
    free(self->peers);
    vqsort_free(self->buffer);
    vqsort_free(self->indices);
}

/* A bad or differing argument on any rank outweighs a lack of memory. */
static vqsort_status agree_on_arguments(const rank_state *self, vqsort_status own) {
    const uint64_t common[] = {self->array.type,
                               self->array.stride,
                               self->array.key_offset,
                               self->options.descending,
                               self->options.nan_first,
                               self->options.stable,
                               self->options.ties_by_value,
                               self->options.min_is_missing};
    enum { COMMON = sizeof common / sizeof *common, INVALID = 2 * COMMON, SHORT, VOTES };
    uint64_t votes[VOTES] = {
        [INVALID] = own == VQSORT_INVALID_ARGUMENT, [SHORT] = own == VQSORT_OUT_OF_MEMORY};
    /* A bit differs if it is set on some rank and clear on another. */
    for (size_t i = 0; i < COMMON; i++) {
        votes[i] = common[i];
        votes[COMMON + i] = ~common[i];
    }
    reduce_counts(self, votes, VOTES, MPI_BOR);
    for (size_t i = 0; i < COMMON; i++)
        votes[INVALID] |= votes[i] & votes[COMMON + i];
    return votes[INVALID] ? VQSORT_INVALID_ARGUMENT
           : votes[SHORT] ? VQSORT_OUT_OF_MEMORY
                          : VQSORT_OK;
}

/* Collective only where the sort can fail, which is the same on all ranks. */
static vqsort_status sort_locally(rank_state *self) {
    const vqsort_status status = vqsort_mpi_sort_locally(self);
    const bool can_fail = sizeof(size_t) < sizeof(uint64_t) && is_indirect(self);
    return can_fail ? (vqsort_status)largest_of_all(self, status) : status;
}

static vqsort_status find_exact_cuts(rank_state *self) {
    bool has_windows = vqsort_mpi_prepare_windows(self);
    vqsort_mpi_set_targets(self, self->array.n);
    /* If a window misses, all ranks sort; the second search cannot miss. */
    for (bool missed = true; missed; has_windows = false) {
        if (!has_windows) {
            const vqsort_status status = sort_locally(self);
            if (status != VQSORT_OK)
                return status;
            vqsort_mpi_open_windows(self, self->array.n);
        }
        end_phase(self, VQSORT_MPI_PHASE_PARTITION);
        missed = largest_of_all(self, !vqsort_mpi_find_cuts(self, &self->array));
        end_phase(self, VQSORT_MPI_PHASE_SPLITTERS);
    }
    return VQSORT_OK;
}

vqsort_status vqsort_mpi_run(rank_state *self, MPI_Comm comm, bool valid) {
    channel link;
    vqsort_status status = vqsort_mpi_open_channel(comm, &link);
    if (status != VQSORT_OK)
        return status;
    join(self, link);
    status = agree_on_arguments(self, valid ? allocate_all(self) : VQSORT_INVALID_ARGUMENT);
    end_phase(self, VQSORT_MPI_PHASE_SETUP);
    if (status == VQSORT_OK)
        status = find_exact_cuts(self);
    if (status == VQSORT_OK) {
        vqsort_mpi_exchange(self);
        end_phase(self, VQSORT_MPI_PHASE_EXCHANGE);
        status = sort_locally(self);
        end_phase(self, VQSORT_MPI_PHASE_SORT);
    }
    free_all(self);
    return status;
}
