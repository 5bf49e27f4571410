/* The kernels for opaque elements. The comparator's answers only ever choose among valid positions,
 * so one that contradicts itself cannot lose an element or leave the array. */
#include "seq/bytes.h"
#include "seq/heapsort.h"
#include "seq/sorter.h"
#include "seq/step/classification.h"

enum {
    /* Insertion sort mispredicts once for each element, so it only pays on very few. */
    INSERTION_LIMIT = 8,
    /* From here the pivot is a median of medians. */
    NINTHER_FROM = 128,
    /* Elements that descend the splitter tree together, so that their calls overlap. */
    INTERLEAVED = 8,
};

/* ---- Quicksort ---- */

typedef struct {
    size_t first, n;
    bool after_pivot; /* the element before `first` is no greater than any in the span */
} span;

static char *element_at(const sorter *s, size_t index) {
    return (char *)s->keys + index * s->array->width;
}

/* Asked as qsort asks it, so a comparator that only returns a > b works too. */
VQ_INLINE bool greater(const layout *array, const void *a, const void *b) {
    return array->compare(a, b, array->context) > 0;
}

static bool less_at(void *context, size_t i, size_t j) {
    const sorter *s = context;
    return greater(s->array, element_at(s, j), element_at(s, i));
}

static void swap_at(void *context, size_t i, size_t j) {
    const sorter *s = context;
    swap_bytes(element_at(s, i), element_at(s, j), s->array->width);
}

static heap_access heap_of(sorter *s, const span *range) {
    (void)range;
    return (heap_access){s, less_at, swap_at};
}

static void release(sorter *s, const span *range) {
    (void)s, (void)range;
}

static void insertion_sort(sorter *s, size_t first, size_t n) {
    for (size_t i = first + 1; i < first + n; i++) {
        for (size_t j = i; j > first && less_at(s, j, j - 1); j--)
            swap_at(s, j, j - 1);
    }
}

static size_t median_at(sorter *s, size_t a, size_t b, size_t c) {
    const bool ab = less_at(s, a, b), bc = less_at(s, b, c), ac = less_at(s, a, c);
    const size_t outer = ab == ac ? c : a;
    return ab == bc ? b : outer;
}

/* Of one random element from each third. */
static size_t random_median(sorter *s, span range) {
    const size_t third = range.n / 3, a = range.first + random_below(&s->random, third);
    return median_at(s, a, a + third, a + 2 * third);
}

/* Lomuto's scheme without a branch on the answers. Returns where the right part starts. */
VQ_INLINE size_t partition_after_pivot(const sorter *s, span range, bool ties_left) {
    const layout array = *s->array;
    char *const pivot = element_at(s, range.first), *write = pivot + array.width;
    size_t count = 1;
    for (char *read = write, *end = pivot + range.n * array.width; read < end;
         read += array.width) {
        const bool left = ties_left ? !greater(&array, read, pivot) : greater(&array, pivot, read);
        swap_bytes(write, read, array.width);
        write += array.width & (0 - (size_t)left);
        count += left;
    }
    return range.first + count;
}

static bool split(sorter *s, span *whole, span *left, int levels_left) {
    (void)levels_left;
    const span range = *whole;
    sorter_count_route(s, VQSORT_ROUTE_QUICKSORT, range.n);
    if (range.n <= INSERTION_LIMIT) {
        insertion_sort(s, range.first, range.n);
        return false;
    }
    size_t pivot = random_median(s, range);
    if (range.n >= NINTHER_FROM) {
        const size_t second = random_median(s, range);
        pivot = median_at(s, pivot, second, random_median(s, range));
    }
    swap_at(s, range.first, pivot);
    size_t right;
    /* A pivot equal to the last one is the least element, and its ties are finished. */
    if (range.after_pivot && !less_at(s, range.first - 1, range.first)) {
        right = partition_after_pivot(s, range, true);
        *left = (span){range.first, 0, false};
    } else {
        right = partition_after_pivot(s, range, false);
        swap_at(s, range.first, right - 1);
        *left = (span){range.first, right - 1 - range.first, range.after_pivot};
    }
    *whole = (span){right, range.first + range.n - right, true};
    return true;
}

#include "seq/recursion.h"

static void sort_bucket(worker *self, const job *work, task bucket, const summary *probed,
                        scratch room) {
    (void)probed, (void)room;
    const layout part = layout_from(&work->array, bucket.first);
    sorter s = sorter_begin(self, work, bucket, &part);
    if (part.inlined) {
        part.inlined->sort(part.base, bucket.n, part.context);
        sorter_count_route(&s, VQSORT_ROUTE_QUICKSORT, bucket.n);
        s.work += bucket.n * bit_width(bucket.n / 2);
    } else {
        sort_range(&s, &(span){0, bucket.n, false});
    }
    sorter_end(self, work, &s, bucket);
}

static size_t sorted_prefix(const layout *array, size_t first, size_t n) {
    size_t i = 1;
    while (i < n && !greater(array, layout_at(array, first + i - 1), layout_at(array, first + i)))
        i++;
    return min_size(i, n);
}

/* ---- Samplesort ---- */

static void load(const layout *array, size_t first, size_t n, void *to) {
    memcpy(to, layout_at(array, first), n * array->width);
}

static void store(const layout *array, size_t first, size_t n, void *from) {
    memcpy(layout_at(array, first), from, n * array->width);
}

/* There are 2^k - 1 splitters, and bucket i holds the elements in (splitter i - 1, splitter i]. If
 * any are equal, each bucket is split in two, the second for the elements equal to its splitter. */
static size_t choose_splitters(classifier *c, const layout *array, void *sample, size_t n,
                               bucket_counts buckets, uint64_t seed) {
    const size_t width = array->width;
    sorter s = sorter_for(sample, n, array, ROUTE(QUICKSORT), seed);
    sort_range(&s, &(span){0, n, false});
    const size_t room = min_size(sizeof c->splitters / width, MAX_TEAM_BUCKETS / 2);
    size_t parts = 2;
    while (2 * parts <= min_size(buckets.table, room))
        parts *= 2;
    bool repeats = false;
    for (size_t i = 1; i < parts; i++) {
        memcpy(c->splitters + (i - 1) * width, element_at(&s, i * n / parts), width);
        repeats |= !less_at(&s, (i - 1) * n / parts, i * n / parts);
    }
    c->has_table = false;
    c->splitter_count = parts - 1;
    c->buckets = repeats ? 2 * parts - 1 : parts;
    for (size_t b = 0; b < c->buckets; b++)
        c->equal[b] = repeats && b % 2;
    return (size_t)s.work;
}

VQ_INLINE void find_buckets(const classifier *c, const layout *array, const char *elements,
                            size_t n, size_t *buckets) {
    const size_t width = array->width, count = c->splitter_count;
    for (size_t i = 0; i < n; i++)
        buckets[i] = 0;
    if (array->inlined)
        array->inlined->search(c->splitters, count, elements, n, buckets, array->context);
    for (size_t half = array->inlined ? 0 : (count + 1) / 2; half > 0; half /= 2) {
        const char *middle = c->splitters + (half - 1) * width;
        for (size_t i = 0; i < n; i++) {
            const bool right = greater(array, elements + i * width, middle + buckets[i] * width);
            buckets[i] += half & (0 - (size_t)right);
        }
    }
    for (size_t i = 0; c->buckets > count + 1 && i < n; i++) {
        const size_t b = buckets[i];
        buckets[i] =
            2 * b + (b < count && !greater(array, c->splitters + b * width, elements + i * width));
    }
}

static size_t bucket_of(const classifier *c, const layout *array, size_t index) {
    size_t bucket;
    find_buckets(c, array, layout_at(array, index), 1, &bucket);
    return bucket;
}

static void classify_stripe(classification *local) {
    const layout array = local->work->array;
    for (size_t read = local->begin; read < local->end; read += INTERLEAVED) {
        const size_t n = min_size(local->end - read, INTERLEAVED);
        size_t buckets[INTERLEAVED];
        find_buckets(local->buckets, &array, layout_at(&array, read), n, buckets);
        for (size_t i = 0; i < n; i++) {
            const size_t b = buckets[i];
            char *buffer = block_buffer(local, b);
            copy_element(buffer + local->filled[b] * array.width, layout_at(&array, read + i),
                         array.width);
            if (++local->filled[b] == local->block) {
                flush_block(local, b, buffer);
                local->filled[b] = 0;
            }
        }
    }
}

static void classify(classification *local) {
    memset(local->filled, 0, local->buckets->buckets * sizeof *local->filled);
    do
        classify_stripe(local);
    while (local->next_stripe(local));
}

const key_kernels vqsort_compare_kernels = {
    .load = load,
    .store = store,
    .sort_bucket = sort_bucket,
    .choose_splitters = choose_splitters,
    .classify = classify,
    .bucket_of = bucket_of,
    .sorted_prefix = sorted_prefix,
};
