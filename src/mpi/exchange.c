/* A rank receives as many elements as it sends, so the exchange can be in place. Each of its steps
 * carries the same fraction of all traffic: arrivals land in a small buffer, and then take the
 * places of the elements that have just left. */
#include "mpi/exchange.h"

#include "mpi/loop.h"
#include "mpi/tuning.h"
#include "seq/numbers.h"

typedef struct {
    size_t index, count;
} exchange_step;

typedef struct {
    char *at;
    size_t bytes; /* still to go */
    int rank;
    bool outgoing;
} transfer;

/* How many elements this rank wants to receive in a step. */
static size_t step_size(const rank_state *self) {
    const size_t bytes =
        max_size(self->ranks * vqsort_mpi_tuning.bytes_per_peer,
                 (size_t)self->options.threads * vqsort_mpi_tuning.bytes_per_thread);
    return max_size(is_indirect(self) ? self->array.n : bytes / self->array.stride, 1);
}

/* Rounding can add one element for each rank to a step, and leave as many from the last. */
static size_t box_size(const rank_state *self) {
    return min_size(step_size(self) + 2 * self->ranks, self->array.n);
}

/* The buffer is an inbox and, if there is room, an outbox. MPI must pin the pages that it sends
 * from, and that costs more than a copy to huge pages which it has seen before. */
static bool has_outbox(const rank_state *self) {
    return box_size(self) <= self->array.n / 2;
}

static char *outbox_at(const rank_state *self, size_t index) {
    return self->buffer + (box_size(self) + index) * self->array.stride;
}

size_t vqsort_mpi_exchange_size(const rank_state *self) {
    return self->ranks == 1 && !is_indirect(self) ? 0 : box_size(self) * (1 + has_outbox(self));
}

static size_t done_before(exchange_step step, size_t total) {
    return share_start(total, step.index, step.count);
}

static size_t done_after(exchange_step step, size_t total) {
    return share_start(total, step.index + 1, step.count);
}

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
                MPI_Isend(t->at, (int)bytes, MPI_BYTE, t->rank, 0, self->comm, &requests[posted++]);
                self->stats.bytes_sent += bytes;
                self->stats.messages++;
            } else {
                MPI_Irecv(t->at, (int)bytes, MPI_BYTE, t->rank, 0, self->comm, &requests[posted++]);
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

/* Gives each rank's arrivals their place in the inbox, after `held` elements and in rank order.
 * Returns where they end. */
static size_t place_arrivals(rank_state *self, exchange_step step, size_t held) {
    for (peer *from = self->peers; from < self->peers + self->ranks; from++) {
        from->landing = held;
        held += done_after(step, from->incoming) - done_before(step, from->incoming);
    }
    return held;
}

static transfer arrival(const rank_state *self, exchange_step step, size_t rank) {
    const peer *from = &self->peers[rank];
    const size_t n = done_after(step, from->incoming) - done_before(step, from->incoming);
    return (transfer){self->buffer + from->landing * self->array.stride, n * self->array.stride,
                      (int)rank, false};
}

static transfer departure(const rank_state *self, size_t rank) {
    const piece *leaving = &self->peers[rank].moving;
    return (transfer){has_outbox(self) ? outbox_at(self, leaving->in_box)
                                       : element_at(&self->array, leaving->in_array),
                      leaving->n * self->array.stride, (int)rank, true};
}

/* Copies the part [begin, end) of a box from or to the peers' pieces of the array. */
static void copy_pieces(const rank_state *self, size_t begin, size_t end, bool outwards) {
    const size_t stride = self->array.stride;
    for (const peer *other = self->peers; other < self->peers + self->ranks; other++) {
        const piece *p = &other->moving;
        const size_t low = max_size(p->in_box, begin), high = min_size(p->in_box + p->n, end);
        if (low >= high)
            continue;
        char *in_array = element_at(&self->array, p->in_array + low - p->in_box);
        if (outwards)
            memcpy(outbox_at(self, low), in_array, (high - low) * stride);
        else
            memcpy(in_array, self->buffer + low * stride, (high - low) * stride);
    }
}

static void pack_range(const rank_state *self, size_t begin, size_t end) {
    copy_pieces(self, begin, end, true);
}

static void unpack_range(const rank_state *self, size_t begin, size_t end) {
    copy_pieces(self, begin, end, false);
}

static void prepare_departures(rank_state *self, exchange_step step) {
    size_t packed = 0;
    for (size_t rank = 0; rank < self->ranks; rank++) {
        peer *to = &self->peers[rank];
        const size_t gone = done_before(step, to->outgoing);
        to->moving = (piece){self->boundaries[rank].cut + gone, packed,
                             done_after(step, to->outgoing) - gone};
        packed += to->moving.n;
    }
    if (has_outbox(self))
        vqsort_mpi_loop(self, packed, self->array.stride, pack_range);
}

/* Every rank works through the same distances, so no rank is everyone's target at once. */
static void run_step(rank_state *self, exchange_step step) {
    const size_t ranks = self->ranks;
    transfer transfers[2 * MAX_PEERS_IN_FLIGHT];
    size_t count = 0;
    prepare_departures(self, step);
    for (size_t distance = 1; distance < ranks; distance++) {
        transfers[count++] = arrival(self, step, (self->rank + ranks - distance) % ranks);
        transfers[count++] = departure(self, (self->rank + distance) % ranks);
        if (distance % vqsort_mpi_tuning.peers_in_flight == 0 || distance == ranks - 1) {
            complete(self, transfers, count);
            count = 0;
        }
    }
}

/* Moves the inbox's elements to the vacant places. Returns how many have to wait for more. */
static size_t fill_vacancies(rank_state *self, exchange_step step, size_t held) {
    size_t placed = 0;
    for (size_t rank = 0; rank < self->ranks; rank++) {
        peer *to = &self->peers[rank];
        const size_t n = min_size(done_after(step, to->outgoing) - to->filled, held - placed);
        to->moving = (piece){self->boundaries[rank].cut + to->filled, placed, n};
        to->filled += n;
        placed += n;
    }
    const size_t stride = self->array.stride;
    vqsort_mpi_loop(self, placed, stride, unpack_range);
    memmove(self->buffer, self->buffer + placed * stride, (held - placed) * stride);
    return held - placed;
}

static void exchange_in_place(rank_state *self, size_t steps) {
    self->peers[self->rank] = (peer){0};
    size_t held = 0;
    for (exchange_step step = {0, steps}; step.index < steps; step.index++) {
        held = place_arrivals(self, step, held);
        run_step(self, step);
        held = fill_vacancies(self, step, held);
    }
}

/* Copies a part of the elements that stay to their place among the arrivals. */
static void keep_range(const rank_state *self, size_t begin, size_t end) {
    const size_t stride = self->array.stride;
    memcpy(self->buffer + (self->peers[self->rank].landing + begin) * stride,
           element_at(&self->array, self->boundaries[self->rank].cut + begin),
           (end - begin) * stride);
}

static void exchange_in_order(rank_state *self) {
    const exchange_step only = {0, 1};
    place_arrivals(self, only, 0);
    run_step(self, only);
    vqsort_mpi_loop(self, self->peers[self->rank].outgoing, self->array.stride, keep_range);
    vqsort_mpi_copy_back(self);
}

void vqsort_mpi_exchange(rank_state *self) {
    uint64_t *const outgoing = self->counts, *const incoming = self->counts + self->ranks;
    for (size_t rank = 0; rank < self->ranks; rank++)
        outgoing[rank] = self->boundaries[rank + 1].cut - self->boundaries[rank].cut;
    MPI_Alltoall(outgoing, 1, MPI_UINT64_T, incoming, 1, MPI_UINT64_T, self->comm);
    for (size_t rank = 0; rank < self->ranks; rank++)
        self->peers[rank] =
            (peer){.outgoing = (size_t)outgoing[rank], .incoming = (size_t)incoming[rank]};

    const size_t leaving = self->array.n - self->peers[self->rank].outgoing;
    const size_t steps = (size_t)largest_of_all(self, divide_up(leaving, step_size(self)));
    if (leaving == 0)
        return;
    self->sorted = false;
    if (is_indirect(self))
        exchange_in_order(self);
    else
        exchange_in_place(self, steps);
}
