/* Sharing out the rows of one array. */
#ifndef VQSORT_PAR_ROWS_H
#define VQSORT_PAR_ROWS_H

#include "par/team/team.h"

/* A row costs about as much as this many keys more, which counts when rows are tiny or empty. */
enum { KEYS_PER_ROW = 4 };

/* For a team of one, any number of rows; for a larger one, one. */
typedef void (*row_sorter)(team t, interval rows, const void *context);

/* Has each row sorted once. Row i is [offsets[i], offsets[i + 1]), in elements of `width` bytes. */
void vqsort_team_rows(team t, const size_t *offsets, size_t count, size_t width, row_sorter sort,
                      const void *context);

#endif
