#include "seq/elements/presorted.h"

#include "seq/numbers.h"

enum {
    /* Short pieces, fetched ahead, keep memory busy while one is checked. */
    MIRROR_BYTES = 1024,
    MIN_MIRRORED = 32,
    PIECES_AHEAD = 2,
};

static bool less_at(const job *work, size_t i, size_t j) {
    const layout *array = &work->array;
    return work->kernels->less(array, key_address(array, i), key_address(array, j));
}

static size_t sorted_prefix(const job *work, size_t begin, size_t n) {
    return work->kernels->sorted_prefix(&work->array, begin, n);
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

/* Keeps a longest ascending subsequence, found by patience sorting. */
size_t vqsort_align_fences(const job *work, stored_key *fences, size_t count, uint16_t *links) {
    uint16_t *tails = links, *previous = links + count;
    size_t length = 0, comparisons = 0;
    for (size_t i = 0; i < count; i++) {
        interval place = {0, length};
        /* The end is tried first, as nearly all belong there. */
        for (size_t probe = length - 1; place.begin < place.end;
             probe = (place.begin + place.end) / 2) {
            if (work->kernels->less(&work->array, &fences[i], &fences[tails[probe]]))
                place.end = probe;
            else
                place.begin = probe + 1;
            comparisons++;
        }
        previous[i] = (uint16_t)(place.begin > 0 ? tails[place.begin - 1] : i);
        tails[place.begin] = (uint16_t)i;
        length += place.begin == length;
    }
    for (size_t i = count, kept = tails[length - 1]; i-- > 0;) {
        kept = i < kept ? previous[kept] : kept;
        fences[i] = fences[kept];
    }
    return comparisons + count;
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

bool vqsort_extract_strays(const job *work, stray_search *search) {
    const size_t piece = STRAY_PIECE_BYTES / work->array.width;
    size_t write = search->write, read = search->read;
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
    search->write = write;
    search->read = read;
    return fits;
}
