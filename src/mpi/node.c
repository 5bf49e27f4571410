#include "mpi/node.h"

#include <string.h>

#include "mpi/collectives.h"
#include "seq/numbers.h"

size_t vqsort_mpi_share_of(const uint64_t *own, const uint64_t *users, size_t cpus) {
    double share = 1e-9; /* so that three thirds make one */
    for (size_t cpu = 0; cpu < cpus; cpu++)
        share += own[cpu] ? 1.0 / (double)users[cpu] : 0;
    return max_size((size_t)share, 1);
}

#ifdef VQ_HAS_THREADS

#include "par/machine/binding.h"
#include "par/machine/cpus.h"
#include "par/machine/quota.h"
#include "par/machine/runtime.h"

/* As many as a cpu_set_t holds. CPUs past these share their counters. */
enum { COUNTED_CPUS = 1024 };

static void find_own_cpus(bit_mask *cpus) {
    if (vqsort_bound_cpus(cpus, ANY_TEAM) || vqsort_get_affinity(cpus))
        return;
    for (size_t cpu = 0; cpu < min_size(vqsort_allowed_cpus(), MAX_CPUS); cpu++)
        mask_add(cpus, cpu);
}

size_t vqsort_mpi_cpu_share(MPI_Comm comm) {
    uint64_t own[COUNTED_CPUS] = {0}, users[COUNTED_CPUS], spare[COUNTED_CPUS];
    bit_mask cpus = {{0}};
    find_own_cpus(&cpus);
    for (size_t cpu = 0; (cpu = mask_next(&cpus, cpu)) < MAX_CPUS; cpu++)
        own[cpu % COUNTED_CPUS] = 1;
    MPI_Comm node;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    const rank_group neighbours = vqsort_mpi_group_of(node);
    memcpy(users, own, sizeof users);
    vqsort_mpi_sum(&neighbours, (word_table){users, spare, COUNTED_CPUS, 1});
    vqsort_mpi_dissolve(node);
    /* The ranks of a node are taken to live on one quota. */
    return clamp_size(vqsort_cpu_quota() / neighbours.size, 1,
                      vqsort_mpi_share_of(own, users, COUNTED_CPUS));
}

int vqsort_mpi_default_threads(size_t cpu_share) {
    /* A communicator does not tell which session it is from, nor so what that allows. */
    int has_world, support = MPI_THREAD_FUNNELED;
    MPI_Initialized(&has_world);
    if (has_world)
        MPI_Query_thread(&support);
    if (support == MPI_THREAD_SINGLE)
        return 1;
    return (int)clamp_size(cpu_share / vqsort_enclosing_threads(), 1, vqsort_default_team());
}

#else

size_t vqsort_mpi_cpu_share(MPI_Comm comm) {
    (void)comm;
    return 1;
}

int vqsort_mpi_default_threads(size_t cpu_share) {
    return (int)cpu_share;
}

#endif
