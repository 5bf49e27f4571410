/* Finding out which machine we run on, once. */
#ifndef VQSORT_PAR_TOPOLOGY_H
#define VQSORT_PAR_TOPOLOGY_H

#include "par/machine/machine.h"

/* Without hwloc, which a machine with one node never needs. */
bool vqsort_has_several_nodes(void);

/* Has hwloc read the topology, unless it has. Returns NULL, or why there is nothing to place. */
const char *vqsort_load_topology(void);

/* After that has returned NULL. */
const numa_machine *vqsort_numa_machine(void);

#endif
