/* The cache lines that atomic operations touch: who has each, and how long it is busy. */
#ifndef BENCH_SIMULATE_LINES_H
#define BENCH_SIMULATE_LINES_H

#include <vqsort.h>

/* Each returns when an operation that starts `now` ends. */
uint64_t read_line(const volatile void *address, size_t thread, uint64_t now);
uint64_t write_line(const volatile void *address, size_t thread, uint64_t now);

/* Returns the most writes that one had. */
uint64_t forget_lines(void);

#endif
