/* As in Sanders and Winkel's Super Scalar Sample Sort: one pass writes each element's bucket to an
 * oracle, which then serves for every array. */
#include "mpi/scatter.h"

#include "mpi/loop.h"

/* Keys that descend the tree together, to overlap their loads. All fit x86's registers. */
enum { GROUP = 6 };

typedef struct {
    const rank_state *self;
    const uint64_t *tree; /* of the splitters; the root is 1 */
    const size_t *starts;
    size_t stripes;
    /* For each stripe and bucket, first a count of elements, then their place in the bucket. */
    size_t (*cursors)[BUCKETS];
    uint8_t *oracle;
    vqsort_array moving;
} scattering;

static interval stripe_of(const scattering *s, size_t stripe) {
    return share_of((interval){0, s->self->array.n}, stripe, s->stripes);
}

VQ_INLINE void classify_group(const scattering *s, const keyed_array *array, size_t first,
                              size_t count, size_t *sizes) {
    uint64_t keys[GROUP];
    size_t nodes[GROUP];
    VQ_UNROLL
    for (size_t i = 0; i < count; i++) {
        keys[i] = ordinal_at(array, first + i).high;
        nodes[i] = 1;
    }
    VQ_UNROLL
    for (unsigned level = 0; level < LOG_BUCKETS; level++) {
        VQ_UNROLL
        for (size_t i = 0; i < count; i++)
            nodes[i] = 2 * nodes[i] + (s->tree[nodes[i]] <= keys[i]);
    }
    VQ_UNROLL
    for (size_t i = 0; i < count; i++) {
        s->oracle[first + i] = (uint8_t)(nodes[i] - BUCKETS);
        sizes[nodes[i] - BUCKETS]++;
    }
}

VQ_INLINE void classify(scattering s, keyed_array array, interval range, size_t *sizes) {
    size_t i = range.begin;
    for (; range.end - i >= GROUP; i += GROUP)
        classify_group(&s, &array, i, GROUP, sizes);
    for (; i < range.end; i++)
        classify_group(&s, &array, i, 1, sizes);
}

static void classify_stripes(size_t begin, size_t end, void *context) {
    const scattering *s = context;
    const keyed_array *array = &s->self->array;
    for (size_t stripe = begin; stripe < end; stripe++) {
        size_t *sizes = memset(s->cursors[stripe], 0, sizeof *s->cursors);
        if (array->key_size == 8)
            classify(*s, with_key_size(array, 8), stripe_of(s, stripe), sizes);
        else if (array->key_size == 4)
            classify(*s, with_key_size(array, 4), stripe_of(s, stripe), sizes);
        else
            classify(*s, *array, stripe_of(s, stripe), sizes);
    }
}

VQ_INLINE void scatter_sized(const scattering *s, size_t stripe, size_t size) {
    /* No hardware prefetcher follows so many streams. */
    enum { AHEAD_BYTES = 64 };
    const interval range = stripe_of(s, stripe);
    const uint8_t *oracle = s->oracle;
    const char *from = s->moving.data;
    char *next[BUCKETS];
    for (size_t b = 0; b < BUCKETS; b++)
        next[b] = s->self->buffer + (s->starts[b] + s->cursors[stripe][b]) * size;
    for (size_t i = range.begin; i < range.end; i++) {
        char *to = next[oracle[i]];
        next[oracle[i]] = to + size;
        __builtin_prefetch(to + AHEAD_BYTES, 1, 2);
        copy_element(to, from + i * size, size);
    }
}

static void scatter_stripes(size_t begin, size_t end, void *context) {
    const scattering *s = context;
    for (size_t stripe = begin; stripe < end; stripe++) {
        if (s->moving.size == 8)
            scatter_sized(s, stripe, 8);
        else if (s->moving.size == 4)
            scatter_sized(s, stripe, 4);
        else
            scatter_sized(s, stripe, s->moving.size);
    }
}

static void place_cursors(const scattering *s, size_t *starts) {
    memset(starts, 0, (BUCKETS + 1) * sizeof *starts);
    for (size_t stripe = 0; stripe < s->stripes; stripe++) {
        for (size_t b = 0; b < BUCKETS; b++) {
            const size_t size = s->cursors[stripe][b];
            s->cursors[stripe][b] = starts[b + 1];
            starts[b + 1] += size;
        }
    }
    for (size_t b = 0; b < BUCKETS; b++)
        starts[b + 1] += starts[b];
}

void vqsort_mpi_scatter(const rank_state *self, bucket_list *buckets) {
    /* Enough to make up for a slow thread. */
    enum { STRIPES_PER_THREAD = 4 };
    const size_t n = self->array.n;
    uint64_t tree[BUCKETS];
    for (size_t node = 1; node < BUCKETS; node++)
        tree[node] = buckets->least[((2 * node + 1) << (LOG_BUCKETS - bit_width(node))) - BUCKETS];
    scattering s = {.self = self, .tree = tree, .starts = buckets->starts};
    s.stripes = min_size((size_t)self->options.threads * STRIPES_PER_THREAD, n / MIN_SCATTERED);
    s.cursors = (void *)indices_after(self, n);
    s.oracle = (uint8_t *)(s.cursors + s.stripes);
    const size_t length = divide_up(n, s.stripes);
    vqsort_mpi_loop(self, s.stripes, length * sizeof(uint64_t), classify_stripes, &s);
    place_cursors(&s, buckets->starts);
    for (size_t i = 0; i < self->array_count; i++) {
        s.moving = self->from[i];
        if (s.moving.size == 0)
            continue;
        vqsort_mpi_loop(self, s.stripes, length * (s.moving.size + 1), scatter_stripes, &s);
        vqsort_mpi_copy(self, s.moving.data, self->buffer, n * s.moving.size);
    }
}
