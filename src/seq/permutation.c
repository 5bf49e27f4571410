/* Block permutation: all threads at once carry blocks to their buckets. A thread takes a block out,
 * swaps it for the next unplaced block of its bucket, and goes on until it meets an empty one.
 *
 * It follows several such chains in rounds: first a claim for each, then the copies. An atomic
 * operation waits for all earlier memory accesses, so one chain alone would expose every miss. */
#include "seq/step.h"
#include "seq/wait.h"

/* Blocks fetched ahead of the one being copied; more would only queue up. */
enum { PREFETCH_BLOCKS = 3 };

#define NEXT_WRITE ((uint64_t)1 << 32)

typedef struct {
    char *block;
    size_t bucket;
    uint64_t claim; /* the bucket's indices before the claim */
} hand;

static uint32_t write_index(uint64_t indices) {
    return (uint32_t)(indices >> 32);
}

static uint32_t read_index(uint64_t indices) {
    return (uint32_t)indices;
}

static layout held_in(const step *s, char *block) {
    return layout_in_buffer(&s->work->array, block, s->block);
}

/* Picks up the last unplaced block of a bucket's region, if there is one. */
static bool take_block(const step *s, size_t region, hand *h) {
    bucket_pointers *p = &s->shared->pointers[region];
    uint64_t indices = atomic_load(&p->indices);
    if (read_index(indices) <= write_index(indices))
        return false;
    /* Announced first, so that whoever sees the block as empty sees its reader too. */
    atomic_fetch_add(&p->readers, 1);
    bool taken = false;
    while (!taken && read_index(indices) > write_index(indices))
        taken = atomic_compare_exchange_weak(&p->indices, &indices, indices - 1);
    if (taken) {
        const layout held = held_in(s, h->block);
        layout_copy(&held, 0, &s->work->array, block_position(s, read_index(indices) - 1),
                    s->block);
        h->bucket = s->work->kernels->bucket_of(&s->shared->classifier, &held, 0);
    }
    atomic_fetch_sub(&p->readers, 1);
    return taken;
}

static void claim_block(const step *s, hand *h) {
    if (s->work->array.form != LAYOUT_OPAQUE) {
        h->claim = atomic_fetch_add(&s->shared->pointers[h->bucket].indices, NEXT_WRITE);
        return;
    }
    /* A comparator that contradicts itself can find a bucket full. Any other will then do. */
    for (;; h->bucket = (h->bucket + 1) % bucket_count(s)) {
        bucket_pointers *p = &s->shared->pointers[h->bucket];
        h->claim = atomic_load(&p->indices);
        while (write_index(h->claim) < p->write_end) {
            if (atomic_compare_exchange_weak(&p->indices, &h->claim, h->claim + NEXT_WRITE))
                return;
        }
    }
}

/* The last block may pass the end of the range. */
static size_t elements_inside(const step *s, size_t block) {
    return min_size(s->range.n - block * s->block, s->block);
}

static void write_empty_block(const step *s, const hand *h) {
    unsigned rounds = 0;
    while (atomic_load(&s->shared->pointers[h->bucket].readers))
        vqsort_back_off(&rounds);
    const size_t block = write_index(h->claim), inside = elements_inside(s, block);
    const layout held = held_in(s, h->block);
    layout_copy(&s->work->array, block_position(s, block), &held, 0, inside);
    if (inside < s->block) {
        const layout overflow = held_in(s, s->shared->overflow);
        layout_copy(&overflow, 0, &held, 0, s->block);
    }
    count_step_pass(s, s->block, READ_AND_WRITE);
}

/* The claimed block is unplaced. If it is in the right bucket it stays, and the hand is as before.
 */
static void swap_block(const step *s, hand *h, char **spare) {
    const layout *array = &s->work->array;
    const size_t position = block_position(s, write_index(h->claim));
    const size_t found = s->work->kernels->bucket_of(&s->shared->classifier, array, position);
    if (found == h->bucket)
        return;
    __builtin_prefetch(&s->shared->pointers[found], 1);
    const layout held = held_in(s, h->block), taken = held_in(s, *spare);
    layout_copy(&taken, 0, array, position, s->block);
    layout_copy(array, position, &held, 0, s->block);
    *spare = held.base;
    *h = (hand){taken.base, found, 0};
    count_step_pass(s, s->block, READ_AND_WRITE);
}

/* Returns how many hands are still full; those come first. */
static size_t play_round(const step *s, hand *hands, size_t full, char **spare) {
    for (size_t i = 0; i < full; i++)
        claim_block(s, &hands[i]);
    size_t still_full = 0;
    for (size_t i = 0, fetched = 0; i < full; i++) {
        for (; fetched < min_size(i + 1 + PREFETCH_BLOCKS, full); fetched++) {
            const size_t block = write_index(hands[fetched].claim);
            layout_prefetch(&s->work->array, block_position(s, block), elements_inside(s, block),
                            TO_WRITE);
        }
        hand h = hands[i];
        if (write_index(h.claim) >= read_index(h.claim)) {
            write_empty_block(s, &h);
            continue;
        }
        swap_block(s, &h, spare);
        hands[i] = hands[still_full];
        hands[still_full++] = h;
    }
    return still_full;
}

void vqsort_permute_blocks(const step *s) {
    hand hands[HANDS];
    for (size_t i = 0; i < HANDS; i++)
        hands[i].block = s->local->swap[i];
    char *spare = s->local->swap[HANDS];
    const size_t buckets = bucket_count(s), first = first_bucket_of(s, s->rank);
    size_t full = 0, emptied = 0;
    do {
        while (full < HANDS && emptied < buckets) {
            if (take_block(s, (first + emptied) % buckets, &hands[full]))
                full++;
            else
                emptied++;
        }
        full = play_round(s, hands, full, &spare);
    } while (full > 0 || emptied < buckets);
}
