/* The kernels: all that looks inside an element. There is one table for each instruction set and
 * key width, and one for comparators. The rest of the library calls them by stripe, block or
 * bucket. */
#ifndef VQSORT_SEQ_KERNELS_H
#define VQSORT_SEQ_KERNELS_H

#include <stdatomic.h>

#include "seq/layout.h"
#include "seq/worker.h"

typedef struct key_kernels key_kernels;
typedef struct classifier classifier;
typedef struct stripe stripe;

/* One array to sort. */
typedef struct {
    layout array;
    size_t n;
    /* Only these ranks need their final elements: all for a sort, one for a selection. */
    size_t want_begin, want_end;
    const key_kernels *kernels;
} job;

static inline bool job_wants(const job *work, size_t first, size_t n) {
    return first < work->want_end && work->want_begin < first + n;
}

/* A range [first, first + n) of a job's array, which `level` samplesort levels have led to. */
typedef struct {
    size_t first, n;
    int level;
} task;

/* How many buckets a step may have. */
typedef struct {
    size_t least; /* enough for the cache and the team */
    size_t most;  /* worth having if they cost no more */
} bucket_range;

struct key_kernels {
    /* Loading may be in place if the layout allows it. Storing overwrites `from`. */
    void (*load)(const layout *array, size_t first, size_t n, void *to);
    void (*store)(const layout *array, size_t first, size_t n, void *from);

    /* Finishes a bucket on this thread. A layout that is not in place is sorted in `scratch` if it
     * fits there, and by heapsort otherwise. */
    void (*sort_bucket)(worker *self, const job *work, task bucket, void *scratch,
                        size_t scratch_bytes);

    /* Sorts a loaded sample and chooses from it. */
    void (*choose_splitters)(classifier *out, const layout *array, void *sample, size_t n,
                             bucket_range buckets, uint64_t seed);
    void (*classify)(stripe *local);
    size_t (*bucket_of)(const classifier *buckets, const layout *array, size_t index);

    /* The rest is NULL for comparators. */

    /* Whether halving a range by vector partitions keeps up with a step while it is in cache. */
    bool (*partition_is_cheap)(void);
    /* Writes the only key of an equality bucket n times. */
    void (*fill)(const classifier *buckets, size_t bucket, const layout *array, size_t first,
                 size_t n);
    /* The whole of a vectorized Quicksort of plain keys. */
    void (*quicksort)(void *keys, size_t n, const key_map *map);
    /* Moves the keys less than *bound to the front, and returns their number. */
    size_t (*partition)(void *keys, size_t n, const void *bound);

    /* The same for a range of a layout that is in place. The bound is a loaded element. */
    size_t (*partition_stored)(const layout *array, size_t first, size_t n, const void *bound);

    /* For presorted input, in LAYOUT_PLAIN. Single keys are passed as stored. */
    bool (*less)(const key_map *map, const void *a, const void *b);
    /* The length of the longest sorted prefix. */
    size_t (*sorted_prefix)(const key_map *map, const void *keys, size_t n);
    /* Exchanges front[i] and back[n - 1 - i]. */
    void (*mirror)(void *front, void *back, size_t n);
    /* How many of n sorted keys are less than *bound. */
    size_t (*rank)(const key_map *map, const void *keys, size_t n, const void *bound);
};

enum { KERNEL_WIDTHS = 4 };

typedef struct {
    const char *name; /* as in cmake/backends.cmake */
    const char *isa;  /* as in vqsort_isa() */
    const key_kernels *kernels[KERNEL_WIDTHS];
} backend;

/* The back ends of this build, best first, and then one with a NULL name. */
extern const backend vqsort_backends[];
extern __attribute__((visibility("hidden"))) const backend *_Atomic vqsort_chosen_backend;
extern const key_kernels vqsort_compare_kernels;

const backend *vqsort_choose_backend(void);

static inline const backend *current_backend(void) {
    const backend *chosen = atomic_load_explicit(&vqsort_chosen_backend, memory_order_acquire);
    return chosen ? chosen : vqsort_choose_backend();
}

/* For keys of 2, 4, 8 or 16 bytes. */
static inline const key_kernels *vqsort_kernels(size_t key_bytes) {
    return current_backend()->kernels[__builtin_ctz((unsigned)key_bytes) - 1];
}

/* The job of sorting a whole array. */
static inline job job_for(layout array, size_t n) {
    const bool opaque = array.form == LAYOUT_OPAQUE;
    return (job){array, n, 0, n, opaque ? &vqsort_compare_kernels : vqsort_kernels(array.width)};
}

#endif
