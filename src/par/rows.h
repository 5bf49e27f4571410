/* Sharing out the rows of one array. */
#ifndef VQSORT_PAR_ROWS_H
#define VQSORT_PAR_ROWS_H

#include "par/team/team.h"

/* A row costs about as much as this many keys more, which counts when rows are tiny or empty. */
enum { KEYS_PER_ROW = 4 };

typedef void (*row_sorter)(member *self, interval rows, const void *context);

/* Has each row sorted once. Row i is the job's elements [offsets[i], offsets[i + 1]). */
void vqsort_team_rows(member *self, const job *work, const size_t *offsets, size_t count,
                      row_sorter sort, const void *context);

/* Whether no offset is less than the one before it. */
bool vqsort_offsets_ascend(member *self, const job *work, const size_t *offsets, size_t count);

#endif
