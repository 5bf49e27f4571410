#include "seq/presorted.h"

#include "seq/numbers.h"

enum {
    /* Of a survey's comparisons, so many may always go the wrong way. */
    MAX_SPOILT = 6,
    /* Beyond that it goes by the elements' size: a stray costs as much as sorting this many bytes.
     */
    BYTES_PER_STRAY = 256,
    /* Random keys seldom make this many changes that nearly all go one way. */
    MIN_CHANGES = 16,
    /* Checked and moved while it is in L1. */
    PIECE_BYTES = 8192,
    /* Short pieces, fetched ahead, keep memory busy while one is checked. */
    MIRROR_BYTES = 1024,
    MIN_MIRRORED = 32,
    PIECES_AHEAD = 2,
    /* More strays in a row than this are taken for the sorted sequence. */
    LOOK_BACK = 16,
    FENCE_SAMPLE = 9,
};

static bool less_at(const job *work, size_t i, size_t j) {
    const layout *array = &work->array;
    return work->kernels->less(array, key_address(array, i), key_address(array, j));
}

/* The share of the comparisons that strays spoil is their share of the keys. */
trend vqsort_trend_of(const survey *look, size_t element_size) {
    const size_t keys_per_stray = max_size(BYTES_PER_STRAY / element_size, KEYS_PER_STRAY);
    if (min_size(look->rises, look->falls) >
        max_size(MAX_SPOILT, 2 * look->places / keys_per_stray))
        return (trend){TREND_NONE, false};
    const bool flat = look->rises + look->falls < MIN_CHANGES;
    if (look->falls * 4 <= look->rises)
        return (trend){TREND_ASCENDING, flat};
    return (trend){look->rises * 4 <= look->falls ? TREND_DESCENDING : TREND_NONE, flat};
}

static size_t sorted_prefix(const job *work, size_t begin, size_t n) {
    return work->kernels->sorted_prefix(&work->array, begin, n);
}

bool vqsort_seems_sorted(const job *work) {
    enum { PLACES = 8, NEIGHBOURS = 4 };
    const size_t n = min_size(work->n, NEIGHBOURS), gap = (work->n - n) / PLACES;
    const bool keyed = work->array.form != LAYOUT_OPAQUE;
    for (size_t i = 0; i < PLACES && gap > 0; i++) {
        if (sorted_prefix(work, i * gap, n) < n || (keyed && less_at(work, (i + 1) * gap, i * gap)))
            return false;
    }
    return sorted_prefix(work, work->n - n, n) == n;
}

bool vqsort_is_sorted(const job *work, size_t begin, size_t end) {
    const size_t n = min_size(end, work->n) - begin;
    return sorted_prefix(work, begin, n) == n;
}

bool vqsort_mirror_stripe(const job *work, size_t begin, size_t end) {
    const layout *array = &work->array;
    const size_t piece = max_size(MIRROR_BYTES / array->width, MIN_MIRRORED),
                 ahead = PIECES_AHEAD * piece;
    bool sorted = true;
    for (size_t at = begin; at < end; at += piece) {
        const size_t n = min_size(end - at, piece), back = work->n - at - n, seam = at > begin;
        if (end - at >= ahead + piece) {
            layout_prefetch(array, at + ahead, piece, TO_WRITE);
            layout_prefetch(array, back - ahead, piece, TO_WRITE);
        }
        work->kernels->mirror(array, at, back, n);
        sorted = sorted && vqsort_is_sorted(work, at - seam, at + n) &&
                 vqsort_is_sorted(work, back, back + n + seam);
    }
    return sorted;
}

stored_key vqsort_fence_near(const job *work, size_t position) {
    size_t first = min_size(position, work->n - FENCE_SAMPLE), near[FENCE_SAMPLE];
    first -= min_size(first, FENCE_SAMPLE / 2);
    for (size_t i = 0; i < FENCE_SAMPLE; i++) {
        size_t at = i;
        for (; at > 0 && less_at(work, first + i, near[at - 1]); at--)
            near[at] = near[at - 1];
        near[at] = first + i;
    }
    stored_key fence = {{0}};
    memcpy(&fence, key_address(&work->array, near[FENCE_SAMPLE / 2]), work->array.key_size);
    return fence;
}

static bool is_fenced_out(const job *work, const stray_search *search, size_t position) {
    const layout *array = &work->array;
    const char *key = key_address(array, position);
    return (search->low && work->kernels->less(array, key, search->low)) ||
           (search->high && work->kernels->less(array, search->high, key));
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
    if (n > search->capacity - search->count)
        return false;
    layout_copy(&search->strays, search->count, &work->array, position, n);
    search->count += n;
    return true;
}

static void move_keys(const layout *array, size_t to, size_t from, size_t n) {
    if (to != from)
        layout_copy(array, to, array, from, n);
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
    layout_copy(&work->array, search->begin + kept, &search->strays, 0, search->count);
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
        layout_copy(&m->saved, 0, array, m->source, safe.begin);
    else
        layout_copy(&m->saved, 0, array, m->source + safe.end, m->kept - safe.end);
}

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
void vqsort_merge_strays(const job *work, const stray_merge *m) {
    const layout *array = &work->array;
    const safe_part safe = safe_part_of(m);
    const kept_keys k =
        safe.begin > 0
            ? (kept_keys){work, m, safe.begin, m->saved, layout_from(array, m->source + safe.begin)}
            : (kept_keys){work, m, safe.end, layout_from(array, m->source), m->saved};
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
