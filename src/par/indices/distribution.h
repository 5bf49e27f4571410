/* The first level of an argsort. The keys stay where they are, so it needs no blocks: it counts the
 * buckets, and then writes each key's entry straight into its own. That is stable, so an equality
 * bucket is finished at once, and each bucket's digits start where its keys differ. */
#ifndef VQSORT_PAR_INDICES_DISTRIBUTION_H
#define VQSORT_PAR_INDICES_DISTRIBUTION_H

#include "par/call/member.h"

/* In the member's arena. */
typedef struct {
    size_t count;
    const size_t *starts; /* count + 1 */
    const digit_rule *rules;
} entry_buckets;

/* Outside all shared loops. The member has its space. */
entry_buckets vqsort_distribute(member *self, const indexed_keys *k, size_t n, const survey *look,
                                key_extent all);

#endif
