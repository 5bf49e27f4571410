/* The messages of one step of the exchange. */
#ifndef VQSORT_MPI_TRANSFER_H
#define VQSORT_MPI_TRANSFER_H

#include "mpi/state.h"

/* Each step carries the same fraction of all traffic. */
typedef struct {
    size_t index, count;
} exchange_step;

static inline size_t done_before(exchange_step step, size_t total) {
    return share_start(total, step.index, step.count);
}

static inline size_t done_after(exchange_step step, size_t total) {
    return share_start(total, step.index + 1, step.count);
}

/* Sets what leaves and what arrives in a step, but for where it lands. Returns how many leave. */
size_t vqsort_mpi_plan_step(rank_state *self, exchange_step step);

typedef struct {
    char *source, *inbox;
    size_t size; /* of an element */
    bool packed; /* the source is an outbox, not the array */
} route;

/* Collective. Sends each other rank its `moving` piece, and receives what is `arriving` from it. */
void vqsort_mpi_transfer(rank_state *self, route r);

#endif
