/* Runs one distributed sort and checks it. Every rank generates the whole input. */
#ifndef TESTS_MPI_HARNESS_H
#define TESTS_MPI_HARNESS_H

#include "inputs.h"
#include "spy.h"
#include "vqsort_mpi.h"

enum { MAX_RANKS = 64, MAX_VALUES = 40 };

/* Ends the job, naming the last trial, unless the condition holds. */
#define EXPECT(condition) expect(condition, #condition, __FILE__, __LINE__)
void expect(bool holds, const char *condition, const char *file, int line);

typedef struct {
    MPI_Comm comm;
    size_t rank, size;
} group;

group group_of(MPI_Comm comm);

typedef enum {
    SPREAD_EVEN,
    SPREAD_RANDOM,
    SPREAD_GAPS,  /* about half of the ranks are empty */
    SPREAD_GIANT, /* one rank has nearly all */
    SPREAD_SINGLE,
    SPREAD_COUNT
} dealing;

typedef struct {
    vqsort_type type;
    shape kind;
    dealing layout;
    size_t n;                  /* in all */
    size_t stride, key_offset; /* stride 0: bare keys */
    bool in_order;             /* the input is sorted first */
    bool mirrored;             /* and then reversed */
    size_t misalignment;       /* of each rank's array */
    vqsort_options options;
    /* With `into`, the ranks end with other counts, and further arrays go with the first. */
    bool into;
    dealing final_layout;
    size_t value_count, value_sizes[MAX_VALUES];
    size_t stray_percent; /* of the elements, which then change places at random */
} trial;

typedef struct {
    vqsort_mpi_stats stats;
    spy_report seen;
    size_t own_bytes;
} outcome;

/* Checks the order, the bits, stability, the bytes around the arrays and the traffic. */
outcome run_trial(group ranks, const trial *t, uint64_t *state);

/* Steps in one of the library's collective operations. */
static inline uint64_t steps_for(size_t ranks) {
    return ranks > 1 ? 64 - (uint64_t)__builtin_clzll(ranks - 1) : 0;
}

/* The test groups. `state` is the same on all ranks. */
void test_sorting(group world, uint64_t *state);
void test_costs(group world, uint64_t *state);
void test_errors(group world, uint64_t *state);
void test_lists(group world);
void test_communicators(group world, uint64_t *state);
void test_threads(group world, uint64_t *state);

#endif
