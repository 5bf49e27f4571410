/* The cuts of a sample tell roughly where the array's cuts are. Selection then fences off a window
 * around each, as in Floyd and Rivest's algorithm. */
#include "mpi/windows.h"

#include "mpi/local.h"
#include "mpi/loop.h"
#include "mpi/search.h"
#include "mpi/tuning.h"
#include "seq/numbers.h"
#include "seq/random.h"

/* The same on every rank. Records have no selection, and narrower keys are sorted by counting. */
static bool may_sample(const rank_state *self) {
    return self->ranks.size > 1 && self->ranks.size <= vqsort_mpi_tuning.max_sampling_ranks &&
           !is_indirect(self) && self->array.stride == self->array.key_size &&
           self->array.key_size >= 4;
}

size_t vqsort_mpi_sample_size(const rank_state *self) {
    return may_sample(self) ? self->array.n / vqsort_mpi_tuning.keys_per_sample : 0;
}

static void sort_range(const rank_state *self, const keyed_array *array, size_t begin, size_t end) {
    const vqsort_options options = unwatched(self);
    if (begin < end)
        vqsort_sort(element_at(array, begin), end - begin, array->type, &options);
}

/* One key from each run of keys_per_sample. */
static void draw_sample(size_t begin, size_t end, void *context) {
    const rank_state *self = context;
    const size_t run = vqsort_mpi_tuning.keys_per_sample, size = self->array.key_size;
    uint64_t random = self->random + begin;
    for (size_t i = begin; i < end; i++)
        copy_element(self->buffer + i * size,
                     element_at(&self->array, i * run + random_below(&random, run)), size);
}

/* In samples. The standard deviation of a cut is at most half the root of all ranks' samples, and
 * each rank has left up to one run of keys unsampled. */
static size_t margin_for(const rank_state *self, uint64_t samples) {
    size_t sigma = 0;
    while (4 * (uint64_t)sigma * sigma < samples)
        sigma++;
    return vqsort_mpi_tuning.margin_sigmas * sigma + self->ranks.size + 1;
}

/* Neither end of a window lies before that of an earlier window. */
static void place_windows(rank_state *self, size_t margin) {
    const size_t run = vqsort_mpi_tuning.keys_per_sample, n = self->array.n;
    self->boundaries[0].begin = self->boundaries[0].end = 0;
    for (boundary *at = self->boundaries + 1; at < self->boundaries + self->ranks.size; at++) {
        at->begin = (at->cut - min_size(at->cut, margin)) * run;
        at->end = min_size((at->cut + margin) * run, n);
    }
    self->boundaries[self->ranks.size].begin = self->boundaries[self->ranks.size].end = n;
}

/* Partitions the keys in [begin, end) at a position, if that lies inside. */
static void fence(const rank_state *self, size_t begin, size_t end, size_t position) {
    const vqsort_options options = unwatched(self);
    if (begin < position && position < end)
        vqsort_select(element_at(&self->array, begin), end - begin, position - begin,
                      self->array.type, &options);
}

/* Sorts what lies in [begin, end) of `count` windows, starting from the middle one. */
static void settle(const rank_state *self, const boundary *windows, size_t count, size_t begin,
                   size_t end) {
    if (count == 0)
        return;
    const size_t half = count / 2;
    const size_t low = clamp_size(windows[half].begin, begin, end);
    const size_t high = clamp_size(windows[half].end, begin, end);
    /* The second selection gets the shorter side. */
    if (high - begin < end - low) {
        fence(self, begin, end, high);
        fence(self, begin, high, low);
    } else {
        fence(self, begin, end, low);
        fence(self, low, end, high);
    }
    sort_range(self, &self->array, low, high);
    settle(self, windows, half, begin, low);
    settle(self, windows + half + 1, count - half - 1, high, end);
}

bool vqsort_mpi_prepare_windows(rank_state *self) {
    if (!may_sample(self))
        return false;
    const size_t run = vqsort_mpi_tuning.keys_per_sample;
    keyed_array sample = self->array;
    sample.base = self->buffer;
    sample.n = vqsort_mpi_sample_size(self);
    const size_t margin = margin_for(self, self->total / run);
    /* Windows that cover much of the array save nothing, and a presorted array is sorted faster
     * than it is selected from. */
    const bool pays = 2 * margin * (self->ranks.size - 1) <= sample.n / 2 &&
                      (uintptr_t)self->array.base % min_size(sample.key_size, 8) == 0 &&
                      !vqsort_mpi_looks_presorted(&self->array);
    if (!largest_of_all(&self->ranks, pays))
        return false;

    enum { CACHE_MISS_BYTES = 256 };
    vqsort_mpi_loop(self, sample.n, CACHE_MISS_BYTES, draw_sample, self);
    sort_range(self, &sample, 0, sample.n);
    end_phase(self, VQSORT_MPI_PHASE_PARTITION);
    open_windows(self, sample.n);
    vqsort_mpi_find_cuts(self, &sample, run);
    end_phase(self, VQSORT_MPI_PHASE_SPLITTERS);

    if (pays) {
        place_windows(self, margin);
        settle(self, self->boundaries + 1, self->ranks.size - 1, 0, self->array.n);
    } else {
        vqsort_mpi_sort_source(self);
    }
    return true;
}

/* A key of the window on each side of the cut vouches for all keys beyond it. */
bool vqsort_mpi_windows_held(const rank_state *self) {
    bool clear = true;
    for (const boundary *at = self->boundaries + 1; at < self->boundaries + self->ranks.size; at++)
        clear &= (at->cut > at->first_begin || at->cut == 0) &&
                 (at->cut < at->first_end || at->cut == self->array.n);
    return !largest_of_all(&self->ranks, !clear);
}
