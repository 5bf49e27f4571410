/* Classification by table: vector arithmetic finds each key's cell, and the table its bucket.
 * It needs no gather or scatter instruction, which are slow on many CPUs. */
#ifndef VQSORT_SEQ_STEP_CLASSIFY_TABLE_H
#define VQSORT_SEQ_STEP_CLASSIFY_TABLE_H

#include "seq/step/splitters.h"

enum {
    /* Short, so that the reads from memory are spread among the stores to the buffers. */
    TABLE_CHUNK_KEYS = 64 > REG_MAX_LANES ? 64 : REG_MAX_LANES,
    TABLE_PREFETCH_KEYS = 4096 / sizeof(key),
};

VQ_INLINE void compute_cells(const classifier *c, const key *keys, lane *cells) {
    const reg low = reg_set((lane)c->low), high = reg_set((lane)c->high);
    const reg minus_low = reg_set((lane)(0 - (ulane)c->low));
    const unsigned shift = c->shift;
    for (size_t i = 0; i < TABLE_CHUNK_KEYS; i += reg_lanes()) {
        reg top = vec_top(vec_load(keys + i)), floor = low, ceiling = high;
        reg_sort2(&floor, &top);
        reg_sort2(&top, &ceiling);
        reg_store(cells + i, reg_shift_right(reg_add(top, minus_low), shift));
    }
    /* The compiler vectorizes this where the CPU counts leading zeros in vectors. */
    if (c->logarithmic) {
        for (size_t i = 0; i < TABLE_CHUNK_KEYS; i++)
            cells[i] = (lane)logarithmic_cell((ulane)cells[i]);
    }
}

static void start_cursors(classification *local) {
    for (size_t b = 0; b < local->buckets->buckets; b++)
        local->cursors[b] = block_buffer(local, b);
}

static void end_cursors(classification *local) {
    for (size_t b = 0; b < local->buckets->buckets; b++) {
        const size_t bytes = (size_t)((char *)local->cursors[b] - block_buffer(local, b));
        local->filled[b] = (uint32_t)(bytes / local->work->array.width);
    }
}

static VQ_NOINLINE key *flush_buffer(classification *local, size_t bucket, key *end) {
    key *block = end - local->block;
    flush_block(local, bucket, block);
    return block;
}

/* Buffers are aligned to their size, so the cursor itself tells when one is full. */
VQ_INLINE void append(classification *local, key **cursors, uintptr_t within_block, size_t bucket,
                      key k) {
    key *cursor = cursors[bucket];
    cursors[bucket] = cursor + 1;
    *cursor++ = k;
    if (__builtin_expect(((uintptr_t)cursor & within_block) == 0, 0))
        cursors[bucket] = flush_buffer(local, bucket, cursor);
}

VQ_INLINE void look_up_stripe(classification *local) {
    const classifier *c = local->buckets;
    const layout *array = &local->work->array;
    const uint16_t *bucket_of_cell = c->table;
    const uintptr_t within_block = local->block * sizeof(key) - 1;
    key **cursors = (key **)local->cursors;
    _Alignas(64) key loaded[TABLE_CHUNK_KEYS];
    _Alignas(64) lane cells[TABLE_CHUNK_KEYS];
    size_t read = local->begin;
    for (const size_t end = local->end; end - read >= TABLE_CHUNK_KEYS; read += TABLE_CHUNK_KEYS) {
        if (end - read >= TABLE_PREFETCH_KEYS + TABLE_CHUNK_KEYS)
            layout_prefetch(array, read + TABLE_PREFETCH_KEYS, TABLE_CHUNK_KEYS, TO_READ);
        const key *keys = view_keys(array, read, TABLE_CHUNK_KEYS, loaded);
        compute_cells(c, keys, cells);
        for (size_t i = 0; i < TABLE_CHUNK_KEYS; i += 8) {
            /* Looked up first, so that the cursors' addresses are known before the stores' are. */
            size_t buckets[8];
            VQ_UNROLL
            for (size_t j = 0; j < 8; j++)
                buckets[j] = bucket_of_cell[(ulane)cells[i + j]];
            VQ_UNROLL
            for (size_t j = 0; j < 8; j++)
                append(local, cursors, within_block, buckets[j], keys[i + j]);
        }
    }
    for (; read < local->end; read++) {
        const key k = key_of(array, read);
        append(local, cursors, within_block, bucket_of_cell[cell_of(c, k)], k);
    }
}

static VQ_NOINLINE void classify_by_table(classification *local) {
    start_cursors(local);
    do
        look_up_stripe(local);
    while (local->next_stripe(local));
    end_cursors(local);
}

#endif
