/* Flags whose value is a list. Bad input ends the program with a message. */
#ifndef BENCH_LISTS_H
#define BENCH_LISTS_H

#include "cli/flags.h"

enum { MAX_LIST = 128 };
typedef struct list {
    size_t count;
    size_t values[MAX_LIST];
} list;

/* Comma lists. "all" stands for every name, and FIRST..LAST for six counts a decade. */
list parse_names(const char *what, const char *text, name_function *name);
list parse_counts(const char *what, const char *text, size_t min, size_t max);

#endif
