/* The order of one table or of many equal ones: the memory for it, and the sharing of the tables.
 */
#ifndef VQSORT_PAR_INDICES_ORDER_H
#define VQSORT_PAR_INDICES_ORDER_H

#include "par/call/member.h"
#include "seq/plan/planner.h"

typedef struct {
    table rows;
    size_t tables, n; /* one after the other; the rows of each */
    size_t k;         /* indices to write for each */
    size_t rank;      /* if it is less than n, k is n, and only this position has to be final */
    index_array out;
} ordering_request;

/* Returns false, having written nothing, if memory is short. */
bool vqsort_team_order(member *self, const ordering_request *request);

#endif
