/* Classification by a tree of two-way vector partitions with a buffer at each node. It only
 * compares, so it suits any distribution, and it is the faster way to few buckets. */
#ifndef VQSORT_SEQ_STEP_CLASSIFY_TREE_H
#define VQSORT_SEQ_STEP_CLASSIFY_TREE_H

#include "seq/step/splitters.h"

enum {
    /* A node passes on this many blocks at a time, to pay for the unpredictable branch after it. */
    BATCH_BLOCKS = 2,
    MAX_BATCH_KEYS = MAX_BLOCK_BYTES / sizeof(key) * BATCH_BLOCKS,
    /* Under a batch waits and a batch arrives; stores reach a vector further. The extra line keeps
     * the buffers out of each other's cache sets. */
    NODE_KEYS = 2 * MAX_BATCH_KEYS + REG_MAX_LANES + 64 / sizeof(key),
};

_Static_assert(MAX_TREE_BUCKETS *(MAX_BLOCK_BYTES + 2 * (size_t)NODE_KEYS * sizeof(key)) <=
                   BUFFER_BYTES,
               "the nodes' buffers follow the buckets' blocks");

/* A node's buffer is a stack, which grows up for a left child and down for a right one. */
typedef struct {
    classification *local;
    const classifier *c;
    key *buffers;
    size_t batch;
    size_t waiting[2 * MAX_TREE_BUCKETS];
} partition_tree;

/* Where the next keys go. */
VQ_INLINE key *top_of(const partition_tree *t, size_t node, int side) {
    key *buffer = t->buffers + node * NODE_KEYS;
    return side ? buffer + NODE_KEYS - t->waiting[node] : buffer + t->waiting[node];
}

VQ_INLINE key *pop(partition_tree *t, size_t node, int side, size_t n) {
    key *top = top_of(t, node, side);
    t->waiting[node] -= n;
    return side ? top : top - n;
}

static void pass_on(partition_tree *t, size_t node, const key *keys, size_t n);

VQ_INLINE void relieve(partition_tree *t, size_t node, int side) {
    const size_t leaves = t->c->buckets - 1, block = t->local->block;
    if (node >= leaves) {
        while (t->waiting[node] >= block)
            flush_block(t->local, node - leaves, pop(t, node, side, block));
    } else if (t->waiting[node] >= t->batch) {
        pass_on(t, node, pop(t, node, side, t->batch), t->batch);
    }
}

/* Partitions at most a batch of keys between the children of an inner node. */
static void pass_on(partition_tree *t, size_t node, const key *keys, size_t n) {
    const tree_node inner = t->c->tree[node];
    const key bound_key = bounds_of(t->c)[inner.bucket];
    const vec bound = vec_set(bound_key);
    key *const left = top_of(t, inner.child[0], 0);
    write_ends ends = {left, top_of(t, inner.child[1], 1)};
    const size_t lanes = reg_lanes();
    size_t i = 0;
    for (; i + 4 * lanes <= n; i += 4 * lanes) {
        const vec a = vec_load(keys + i), b = vec_load(keys + i + lanes);
        const vec c = vec_load(keys + i + 2 * lanes), d = vec_load(keys + i + 3 * lanes);
        write_vector(&ends, a, bound);
        write_vector(&ends, b, bound);
        write_vector(&ends, c, bound);
        write_vector(&ends, d, bound);
    }
    for (; i < n; i++) {
        const bool less = key_less(keys[i], bound_key);
        *ends.left = ends.right[-1] = keys[i];
        ends.left += less;
        ends.right -= !less;
    }
    const size_t count = (size_t)(ends.left - left);
    t->waiting[inner.child[0]] += count;
    t->waiting[inner.child[1]] += n - count;
    relieve(t, inner.child[0], 0);
    relieve(t, inner.child[1], 1);
}

/* Sends what still waits down to the buckets' block buffers. */
static void drain(partition_tree *t, size_t node, int side) {
    const size_t leaves = t->c->buckets - 1, n = t->waiting[node];
    const key *keys = pop(t, node, side, n);
    if (node >= leaves) {
        copy_keys((key *)block_buffer(t->local, node - leaves), keys, n);
        t->local->filled[node - leaves] = (uint32_t)n;
        return;
    }
    pass_on(t, node, keys, n);
    drain(t, t->c->tree[node].child[0], 0);
    drain(t, t->c->tree[node].child[1], 1);
}

static VQ_NOINLINE void classify_by_tree(classification *local) {
    const layout *array = &local->work->array;
    partition_tree t = {local,
                        local->buckets,
                        (key *)block_buffer(local, local->buckets->buckets),
                        max_size(BATCH_BLOCKS * local->block, 4 * reg_lanes()),
                        {0}};
    do {
        for (size_t read = local->begin; read < local->end; read += t.batch) {
            const size_t n = min_size(local->end - read, t.batch);
            if (local->end - read >= 3 * t.batch)
                layout_prefetch(array, read + 2 * t.batch, t.batch, TO_READ);
            pass_on(&t, 0, view_keys(array, read, n, t.buffers), n);
        }
    } while (local->next_stripe(local));
    drain(&t, 0, 0);
}

#endif
