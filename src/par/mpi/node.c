#include "par/mpi/node.h"

#include "seq/numbers.h"

size_t vqsort_mpi_share_of(const int *own, const int *users, size_t cpus) {
    double share = 1e-9; /* so that three thirds make one */
    for (size_t cpu = 0; cpu < cpus; cpu++)
        share += own[cpu] ? 1.0 / users[cpu] : 0;
    return max_size((size_t)share, 1);
}

#ifdef _OPENMP

#include <omp.h>
#include <sched.h>

#include "par/process.h"

/* As many as a cpu_set_t holds. */
enum { MAX_CPUS = 1024 };

/* A thread that OpenMP has bound sees only its own place in its mask. */
static bool mark_places(int *own) {
    const int places = omp_get_proc_bind() == omp_proc_bind_false ? 0 : omp_get_num_places();
    for (int place = 0; place < places; place++) {
        int cpus[MAX_CPUS];
        const int count = omp_get_place_num_procs(place);
        if (count > MAX_CPUS)
            return false;
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < count; i++)
            own[cpus[i] % MAX_CPUS] = 1;
    }
    return places > 0;
}

static void mark_own_cpus(int *own) {
    if (mark_places(own))
        return;
#ifdef __linux__
    cpu_set_t mask;
    if (sched_getaffinity(0, sizeof mask, &mask) == 0) {
        for (size_t cpu = 0; cpu < MAX_CPUS; cpu++)
            own[cpu] = CPU_ISSET(cpu, &mask) != 0;
        return;
    }
#endif
    const size_t cpus = min_size((size_t)omp_get_num_procs(), MAX_CPUS);
    for (size_t cpu = 0; cpu < cpus; cpu++)
        own[cpu] = 1;
}

size_t vqsort_mpi_cpu_share(MPI_Comm comm) {
    int own[MAX_CPUS] = {0}, users[MAX_CPUS], neighbours;
    mark_own_cpus(own);
    MPI_Comm node;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &neighbours);
    MPI_Allreduce(own, users, MAX_CPUS, MPI_INT, MPI_SUM, node);
    MPI_Comm_free(&node);
    /* The ranks of a node are taken to live on one quota. */
    return clamp_size(vqsort_cpu_quota() / (size_t)neighbours, 1,
                      vqsort_mpi_share_of(own, users, MAX_CPUS));
}

int vqsort_mpi_default_threads(size_t cpu_share) {
    int support;
    MPI_Query_thread(&support);
    if (support == MPI_THREAD_SINGLE)
        return 1;
    for (int level = omp_get_level(); level > 0; level--)
        cpu_share /= (size_t)omp_get_team_size(level);
    return (int)clamp_size(cpu_share, 1, (size_t)omp_get_max_threads());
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
