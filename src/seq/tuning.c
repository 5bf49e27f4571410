#include "seq/tuning.h"

tuning vqsort_tuning = {
    .block_bytes = MAX_BLOCK_BYTES,
    .cache_bytes = 0,
    /* Sorting this much takes several times as long as waking a sleeping thread. */
    .min_stripe_bytes = (size_t)512 * 1024,
    /* About where the cores of a socket saturate its memory bus. */
    .large_team = 32,
    /* From here on the probe costs under 1% of the sort. */
    .min_presorted = 16384,
    /* With fewer keys, setting up the counters costs more than they save. */
    .min_counting = 32768,
    /* The paper's limit. */
    .levels_per_bit = 2,
};
