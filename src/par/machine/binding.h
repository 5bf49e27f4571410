/* Bindings under which a thread's mask shows only its own place, although its team may use more. */
#ifndef VQSORT_PAR_BINDING_H
#define VQSORT_PAR_BINDING_H

#include "par/machine/mask.h"

/* likwid-pin and likwid-perfctr -C give each new thread the next CPU of a list. Returns how many
 * CPUs that has, or 0 without them. */
size_t vqsort_likwid_cpus(void);

typedef enum { DEFAULT_TEAM, ANY_TEAM } team_kind;

/* Adds the CPUs that such a team gets from likwid's list or from OpenMP's places. False if neither
 * binds the threads. */
bool vqsort_bound_cpus(bit_mask *cpus, team_kind kind);

/* The CPUs that the caller's threads get from likwid or by inheritance, within the quota. */
size_t vqsort_inherited_cpus(void);

#endif
