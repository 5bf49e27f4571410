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
} plan;

plan plan_create(void);

/* Adds the point once, on one thread if its algorithm has no more. False if the algorithm was not
 * built or cannot do it. */
bool plan_add(plan *p, point at);

/* NULL if the point was not measured. */
const trial *plan_find(const plan *p, point at);

/* Takes `reps` samples of each trial, in turns. `isa` may be NULL. Nothing may have called the
 * library or OpenMP before. */
void plan_measure(plan *p, size_t reps, const char *isa);

double megabytes_per_second(const trial *t);

#endif
