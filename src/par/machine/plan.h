/* The placement plan, a pure function. Each thread starts on the part of a loop that matches its
 * rank, its stripe, so it is enough to choose where each thread runs and which rank it takes. */
#ifndef VQSORT_PAR_PLAN_H
#define VQSORT_PAR_PLAN_H

#include "par/machine/machine.h"

/* For each stripe: enough to tell its main node, for one short system call. */
enum { SAMPLED_PAGES = 16 };

enum { ANY_CORE = -1 };

/* Entry i tells of thread i, and of stripe i. */
typedef struct {
    bit_mask allowed;         /* the thread's CPUs; not empty */
    size_t cpu;               /* where it is running */
    uint8_t pages[MAX_NODES]; /* how many of the stripe's sampled pages lie on each node */
} sighting;

typedef struct {
    bool crowded;      /* other teams are running, so no thread may be moved */
    bool pages_follow; /* the pages will be migrated, so they do not attract threads */
} plan_rules;

typedef struct {
    size_t rank;
    int node;   /* an index into the machine's nodes, or NO_NODE for a thread that may roam */
    int core;   /* or ANY_CORE of the node */
    bool moves; /* its mask must be narrowed to that */
} assignment;

void vqsort_plan(const numa_machine *machine, plan_rules rules, const sighting *seen,
                 size_t threads, assignment *assignments);

/* The CPUs of `allowed` that belong to an assignment. */
void vqsort_cpus_of_assignment(const numa_machine *machine, const bit_mask *allowed,
                               assignment place, bit_mask *cpus);

#endif
