/* What the flags ask of every experiment. */
#ifndef BENCH_SETUP_H
#define BENCH_SETUP_H

#include "common/lists.h"
#include "common/shapes.h"

typedef struct setup {
    input keys;
    list threads;    /* rising */
    list base_cases; /* likewise */
    size_t reps;
    const char *folder;
} setup;

static inline size_t key_bytes(const setup *s) {
    return s->keys.n * key_types[s->keys.type].size;
}

static inline size_t most_threads(const setup *s) {
    return s->threads.values[s->threads.count - 1];
}

#endif
