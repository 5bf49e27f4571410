/* Passes over an argsort's entries: see seq/digits.h. `fresh` entries are unwritten, and stand for
 * their positions. */
#ifndef VQSORT_PAR_ENTRIES_H
#define VQSORT_PAR_ENTRIES_H

#include "par/team/team.h"

typedef struct {
    indexed_keys keys;
    const key_kernels *kernels; /* of the keys */
    job entries;                /* wants all ranks, or one */
} argsort;

key_extent vqsort_extent_of(member *self, const argsort *a, interval range, bool fresh);
void vqsort_write_digits(member *self, const argsort *a, interval range, bool fresh,
                         digit_rule rule);
/* Drops the digits. */
void vqsort_keep_indices(member *self, const argsort *a, interval range, bool fresh);
/* Where the entries with this digit would lie if the range were sorted. */
interval vqsort_ranks_of_digit(member *self, const argsort *a, interval range, uint64_t digit);

#endif
