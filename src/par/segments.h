/* Sorting many rows of one array. */
#ifndef VQSORT_PAR_SEGMENTS_H
#define VQSORT_PAR_SEGMENTS_H

#include "par/team.h"

/* A row costs about as much as this many keys more, which counts when rows are tiny or empty. */
enum { KEYS_PER_ROW = 4 };

/* Returns false, having touched nothing, if the offsets decrease anywhere. */
bool vqsort_team_sort_segments(team t, const job *work, const size_t *offsets, size_t count);

#endif
