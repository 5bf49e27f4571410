/* The order of one table or of many equal ones: the route, and the memory for it. */
#ifndef VQSORT_PAR_INDICES_ORDER_H
#define VQSORT_PAR_INDICES_ORDER_H

#include "par/call/member.h"

typedef struct {
    table rows;
    size_t tables, n; /* one after the other; the rows of each */
    size_t k;         /* indices to write for each */
    size_t rank;      /* if it is less than n, k is n, and only this position has to be final */
    index_array out;
} ordering_request;

/* Whether the rows are only read once, for the best few. */
bool vqsort_scans_for_best(size_t n, size_t k);

/* Returns false, having written nothing, if memory is short. */
bool vqsort_team_order(member *self, const ordering_request *request);

#endif
