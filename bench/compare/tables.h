/* The indices and ranks of the calls on tables: making them, and checking the results. */
#ifndef BENCH_TABLES_H
#define BENCH_TABLES_H

#include "compare/peer.h"

enum { MAX_TABLE_ARRAYS = 6 };

/* Of CALL_PERMUTE. Returns their number. */
size_t list_arrays(const job *j, vqsort_array *arrays);

/* After its keys and values have been drawn. */
void complete_table(const job *j, uint64_t seed);

/* Of CALL_PERMUTE: a hash of each element with the position that it is to get, or has. */
uint64_t hash_of_moves(const job *j, bool moved);

/* For the other calls. With `stable`, the indices of equal rows must rise. */
bool table_is_right(const job *j, bool stable);

#endif
