#include "seq/counting.h"

#include "seq/kernels.h"
#include "seq/numbers.h"
#include "simd/compiler.h"

enum {
    /* Fewer 8-bit keys than this are widened and sorted in vectors. */
    MIN_COUNTING8 = 1024,
    /* Written whole, even for a shorter run: the next run overwrites the rest. */
    RUN_CHUNK_BYTES = 64,
};

VQ_INLINE size_t read_value(const char *from, size_t size) {
    uint16_t wide;
    if (size == 1)
        return (uint8_t)*from;
    memcpy(&wide, from, sizeof wide);
    return wide;
}

/* One-byte counters keep the table small; they carry into `counts`. */
VQ_INLINE void count_values(const char *keys, size_t n, size_t size, size_t *counts, uint8_t *low) {
    size_t i = 0;
    for (; i + COUNTER_COPIES <= n; i += COUNTER_COPIES) {
        VQ_UNROLL
        for (size_t copy = 0; copy < COUNTER_COPIES; copy++) {
            const size_t value = read_value(keys + (i + copy) * size, size);
            if (__builtin_expect(++low[value * COUNTER_COPIES + copy] == 0, 0))
                counts[value] += 256;
        }
    }
    for (; i < n; i++)
        counts[read_value(keys + i * size, size)]++;
}

void vqsort_count_keys(const layout *array, size_t first, size_t n, size_t *counts,
                       uint8_t *scratch) {
    const size_t values = value_count(array);
    memset(counts, 0, values * sizeof *counts);
    memset(scratch, 0, values * COUNTER_COPIES);
    if (array->key_size == 1)
        count_values(layout_at(array, first), n, 1, counts, scratch);
    else
        count_values(layout_at(array, first), n, 2, counts, scratch);
    for (size_t value = 0; value < values; value++) {
        const uint8_t *low = scratch + value * COUNTER_COPIES;
        counts[value] += (size_t)low[0] + low[1] + low[2] + low[3];
    }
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

void vqsort_write_counted(const layout *array, const size_t *counts, size_t rank, size_t start,
                          size_t begin, size_t end) {
    const layout keys = *array;
    const uint64_t repeat = keys.key_size == 1 ? 0x0101010101010101U : 0x0001000100010001U;
    for (; begin < end; rank++) {
        const size_t value = value_of_rank(&keys, rank);
        start += counts[value];
        const size_t run_end = clamp_size(start, begin, end);
        write_run(layout_at(&keys, begin), layout_at(&keys, run_end), layout_at(&keys, end),
                  value * repeat);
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
    vqsort_count_keys(array, first, n, counts, scratch);
    vqsort_write_counted(array, counts, 0, first, first, first + n);
}
