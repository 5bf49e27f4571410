/* The rank receives as many elements as it sends. In each step, arrivals land in a small buffer,
 * and then take the places of the elements that have just left. */
#include "mpi/in_place.h"

#include "mpi/loop.h"
#include "mpi/transfer.h"
#include "mpi/tuning.h"

/* How many elements this rank wants to receive in a step. */
static size_t step_size(const rank_state *self) {
    const size_t bytes =
        max_size(self->ranks.size * vqsort_mpi_tuning.bytes_per_peer,
                 (size_t)self->options.threads * vqsort_mpi_tuning.bytes_per_thread);
    return max_size(bytes / self->array.stride, 1);
}

/* Rounding can add one element for each rank to a step, and leave as many from the last. */
static size_t box_size(const rank_state *self) {
    return min_size(step_size(self) + 2 * self->ranks.size, self->array.n);
}

/* The buffer is an inbox and, if there is room, an outbox. MPI must pin the pages that it sends
 * from, and that costs more than a copy to huge pages which it has seen before. */
static bool has_outbox(const rank_state *self) {
    return box_size(self) <= self->array.n / 2;
}

static char *outbox_at(const rank_state *self, size_t index) {
    return self->buffer + (box_size(self) + index) * self->array.stride;
}

size_t vqsort_mpi_in_place_size(const rank_state *self) {
    return self->ranks.size == 1 ? 0 : box_size(self) * (1 + has_outbox(self));
}

size_t vqsort_mpi_in_place_steps(const rank_state *self) {
    return divide_up(self->array.n - self->peers[self->ranks.rank].outgoing, step_size(self));
}

/* Copies the part [begin, end) of a box from or to the peers' pieces of the array. */
static void copy_pieces(const rank_state *self, size_t begin, size_t end, bool outwards) {
    const size_t stride = self->array.stride;
    for (const peer *other = self->peers; other < self->peers + self->ranks.size; other++) {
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

static void pack_range(size_t begin, size_t end, void *self) {
    copy_pieces(self, begin, end, true);
}

static void unpack_range(size_t begin, size_t end, void *self) {
    copy_pieces(self, begin, end, false);
}

/* The arrivals go after the `held` elements of the inbox. Returns where they end. */
static size_t run_step(rank_state *self, exchange_step step, size_t held) {
    const size_t leaving = vqsort_mpi_plan_step(self, step);
    for (peer *from = self->peers; from < self->peers + self->ranks.size; from++) {
        from->landing = held;
        held += from->arriving;
    }
    const bool packed = has_outbox(self);
    if (packed)
        vqsort_mpi_loop(self, leaving, self->array.stride, pack_range, self);
    vqsort_mpi_transfer(self, (route){packed ? outbox_at(self, 0) : self->array.base, self->buffer,
                                      self->array.stride, packed});
    return held;
}

/* Moves the inbox's elements to the vacant places. Returns how many have to wait for more. */
static size_t fill_vacancies(rank_state *self, exchange_step step, size_t held) {
    size_t placed = 0;
    for (size_t rank = 0; rank < self->ranks.size; rank++) {
        peer *to = &self->peers[rank];
        const size_t n = min_size(done_after(step, to->outgoing) - to->filled, held - placed);
        to->moving = (piece){self->boundaries[rank].cut + to->filled, placed, n};
        to->filled += n;
        placed += n;
    }
    const size_t stride = self->array.stride;
    vqsort_mpi_loop(self, placed, stride, unpack_range, self);
    memmove(self->buffer, self->buffer + placed * stride, (held - placed) * stride);
    return held - placed;
}

void vqsort_mpi_exchange_in_place(rank_state *self, size_t steps) {
    self->peers[self->ranks.rank] = (peer){0};
    size_t held = 0;
    for (exchange_step step = {0, steps}; step.index < steps; step.index++)
        held = fill_vacancies(self, step, run_step(self, step, held));
}
