/* Sizes that shape the distributed sort. */
#ifndef VQSORT_PAR_MPI_TUNING_H
#define VQSORT_PAR_MPI_TUNING_H

#include <stddef.h>

#include "simd/hidden.h"

/* Constant in the library. Tests change these to reach every path with few keys. */
typedef struct {
    size_t message_bytes;    /* the longest message; at most INT_MAX */
    size_t peers_in_flight;  /* at most MAX_PEERS_IN_FLIGHT, and the same on all ranks */
    size_t bytes_per_thread; /* in an exchange step */
    size_t bytes_per_peer;   /* in an exchange step */
    size_t keys_per_sample;
    size_t max_sampling_ranks;
    size_t margin_sigmas;     /* half a window, in standard deviations of the sample's error */
    size_t max_sharing_ranks; /* that agree on the splitters of their buckets */
    size_t min_distributed;   /* fewer elements are sorted without buckets */
} mpi_tuning;

/* Enough transfers to hide the latency, and too few to swamp a network card's queues. */
enum { MAX_PEERS_IN_FLIGHT = 32 };

extern VQ_HIDDEN mpi_tuning vqsort_mpi_tuning;

#endif
