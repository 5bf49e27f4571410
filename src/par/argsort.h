/* Finding the sorting permutation, and applying one. */
#ifndef VQSORT_PAR_ARGSORT_H
#define VQSORT_PAR_ARGSORT_H

#include "par/team/team.h"

/* Fills `entries` with the stable permutation of a layout's n keys. If `rank` is
 * less than n, only that position is final, and the others are on the right side of it. */
void vqsort_team_argsort(member *self, const layout *keys, size_t n, size_t rank,
                         uint64_t *entries);

/* Element i of both arrays becomes the former element entries[i]. Overwrites the entries. `copy`
 * has room for the larger array; if it is NULL, one thread follows the cycles in place. */
void vqsort_team_permute(member *self, const layout *array, size_t n, uint64_t *entries,
                         char *copy);

#endif
