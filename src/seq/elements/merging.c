#include "seq/elements/merging.h"

#include "seq/elements/presorted.h"

/* One stripe's merge: `kept` keys at `source` and `count` sorted strays go to `target`. */
typedef struct {
    size_t source, kept, target;
    layout strays;
    size_t count;
    interval safe; /* the kept keys that are left in the array; the rest, at one end, are saved */
    layout saved;
} stray_merge;

/* The kept keys as two pieces, [0, cut) and [cut, kept), one saved and one in the array. */
typedef struct {
    const job *work;
    const stray_merge *merge;
    size_t cut;
    layout front, back;
} kept_keys;

static const char *stray_at(const kept_keys *k, size_t index) {
    return key_address(&k->merge->strays, index);
}

/* How many of kept keys [begin, end) are less than a stray. */
static size_t rank_among(const kept_keys *k, size_t begin, size_t end, const char *stray) {
    const size_t cut = clamp_size(k->cut, begin, end);
    size_t rank = 0;
    if (begin < cut)
        rank += k->work->kernels->rank(&k->front, begin, cut - begin, stray);
    if (cut < end)
        rank += k->work->kernels->rank(&k->back, cut - k->cut, end - cut, stray);
    return rank;
}

static bool kept_is_less(const kept_keys *k, size_t index, const char *stray) {
    const char *kept =
        index < k->cut ? key_address(&k->front, index) : key_address(&k->back, index - k->cut);
    return k->work->kernels->less(&k->front, kept, stray);
}

/* Moves kept keys [begin, end) to their places after `strays` strays. */
static void place_kept(const kept_keys *k, size_t begin, size_t end, size_t strays) {
    const layout *array = &k->work->array;
    const size_t cut = clamp_size(k->cut, begin, end), target = k->merge->target + strays;
    /* The piece in the array goes first, as the saved one may land on it. */
    const bool front_first = k->front.base != k->merge->saved.base;
    for (int turn = 0; turn < 2; turn++) {
        const bool front = front_first == (turn == 0);
        const layout *piece = front ? &k->front : &k->back;
        const size_t from = front ? begin : cut, n = front ? cut - begin : end - cut;
        const size_t within = front ? from : from - k->cut;
        if (n > 0 && layout_at(array, target + from) != layout_at(piece, within))
            layout_copy(array, target + from, piece, within, n);
    }
}

/* The searches jump, which the hardware's prefetcher does not follow. Ignores what is out of range.
 */
VQ_INLINE void prefetch_kept(const kept_keys *k, size_t begin, size_t end) {
    if (begin < end && end <= k->merge->kept)
        layout_prefetch(&k->work->array, k->merge->source + begin, end - begin, TO_READ);
}

static void place_stray(const kept_keys *k, size_t index, size_t kept_before) {
    layout_copy(&k->work->array, k->merge->target + kept_before + index, &k->merge->strays, index,
                1);
}

/* Keys move left until `turn` strays have made up for the distance from source to target, and right
 * after that. So the first part is merged forwards and the second backwards. Both go by strides of
 * the mean gap between strays, so the search stays among keys that are about to be moved. */
static void merge_stripe(const job *work, const stray_merge *m) {
    const layout *array = &work->array;
    const interval safe = m->safe;
    const kept_keys k =
        safe.begin > 0
            ? (kept_keys){work, m, safe.begin, m->saved, layout_from(array, m->source + safe.begin)}
            : (kept_keys){work, m, safe.end, layout_from(array, m->source), m->saved};
    const size_t stride =
        clamp_size(2 * m->kept / (m->count + 1), 1, STRAY_PIECE_BYTES / array->width);
    const size_t turn = min_size(max_size(m->source, m->target) - m->target, m->count);

    const size_t ahead = 2 * (size_t)STRAY_PIECE_BYTES / array->width;

    size_t front = 0, back = m->kept;
    for (size_t i = 0; i < turn; i++) {
        for (bool found = false; !found;) {
            size_t end = min_size(front + stride, back);
            found = end == back || !kept_is_less(&k, end - 1, stray_at(&k, i));
            if (found)
                end = front + rank_among(&k, front, end, stray_at(&k, i));
            prefetch_kept(&k, front + ahead, end + ahead);
            place_kept(&k, front, end, i);
            front = end;
        }
        place_stray(&k, i, front);
    }
    for (size_t i = m->count; i > turn; i--) {
        for (bool found = false; !found;) {
            size_t begin = back - min_size(back - front, stride);
            found = begin == front || kept_is_less(&k, begin, stray_at(&k, i - 1));
            if (found)
                begin += rank_among(&k, begin, back, stray_at(&k, i - 1));
            prefetch_kept(&k, begin - ahead, back - ahead);
            place_kept(&k, begin, back, i);
            back = begin;
        }
        place_stray(&k, i - 1, back);
    }
    place_kept(&k, front, back, turn);
}

static interval safe_part_of(const stray_group *g, size_t index) {
    const stray_stripe *s = &g->stripes[index];
    const size_t last = s->source + s->kept;
    return (interval){clamp_size(g->stripes[0].target, s->source, last) - s->source,
                      clamp_size(g->stripes[g->count].target, s->source, last) - s->source};
}

static size_t saved_of(const stray_group *g, size_t index) {
    const interval safe = safe_part_of(g, index);
    return g->stripes[index].kept - (safe.end - safe.begin);
}

size_t vqsort_overhang_of(const stray_group *g) {
    const stray_stripe *first = g->stripes, *next = g->stripes + g->count;
    return clamp_size(first->target, first->source, next->source) - first->source + next->source -
           clamp_size(next->target, first->source, next->source);
}

size_t vqsort_save_overhang(const job *work, const stray_group *g) {
    size_t saved = 0;
    for (size_t i = 0; i < g->count; i++) {
        const interval safe = safe_part_of(g, i);
        const size_t first = g->stripes[i].source + (safe.begin > 0 ? 0 : safe.end);
        layout_copy(&g->saved, saved, &work->array, first, saved_of(g, i));
        saved += saved_of(g, i);
    }
    return saved;
}

/* A stripe whose target starts after its source must make way for the one before it. So each run of
 * those is merged backwards. */
void vqsort_merge_strays(const job *work, const stray_group *g) {
    for (size_t begin = 0, end, saved = 0; begin < g->count; begin = end) {
        end = begin;
        do
            saved += saved_of(g, end++);
        while (end < g->count && g->stripes[end].target > g->stripes[end].source);
        for (size_t i = end, before = saved; i-- > begin;) {
            const stray_stripe *s = &g->stripes[i];
            before -= saved_of(g, i);
            merge_stripe(work, &(stray_merge){s->source, s->kept, s->target,
                                              layout_from(&g->strays, s->first_stray),
                                              s[1].first_stray - s->first_stray, safe_part_of(g, i),
                                              layout_from(&g->saved, before)});
        }
    }
}
