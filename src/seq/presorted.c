#include "seq/presorted.h"

#include "seq/bytes.h"
#include "seq/numbers.h"

enum {
    /* A stray spoils up to two of the probe's comparisons; random keys spoil half. */
    PROBES = 48,
    MAX_SPOILT = 6,
    /* Random keys seldom make this many changes that nearly all go one way. */
    MIN_CHANGES = 16,
    /* Checked and moved while it is in L1. */
    PIECE_BYTES = 8192,
    /* Short pieces, fetched ahead, keep memory busy while one is checked. */
    MIRROR_BYTES = 1024,
    PIECES_AHEAD = 2,
    /* More strays in a row than this are taken for the sorted sequence. */
    LOOK_BACK = 16,
    FENCE_SAMPLE = 9,
};

static bool less_at(const job *work, size_t i, size_t j) {
    const layout *array = &work->array;
    return work->kernels->less(&array->map, layout_at(array, i), layout_at(array, j));
}

trend vqsort_probe_trend(const job *work) {
    size_t rises = 0, falls = 0;
    for (size_t i = 0; i < PROBES; i++) {
        const size_t at = share_start(work->n - 1, i, PROBES);
        const size_t next = share_start(work->n - 1, i + 1, PROBES);
        rises += (size_t)less_at(work, at, at + 1) + less_at(work, at, next);
        falls += (size_t)less_at(work, at + 1, at) + less_at(work, next, at);
        if (min_size(rises, falls) > MAX_SPOILT)
            return (trend){TREND_NONE, false};
    }
    const bool flat = rises + falls < MIN_CHANGES;
    if (falls * 4 <= rises)
        return (trend){TREND_ASCENDING, flat};
    return (trend){rises * 4 <= falls ? TREND_DESCENDING : TREND_NONE, flat};
}

static size_t sorted_prefix(const job *work, size_t begin, size_t n) {
    return work->kernels->sorted_prefix(&work->array.map, layout_at(&work->array, begin), n);
}

bool vqsort_is_sorted(const job *work, size_t begin, size_t end) {
    const size_t n = min_size(end, work->n) - begin;
    return sorted_prefix(work, begin, n) == n;
}

bool vqsort_mirror_stripe(const job *work, size_t begin, size_t end) {
    const layout *array = &work->array;
    const size_t piece = MIRROR_BYTES / array->width, ahead = PIECES_AHEAD * piece;
    bool sorted = true;
    for (size_t at = begin; at < end; at += piece) {
        const size_t n = min_size(end - at, piece), back = work->n - at - n, seam = at > begin;
        if (end - at >= ahead + piece) {
            layout_prefetch(array, at + ahead, piece, TO_WRITE);
            layout_prefetch(array, back - ahead, piece, TO_WRITE);
        }
        work->kernels->mirror(layout_at(array, at), layout_at(array, back), n);
        sorted = sorted && vqsort_is_sorted(work, at - seam, at + n) &&
                 vqsort_is_sorted(work, back, back + n + seam);
    }
    return sorted;
}

stored_key vqsort_fence_near(const job *work, size_t position) {
    const layout *array = &work->array;
    stored_key near[FENCE_SAMPLE], fence = {{0}};
    const size_t first = min_size(position, work->n - FENCE_SAMPLE);
    memcpy(near, layout_at(array, first - min_size(first, FENCE_SAMPLE / 2)),
           FENCE_SAMPLE * array->width);
    work->kernels->quicksort(near, FENCE_SAMPLE, &array->map);
    memcpy(&fence, (char *)near + FENCE_SAMPLE / 2 * array->width, array->width);
    return fence;
}

static bool is_fenced_out(const job *work, const stray_search *search, size_t position) {
    const key_map *map = &work->array.map;
    const char *key = layout_at(&work->array, position);
    return (search->low && work->kernels->less(map, key, search->low)) ||
           (search->high && work->kernels->less(map, search->high, key));
}

/* The key at `read` is less than the last one kept. Returns how many kept keys are the strays, or 0
 * if it is the stray itself: the side with fewer keys to lose gives way. */
static size_t kept_strays(const job *work, const stray_search *search, size_t write, size_t read) {
    if (write - search->begin > LOOK_BACK && less_at(work, read, write - LOOK_BACK - 1))
        return 0;
    size_t above = 1;
    while (above < write - search->begin && less_at(work, read, write - above - 1))
        above++;
    for (size_t ahead = read + 1; ahead <= read + above; ahead++) {
        if (ahead == search->end || !less_at(work, ahead, write - 1))
            return 0;
    }
    return above;
}

static bool add_strays(const job *work, stray_search *search, size_t position, size_t n) {
    const size_t width = work->array.width;
    if (n > search->capacity - search->count)
        return false;
    copy_element(search->strays + search->count * width, layout_at(&work->array, position),
                 n * width);
    search->count += n;
    return true;
}

static void move_keys(const layout *array, size_t to, size_t from, size_t n) {
    if (to != from)
        memmove(layout_at(array, to), layout_at(array, from), n * array->width);
}

bool vqsort_extract_strays(const job *work, stray_search *search, size_t *kept) {
    const size_t piece = PIECE_BYTES / work->array.width;
    size_t write = search->begin, read = search->begin;
    bool fits = true;
    while (fits && read < search->end) {
        const bool fenced_out = is_fenced_out(work, search, read);
        if (fenced_out || (write > search->begin && less_at(work, read, write - 1))) {
            const size_t above = fenced_out ? 0 : kept_strays(work, search, write, read);
            fits = add_strays(work, search, above ? write - above : read, above ? above : 1);
            write -= fits ? above : 0;
            read += fits && !above;
            continue;
        }
        size_t n = sorted_prefix(work, read, min_size(search->end - read, piece));
        while (is_fenced_out(work, search, read + n - 1))
            n--;
        move_keys(&work->array, write, read, n);
        write += n;
        read += n;
    }
    *kept = write - search->begin;
    return fits;
}

/* The gap after the kept keys is as long as the strays. */
void vqsort_return_strays(const job *work, const stray_search *search, size_t kept) {
    memcpy(layout_at(&work->array, search->begin + kept), search->strays,
           search->count * work->array.width);
}

/* The kept keys [begin, end) that are safe in the array. The rest, at one end only, are saved. */
typedef struct {
    size_t begin, end;
} safe_part;

static safe_part safe_part_of(const stray_merge *m) {
    const size_t last = m->source + m->kept, target_end = m->target + m->kept + m->count;
    return (safe_part){clamp_size(m->target, m->source, last) - m->source,
                       clamp_size(target_end, m->source, last) - m->source};
}

void vqsort_save_overhang(const job *work, const stray_merge *m) {
    const layout *array = &work->array;
    const safe_part safe = safe_part_of(m);
    if (safe.begin > 0)
        memcpy(m->saved, layout_at(array, m->source), safe.begin * array->width);
    else
        memcpy(m->saved, layout_at(array, m->source + safe.end),
               (m->kept - safe.end) * array->width);
}

/* The kept keys as two pieces, [0, cut) and [cut, kept), one saved and one in the array. */
typedef struct {
    const job *work;
    const stray_merge *merge;
    size_t cut;
    const char *front, *back;
} kept_keys;

static const char *kept_at(const kept_keys *k, size_t index) {
    const size_t width = k->work->array.width;
    return index < k->cut ? k->front + index * width : k->back + (index - k->cut) * width;
}

static const char *stray_at(const kept_keys *k, size_t index) {
    return k->merge->strays + index * k->work->array.width;
}

/* How many of kept keys [begin, end) are less than a stray. */
static size_t rank_among(const kept_keys *k, size_t begin, size_t end, const char *stray) {
    const key_map *map = &k->work->array.map;
    const size_t cut = clamp_size(k->cut, begin, end);
    size_t rank = 0;
    if (begin < cut)
        rank += k->work->kernels->rank(map, kept_at(k, begin), cut - begin, stray);
    if (cut < end)
        rank += k->work->kernels->rank(map, kept_at(k, cut), end - cut, stray);
    return rank;
}

static bool kept_is_less(const kept_keys *k, size_t index, const char *stray) {
    return k->work->kernels->less(&k->work->array.map, kept_at(k, index), stray);
}

/* Moves kept keys [begin, end) to their places after `strays` strays. */
static void place_kept(const kept_keys *k, size_t begin, size_t end, size_t strays) {
    const layout *array = &k->work->array;
    const size_t cut = clamp_size(k->cut, begin, end), target = k->merge->target + strays;
    /* The piece in the array goes first, as the saved one may land on it. */
    const bool front_first = k->front != k->merge->saved;
    for (int turn = 0; turn < 2; turn++) {
        const bool front = front_first == (turn == 0);
        const size_t from = front ? begin : cut, n = front ? cut - begin : end - cut;
        if (n > 0 && layout_at(array, target + from) != kept_at(k, from))
            memmove(layout_at(array, target + from), kept_at(k, from), n * array->width);
    }
}

/* The searches jump, which the hardware's prefetcher does not follow. Ignores what is out of range.
 */
VQ_INLINE void prefetch_kept(const kept_keys *k, size_t begin, size_t end) {
    if (begin < end && end <= k->merge->kept)
        layout_prefetch(&k->work->array, k->merge->source + begin, end - begin, TO_READ);
}

static void place_stray(const kept_keys *k, size_t index, size_t kept_before) {
    const layout *array = &k->work->array;
    copy_element(layout_at(array, k->merge->target + kept_before + index), stray_at(k, index),
                 array->width);
}

/* Keys move left until `turn` strays have made up for the distance from source to target, and right
 * after that. So the first part is merged forwards and the second backwards. Both go by strides of
 * the mean gap between strays, so the search stays among keys that are about to be moved. */
void vqsort_merge_strays(const job *work, const stray_merge *m) {
    const layout *array = &work->array;
    const safe_part safe = safe_part_of(m);
    const kept_keys k =
        safe.begin > 0
            ? (kept_keys){work, m, safe.begin, m->saved, layout_at(array, m->source + safe.begin)}
            : (kept_keys){work, m, safe.end, layout_at(array, m->source), m->saved};
    const size_t stride = clamp_size(2 * m->kept / (m->count + 1), 1, PIECE_BYTES / array->width);
    const size_t turn = min_size(max_size(m->source, m->target) - m->target, m->count);

    const size_t ahead = 2 * (size_t)PIECE_BYTES / array->width;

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
