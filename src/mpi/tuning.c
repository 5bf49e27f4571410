#include "mpi/tuning.h"

mpi_tuning vqsort_mpi_tuning = {
    /* Counts are ints before MPI 4. */
    .message_bytes = (size_t)1 << 30,
    .peers_in_flight = MAX_PEERS_IN_FLIGHT,
    /* Stays in cache between its copies, and an inbox and an outbox make one huge page. */
    .bytes_per_thread = (size_t)1024 * 1024,
    /* Long enough that bandwidth counts for more than latency. */
    .bytes_per_peer = (size_t)256 * 1024,
    /* Drawing a denser sample costs more than its narrower windows save. */
    .keys_per_sample = 512,
    /* Each doubling takes another selection over all keys, and soon those cost as much as a sort.
     */
    .max_sampling_ranks = 8,
    /* A window misses less than once in 100,000 times, and a miss costs only a sort. */
    .margin_sigmas = 5,
    /* With more, the windows take over an eighth of the buckets, each a small job for a team. */
    .max_sharing_ranks = 32,
    /* An array of fewer is gathered from the cache anyway. */
    .min_distributed = (size_t)1024 * 1024,
};
