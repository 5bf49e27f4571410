#include "mpi/transfer.h"

#include "mpi/tuning.h"

size_t vqsort_mpi_plan_step(rank_state *self, exchange_step step) {
    size_t packed = 0;
    for (size_t rank = 0; rank < self->ranks.size; rank++) {
        peer *other = &self->peers[rank];
        const size_t gone = done_before(step, other->outgoing);
        other->moving = (piece){self->boundaries[rank].cut + gone, packed,
                                done_after(step, other->outgoing) - gone};
        other->arriving = done_after(step, other->incoming) - done_before(step, other->incoming);
        packed += other->moving.n;
    }
    return packed;
}

typedef struct {
    char *at;
    size_t bytes; /* still to go */
    int rank;
    bool outgoing;
} transfer;

/* Both ends of a transfer cut it into the same messages. */
static void complete(rank_state *self, transfer *transfers, size_t count) {
    MPI_Request requests[2 * MAX_PEERS_IN_FLIGHT];
    for (;;) {
        int posted = 0;
        for (transfer *t = transfers; t < transfers + count; t++) {
            const size_t bytes = min_size(t->bytes, vqsort_mpi_tuning.message_bytes);
            if (bytes == 0)
                continue;
            if (t->outgoing) {
                MPI_Isend(t->at, (int)bytes, MPI_BYTE, t->rank, ELEMENTS_TAG, self->ranks.comm,
                          &requests[posted++]);
                self->stats.bytes_sent += bytes;
                self->stats.messages++;
            } else {
                MPI_Irecv(t->at, (int)bytes, MPI_BYTE, t->rank, ELEMENTS_TAG, self->ranks.comm,
                          &requests[posted++]);
            }
            t->at += bytes;
            t->bytes -= bytes;
        }
        if (posted == 0)
            return;
        MPI_Status statuses[2 * MAX_PEERS_IN_FLIGHT];
        // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it ignores the count
        MPI_Waitall(posted, requests, statuses);
    }
}

/* An empty rank's arrays may be NULL, to which nothing may be added. */
static transfer transfer_of(char *base, size_t first, size_t n, size_t size, size_t rank,
                            bool outgoing) {
    return (transfer){n ? base + first * size : NULL, n * size, (int)rank, outgoing};
}

/* Every rank works through the same distances, so no rank is everyone's target at once. */
void vqsort_mpi_transfer(rank_state *self, route r) {
    const size_t ranks = self->ranks.size, rank = self->ranks.rank;
    transfer transfers[2 * MAX_PEERS_IN_FLIGHT];
    size_t count = 0;
    for (size_t distance = 1; distance < ranks; distance++) {
        const size_t from = (rank + ranks - distance) % ranks, to = (rank + distance) % ranks;
        const peer *sender = &self->peers[from];
        const piece *leaving = &self->peers[to].moving;
        transfers[count++] =
            transfer_of(r.inbox, sender->landing, sender->arriving, r.size, from, false);
        transfers[count++] = transfer_of(r.source, r.packed ? leaving->in_box : leaving->in_array,
                                         leaving->n, r.size, to, true);
        if (distance % vqsort_mpi_tuning.peers_in_flight == 0 || distance == ranks - 1) {
            complete(self, transfers, count);
            count = 0;
        }
    }
}
