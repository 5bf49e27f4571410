/* The partition kernel alone: the one place where the benchmark goes behind the public header.
 * It has a file to itself so that the library's internal names meet none of ours. */
#ifndef BENCH_PARTITION_H
#define BENCH_PARTITION_H

#include <stddef.h>

/* In each of `arrays` consecutive arrays of n signed keys, moves the negative ones to the front.
 * splits[a] receives their number. */
void partition_at_zero(char *keys, size_t key_size, size_t n, size_t arrays, size_t *splits);

#endif
