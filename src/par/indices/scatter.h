/* The stable scatter. The keys stay where they are, so it needs no blocks: it counts each stripe's
 * buckets, and then writes each element, or its index, straight into its own. */
#ifndef VQSORT_PAR_INDICES_SCATTER_H
#define VQSORT_PAR_INDICES_SCATTER_H

#include "par/call/member.h"

typedef struct {
    job keys;
    const classifier *buckets; /* at most USUAL_BUCKETS */
    size_t *starts;            /* receives one more than there are buckets */

    uint64_t *indices; /* receives the keys' positions; if it is NULL, the arrays move instead */
    const vqsort_array *arrays;
    size_t array_count;
    /* As in Sanders and Winkel's Super Scalar Sample Sort: each key's bucket, found once for all.
     */
    uint8_t *oracle;
    char *copy; /* room for the largest array */
} scatter_request;

/* The member has its space, and its buffers are free. */
void vqsort_team_scatter(member *self, const scatter_request *request);

#endif
