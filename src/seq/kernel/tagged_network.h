/* A faster base case for 128-bit keys: each key's leading bits, tagged with its position, go
 * through the 64-bit network, which takes a fifth of the time. The keys then follow their tags. */
#ifndef VQSORT_SEQ_KERNEL_TAGGED_NETWORK_H
#define VQSORT_SEQ_KERNEL_TAGGED_NETWORK_H

#include "seq/kernel/copy.h"
#include "seq/kernel/network.h"
#include "seq/sorter.h"

enum {
    MAX_TAGGED = NETWORK_ROWS * REG_MAX_LANES,
    /* Fewer keys are sorted faster directly. */
    MIN_TAGGED = 16,
    /* After keys tied in their leading bits, so many base cases go directly: their neighbours are
     * likely to tie as well. */
    PAUSE_AFTER_TIES = 15,
};

/* Returns false, with the keys nearly sorted, if the leading bits did not decide. */
static VQ_NOINLINE bool sort_by_tags(key *keys, size_t n) {
    _Alignas(64) lane tags[MAX_TAGGED];
    _Alignas(64) key copy[MAX_TAGGED];
    copy_keys(copy, keys, n);
    ulane differences = 0;
    for (size_t i = 0; i < n; i++)
        differences |= (ulane)(keys[i].high ^ keys[0].high);
    /* The bits that all keys share are shifted out, and bits of the low half follow. */
    const unsigned shared = 64 - bit_width(differences), up = shared & 63;
    const ulane sign = (ulane)1 << 63, use_high = shared < 64 ? ~(ulane)0 : 0;
    const unsigned down = shared < 64 ? 63 - shared : 0, down_more = shared < 64;
    for (size_t i = 0; i < n; i++) {
        const ulane high = ((ulane)keys[i].high ^ sign) << up & use_high;
        const ulane low = ((ulane)keys[i].low ^ sign) >> down >> down_more;
        tags[i] = (lane)((((high | low) ^ sign) & ~(ulane)(MAX_TAGGED - 1)) | i);
    }
    vqsort_kernels(sizeof(lane))->quicksort(tags, n, &NO_MAP);
    for (size_t i = 0; i < n; i++)
        keys[i] = copy[tags[i] & (MAX_TAGGED - 1)];
    ulane tied = 0;
    for (size_t i = 1; i < n; i++)
        tied |= (ulane)(tags[i] ^ tags[i - 1]) < MAX_TAGGED;
    for (size_t i = 1; tied && i < n; i++) {
        if (key_less(keys[i], keys[i - 1]))
            return false;
    }
    return true;
}

VQ_INLINE bool try_tagged_network(sorter *s, key *keys, size_t n) {
    if (n < MIN_TAGGED)
        return false;
    if (s->tags_paused > 0) {
        s->tags_paused--;
        return false;
    }
    if (sort_by_tags(keys, n))
        return true;
    s->tags_paused = PAUSE_AFTER_TIES;
    return false;
}

#endif
