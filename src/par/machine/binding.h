/* Bindings under which a thread's mask shows only its own place, although its team may use more. */
#ifndef VQSORT_PAR_BINDING_H
#define VQSORT_PAR_BINDING_H

#include "par/machine/machine.h"

/* likwid-pin and likwid-perfctr -C give each new thread the next CPU of a list. Returns how many
 * CPUs that has, or 0 without them, and adds those to `cpus` unless it is NULL. */
size_t vqsort_likwid_cpus(bit_mask *cpus);

/* Adds the CPUs of likwid's list or of OpenMP's places. False if neither binds the threads. */
bool vqsort_bound_cpus(bit_mask *cpus);

#endif
