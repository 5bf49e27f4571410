/* Sharing out the rows of one array. */
#ifndef VQSORT_PAR_ROWS_H
#define VQSORT_PAR_ROWS_H

#include "par/call/member.h"

/* A row costs about as much as this many keys more, which counts when rows are tiny or empty. */
enum { KEYS_PER_ROW = 4 };

typedef void (*row_sorter)(member *self, interval rows, const void *context);

/* Has each row of the job's elements sorted once. */
void vqsort_team_rows(member *self, const job *work, const row_list *list, row_sorter sort,
                      const void *context);

/* Of rows with offsets. SIZE_MAX if one is less than the one before it. */
size_t vqsort_longest_row(member *self, const job *work, const row_list *list);

#endif
