/* Command-line parsing. Every function ends the program with a message on bad input. */
#ifndef BENCH_FLAGS_H
#define BENCH_FLAGS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct flag {
    const char *name;
    const char *argument; /* its name in the help, or NULL for a switch */
    const char **value;   /* holds the default, or NULL; a switch that is given sets it to "" */
    const char *help;
} flag;

/* Answers --help from `usage` and the flags. One flag may have the argument "FILES": its repeats
 * are joined with commas. */
void parse_flags(int argc, char **argv, const char *usage, const flag *flags, size_t count);

/* A whole number from min to max, with an optional k, M or G for powers of 1000. */
size_t parse_count(const char *what, const char *text, size_t min, size_t max);
int parse_threads(const char *text);

/* The names of an enumeration's values; NULL past the last. */
typedef const char *name_function(size_t index);
size_t parse_name(const char *what, const char *text, name_function *name);

enum { MAX_LIST = 128 };
typedef struct list {
    size_t count;
    size_t values[MAX_LIST];
} list;

/* Comma lists. "all" stands for every name, and FIRST..LAST for six counts a decade. */
list parse_names(const char *what, const char *text, name_function *name);
list parse_counts(const char *what, const char *text, size_t min, size_t max);

typedef struct short_text {
    char text[32];
} short_text;

/* The inverse of parse_count. */
short_text format_count(size_t count);

#endif
