#include "par/indices/scatter.h"

#include "par/call/pass.h"
#include "seq/bytes.h"

typedef struct {
    const scatter_request *r;
    size_t stripes;
    size_t pitch;    /* from one stripe's cursors to the next's */
    size_t *cursors; /* first a count of the stripe's keys in each bucket, then their place in it */
    vqsort_array moving;
} scattering;

static void count_keys(worker *self, const job *keys, interval stripe) {
    count_pass(self, size_of(stripe), keys->n, column_bytes(&keys->array, LINE_BYTES), READ_ONLY);
}

static void count_stripe(member *self, interval stripe, size_t index, void *context) {
    const scattering *s = context;
    const job *keys = &s->r->keys;
    size_t *counts = memset(s->cursors + index * s->pitch, 0, s->pitch * sizeof *counts);
    keys->kernels->count_buckets(&keys->array, stripe, s->r->buckets, counts, s->r->oracle);
    count_keys(&self->worker, keys, stripe);
}

static void measure_buckets(member *self, interval buckets, size_t index, void *context) {
    const scattering *s = context;
    (void)index;
    for (size_t b = buckets.begin; b < buckets.end; b++) {
        size_t size = 0;
        for (size_t stripe = 0; stripe < s->stripes; stripe++) {
            size_t *cursor = s->cursors + stripe * s->pitch + b;
            const size_t count = *cursor;
            *cursor = size;
            size += count;
        }
        s->r->starts[b + 1] = size;
    }
    self->worker.tally.work += size_of(buckets) * s->stripes;
}

VQ_INLINE void move_sized(const scattering *s, interval stripe, size_t *restrict next,
                          size_t size) {
    /* No hardware prefetcher follows so many streams. */
    enum { AHEAD_BYTES = 64 };
    const uint8_t *oracle = s->r->oracle;
    const char *from = s->moving.data;
    char *const copy = s->r->copy;
    for (size_t i = stripe.begin; i < stripe.end; i++) {
        char *to = copy + next[oracle[i]]++ * size;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may be past the end
        __builtin_prefetch((const void *)((uintptr_t)to + AHEAD_BYTES), 1, 2);
        copy_element(to, from + i * size, size);
    }
}

static void scatter_stripe(member *self, interval stripe, size_t index, void *context) {
    const scattering *s = context;
    const scatter_request *r = s->r;
    worker *own = &self->worker;
    size_t next[USUAL_BUCKETS];
    for (size_t b = 0; b < r->buckets->buckets; b++)
        next[b] = r->starts[b] + s->cursors[index * s->pitch + b];
    if (r->indices)
        r->keys.kernels->scatter_indices(&r->keys.array, stripe, r->buckets, next, r->indices);
    else if (s->moving.size == 8)
        move_sized(s, stripe, next, 8);
    else if (s->moving.size == 4)
        move_sized(s, stripe, next, 4);
    else
        move_sized(s, stripe, next, s->moving.size);
    count_keys(own, &r->keys, stripe);
    count_pass(own, size_of(stripe), r->keys.n, r->indices ? sizeof *r->indices : s->moving.size,
               WRITE_ONLY);
    if (s->stripes > 1)
        own->tally.largest_stripe = max_size(own->tally.largest_stripe, size_of(stripe));
}

static void copy_back(member *self, interval piece, size_t index, void *context) {
    const scattering *s = context;
    const size_t size = s->moving.size;
    (void)index;
    memcpy((char *)s->moving.data + piece.begin * size, s->r->copy + piece.begin * size,
           size_of(piece) * size);
    count_pass(&self->worker, size_of(piece), s->r->keys.n, size, READ_AND_WRITE);
}

static void over_stripes(member *self, scattering *s,
                         void (*body)(member *, interval, size_t, void *)) {
    vqsort_pass(self, &(pass){on_route(VQSORT_ROUTE_DISTRIBUTION),
                              {0, 0},
                              {0, s->r->keys.n},
                              s->stripes,
                              body,
                              s,
                              0});
}

void vqsort_team_scatter(member *self, const scatter_request *r) {
    enum { CURSORS_PER_LINE = 64 / sizeof(size_t) };
    const size_t n = r->keys.n, buckets = r->buckets->buckets,
                 lines = divide_up(buckets, CURSORS_PER_LINE);
    const scratch room = free_buffers(self);
    scattering s = {.r = r, .pitch = lines * CURSORS_PER_LINE, .cursors = (size_t *)room.bytes};
    s.stripes = min_size(vqsort_pieces(&self->worker, &r->keys, n),
                         room.size / sizeof *s.cursors / s.pitch);
    over_stripes(self, &s, count_stripe);
    vqsort_pass(self, &(pass){on_route(VQSORT_ROUTE_DISTRIBUTION),
                              {0, n},
                              {0, buckets},
                              min_size(pieces_for_probes(lines * s.stripes), lines),
                              measure_buckets,
                              &s,
                              0});
    r->starts[0] = 0;
    for (size_t b = 0; b < buckets; b++)
        r->starts[b + 1] += r->starts[b];
    if (r->indices)
        over_stripes(self, &s, scatter_stripe);
    for (size_t i = 0; i < r->array_count; i++) {
        s.moving = r->arrays[i];
        if (s.moving.size == 0)
            continue;
        over_stripes(self, &s, scatter_stripe);
        over_stripes(self, &s, copy_back);
    }
}
