/* Checking a permutation, and applying it. */
#ifndef VQSORT_PAR_INDICES_PERMUTE_H
#define VQSORT_PAR_INDICES_PERMUTE_H

#include "par/call/member.h"
#include "seq/arrays.h"

typedef struct {
    const vqsort_array *arrays;
    size_t count, n;
    index_array order; /* element i becomes the former element order[i] */
    /* Room for the largest array. Without it, one thread follows the cycles in place. */
    char *copy;
    /* A bit for each element. Without them, `order` has 64 bits and may be overwritten. */
    uint64_t *pending;
} rearrangement;

static inline size_t pending_words(size_t n) {
    return divide_up(n, 64);
}

/* Whether the order is a permutation. If so, it has set all `pending` bits. */
bool vqsort_team_is_permutation(member *self, const rearrangement *r);

void vqsort_team_permute(member *self, const rearrangement *r);

/* The same for the one or two arrays of a layout, and entries that may be overwritten. */
void vqsort_permute_layout(member *self, const layout *array, size_t n, uint64_t *entries,
                           char *copy);

#endif
