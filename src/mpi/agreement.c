#include "mpi/agreement.h"

enum { INVALID, SHORT, FLAGS, MAX_COMPARED = (MAX_VOTES - FLAGS) / 2 };

/* A value differs between ranks if its greatest is not its least. */
static vqsort_status compare(const rank_state *self, vqsort_status own, const uint64_t *values,
                             size_t count) {
    uint64_t votes[MAX_VOTES] = {
        [INVALID] = own == VQSORT_INVALID_ARGUMENT, [SHORT] = own == VQSORT_OUT_OF_MEMORY};
    uint64_t *const greatest = votes + FLAGS, *const least = greatest + count;
    for (size_t i = 0; i < count; i++) {
        greatest[i] = values[i];
        least[i] = ~values[i];
    }
    vqsort_mpi_maximum(&self->ranks, votes, FLAGS + 2 * count);
    for (size_t i = 0; i < count; i++)
        votes[INVALID] |= greatest[i] != ~least[i];
    return votes[INVALID] ? VQSORT_INVALID_ARGUMENT
           : votes[SHORT] ? VQSORT_OUT_OF_MEMORY
                          : VQSORT_OK;
}

vqsort_status vqsort_mpi_agree_on_arguments(const rank_state *self, vqsort_status own) {
    const uint64_t common[] = {self->array_count,           self->array.type,
                               self->array.stride,          self->array.key_offset,
                               self->options.descending,    self->options.nan_first,
                               self->options.stable,        self->options.ties_by_value,
                               self->options.min_is_missing};
    vqsort_status status = compare(self, own, common, sizeof common / sizeof *common);
    for (size_t first = 1; status != VQSORT_INVALID_ARGUMENT && first < self->array_count;
         first += MAX_COMPARED) {
        uint64_t sizes[MAX_COMPARED];
        const size_t count = min_size(self->array_count - first, MAX_COMPARED);
        for (size_t i = 0; i < count; i++)
            sizes[i] = self->from[first + i].size;
        status = compare(self, status, sizes, count);
    }
    return status;
}

bool vqsort_mpi_agree_on_counts(rank_state *self) {
    const size_t ranks = self->ranks.size;
    uint64_t *const given = self->words, *const wanted = self->words + ranks;
    memset(self->words, 0, 2 * ranks * sizeof *self->words);
    given[self->ranks.rank] = self->array.n;
    wanted[self->ranks.rank] = self->result.n;
    sum_words(self, 2 * ranks);
    bool overflows = false;
    for (size_t rank = 0; rank < ranks; rank++) {
        boundary *at = &self->boundaries[rank];
        if (rank == self->ranks.rank)
            self->first = self->total;
        self->largest = given[rank] > self->largest ? given[rank] : self->largest;
        overflows |= __builtin_add_overflow(self->total, given[rank], &self->total);
        overflows |= __builtin_add_overflow(at->position, wanted[rank], &at[1].position);
    }
    return !overflows && self->boundaries[ranks].position == self->total;
}
