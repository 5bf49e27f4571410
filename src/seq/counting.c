#include "seq/counting.h"

#include "seq/bytes.h"
#include "seq/kernels.h"
#include "seq/numbers.h"
#include "seq/random.h"

enum {
    /* Fewer 8-bit keys than this are widened and sorted in vectors. */
    MIN_COUNTING8 = 1024,
    /* Written whole, even for a shorter run: the next run overwrites the rest. */
    RUN_CHUNK_BYTES = 64,
    /* Their range is seldom less than half of the whole array's. */
    WINDOW_SAMPLE = 128,
    /* With fewer than eight 32-bit or four 64-bit values, the partition tree is faster. */
    MIN_DICTIONARY_BYTES = 32,
};

static key_window find_narrow_range(const layout *array, size_t n) {
    const size_t size = array->key_size;
    uint64_t least = UINT64_MAX, greatest = 0, random = 0;
    for (int i = 0; i < WINDOW_SAMPLE; i++) {
        const uint64_t key =
            read_ordinal(&array->map, layout_at(array, random_below(&random, n)), size);
        least = key < least ? key : least;
        greatest = key > greatest ? key : greatest;
        if (greatest - least >= MAX_VALUES)
            return (key_window){0};
    }
    /* Room on both sides for what the sample missed, but not past the type's ends. */
    const size_t seen = (size_t)(greatest - least) + 1,
                 values = min_size(2 * seen + 64, MAX_VALUES);
    const uint64_t margin = (values - seen) / 2, first = least > margin ? least - margin : 0;
    const uint64_t last_first = (UINT64_MAX >> (64 - 8 * size)) - (values - 1);
    return (key_window){first < last_first ? first : last_first, values, NULL};
}

key_window vqsort_find_window(const layout *array, size_t n, dictionary *room) {
    const size_t size = array->key_size;
    if (array->form == LAYOUT_OPAQUE || layout_element_size(array) != size || size > 8)
        return (key_window){0};
    if (size <= 2)
        return (key_window){.values = (size_t)1 << 8 * size};
    const key_window range = find_narrow_range(array, n);
    if (range.values || !room || !vqsort_build_dictionary(room, array, n) ||
        room->count * size < MIN_DICTIONARY_BYTES)
        return range;
    return (key_window){.values = room->count, .listed = room};
}

/* An 8-bit key's map is that of the top of a 16-bit one. */
VQ_INLINE uint64_t bits_of_value(const layout *array, uint64_t ordinal) {
    const unsigned bits = 8 * (unsigned)array->width, below = bits - 8 * (unsigned)array->key_size;
    const uint64_t sign = (uint64_t)1 << (bits - 1);
    return (map_decode(&array->map, ordinal << below ^ sign, bits) & (sign | (sign - 1))) >> below;
}

/* The counter of an 8- or 16-bit key goes by its bits, which spares the loop the map. */
VQ_INLINE size_t counter_of(const layout *array, size_t value) {
    return array->key_size > 2 ? value : (size_t)bits_of_value(array, value);
}

VQ_INLINE uint64_t value_of_counter(const key_map *map, uint64_t counter, size_t size) {
    const unsigned below = size == 1 ? 8 : 0;
    return size > 2 ? counter
                    : ((map_encode(map, counter << below, 16) ^ 0x8000) & 0xFFFF) >> below;
}

/* How keys are read and where they are counted. It is passed by value and inlined, so that each
 * size and kind of window gets its own loop, with all of this in registers. */
typedef struct {
    size_t size;
    bool listed;
    uint64_t multiplier;
    key_map map;
    key_window window;
    size_t *counts;
    uint8_t *low;
} counters;

VQ_INLINE bool find_counter(counters c, const char *key, uint64_t *counter) {
    const uint64_t bits = read_bits(key, c.size);
    if (c.listed) {
        *counter = c.window.listed->slots[slot_of(c.multiplier, bits)];
        return c.window.listed->entries[*counter] == bits;
    }
    *counter = c.size > 2 ? read_ordinal(&c.map, key, c.size) - c.window.first : bits;
    return c.size <= 2 || *counter < c.window.values;
}

/* One-byte counters keep the table small; they carry into `counts`. */
VQ_INLINE bool count_key(counters c, const char *key, size_t copy) {
    uint64_t counter;
    if (!find_counter(c, key, &counter))
        return false;
    if (__builtin_expect(++c.low[counter * COUNTER_COPIES + copy] == 0, 0))
        c.counts[value_of_counter(&c.map, counter, c.size)] += 256;
    return true;
}

VQ_INLINE bool count_keys(counters c, size_t size, bool listed, const char *keys, size_t n) {
    c.size = size;
    c.listed = listed;
    c.multiplier = listed ? c.window.listed->multiplier : 0;
    size_t i = 0;
    for (; i + COUNTER_COPIES <= n; i += COUNTER_COPIES) {
        VQ_UNROLL
        for (size_t copy = 0; copy < COUNTER_COPIES; copy++) {
            if (!count_key(c, keys + (i + copy) * size, copy))
                return false;
        }
    }
    while (i < n && count_key(c, keys + i * size, 0))
        i++;
    return i == n;
}

static bool count_any_keys(counters c, const char *keys, size_t n) {
    if (c.window.listed)
        return c.size == 4 ? count_keys(c, 4, true, keys, n) : count_keys(c, 8, true, keys, n);
    return c.size == 1   ? count_keys(c, 1, false, keys, n)
           : c.size == 2 ? count_keys(c, 2, false, keys, n)
           : c.size == 4 ? count_keys(c, 4, false, keys, n)
                         : count_keys(c, 8, false, keys, n);
}

bool vqsort_count_keys(const layout *array, key_window window, size_t first, size_t n,
                       size_t *counts, uint8_t *scratch) {
    memset(counts, 0, window.values * sizeof *counts);
    memset(scratch, 0, window.values * COUNTER_COPIES);
    const counters c = {.size = array->key_size,
                        .map = array->map,
                        .window = window,
                        .counts = counts,
                        .low = scratch};
    const bool inside = count_any_keys(c, layout_at(array, first), n);
    const layout local = *array;
    for (size_t value = 0; value < window.values; value++) {
        const uint8_t *low = scratch + counter_of(&local, value) * COUNTER_COPIES;
        counts[value] += (size_t)low[0] + low[1] + low[2] + low[3];
    }
    return inside;
}

/* Writes a repeating pattern to [to, run_end), and perhaps further, but not past `limit`. */
static void write_run(char *to, const char *run_end, const char *limit, uint64_t pattern) {
    do {
        if (limit - to < RUN_CHUNK_BYTES) {
            for (size_t i = 0; to + i < run_end; i++)
                to[i] = ((const char *)&pattern)[i % sizeof pattern];
            return;
        }
        for (size_t i = 0; i < RUN_CHUNK_BYTES; i += sizeof pattern)
            memcpy(to + i, &pattern, sizeof pattern);
        to += RUN_CHUNK_BYTES;
    } while (to < run_end);
}

void vqsort_write_counted(const layout *array, key_window window, const size_t *counts,
                          size_t value, size_t start, size_t begin, size_t end) {
    const layout keys = *array;
    const uint64_t repeat = UINT64_MAX / (UINT64_MAX >> (64 - 8 * keys.key_size));
    for (; begin < end; value++) {
        start += counts[value];
        const size_t run_end = clamp_size(start, begin, end);
        const uint64_t bits = window.listed ? window.listed->entries[value]
                                            : bits_of_value(&keys, window.first + value);
        write_run(layout_at(&keys, begin), layout_at(&keys, run_end), layout_at(&keys, end),
                  bits * repeat);
        begin = run_end;
    }
}

void vqsort_sort_bytes(const layout *array, size_t first, size_t n) {
    if (n < MIN_COUNTING8) {
        _Alignas(64) char wide[2 * MIN_COUNTING8];
        vqsort_gather_fields(array, first, n, wide);
        vqsort_kernels(2)->quicksort(wide, n, &array->map);
        vqsort_scatter_fields(array, first, n, wide);
        return;
    }
    size_t counts[256];
    uint8_t scratch[256 * COUNTER_COPIES];
    const key_window all = {.values = 256};
    vqsort_count_keys(array, all, first, n, counts, scratch);
    vqsort_write_counted(array, all, counts, 0, first, first, first + n);
}
