/* The plan: the points to measure, and then their times. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "common/timing.h"
#include "compare/grid.h"

typedef struct trial {
    point at;
    bool measured;
    bool wrong;      /* a peer's output failed the check; the library's would end the program */
    summary seconds; /* of one call */
    short_text isa;
} trial;

typedef struct plan {
    trial *trials;
    size_t count;
    uint32_t *slots;    /* a hash table of trial numbers, from 1 */
    size_t sample_keys; /* a sample covers about this many, to outlast the clock's noise */
} plan;

/* Once in a process. */
plan plan_create(void);

/* Adds the point once, on one thread if its algorithm has no more. False if the algorithm was not
 * built or cannot do it. */
bool plan_add(plan *p, point at);

/* Adds the point with each algorithm that is_rival names. */
void plan_add_rivals(plan *p, point at);
/* The fastest of those, or NULL. Peers with one thread race against any number. */
const trial *plan_fastest_rival(const plan *p, point at);

/* NULL if the point was not measured. */
const trial *plan_find(const plan *p, point at);

/* Takes `reps` samples of each trial, in turns. `isa` may be NULL. Nothing may have called the
 * library or OpenMP before. */
void plan_measure(plan *p, size_t reps, const char *isa);

double megabytes_per_second(const trial *t);
double nanoseconds_per_key(const trial *t);

#endif
