/* What one look at a few hundred keys says about an array. The route of a sort follows from it. */
#ifndef VQSORT_SEQ_PLAN_SUMMARY_H
#define VQSORT_SEQ_PLAN_SUMMARY_H

#include "seq/layout.h"

typedef struct {
    size_t places;           /* spread over the array; each gives one key and two comparisons */
    size_t rises, falls;     /* to the next key, and from the previous place */
    size_t distinct;         /* among the places' keys */
    size_t estimate;         /* of the distinct keys in the whole array */
    int64_t least, greatest; /* top lanes of the places' keys, encoded */
} survey;

/* Whether a few partitions will part all but a small share of the keys from each other. */
static inline bool has_few_values(const survey *look) {
    return look->distinct <= 48 && look->distinct <= look->places / 3;
}

/* Vectors count a value in about a cycle each, so they beat a table for as many as they have lanes.
 */
enum { MAX_FEW_VALUES = 16 };

/* Starts with a count of 0. The values are as stored, in the order in which they came up. */
typedef struct {
    size_t count;
    size_t counts[MAX_FEW_VALUES];
    _Alignas(MAX_KEY_BYTES) char values[MAX_FEW_VALUES * MAX_KEY_BYTES];
} few_values;

#endif
