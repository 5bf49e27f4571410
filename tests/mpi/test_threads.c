#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness.h"
#include "knobs.h"
#include "mpi/node.h"
#include "mpi/tuning.h"
#include "par/machine/quota.h"
#include "seq/tuning.h"

/* Nodes that this machine cannot stand in for. */
static void test_share_arithmetic(void) {
    const uint64_t all[] = {1, 1, 1, 1, 1, 1}, half[] = {1, 1, 1, 0, 0, 0};
    EXPECT(vqsort_mpi_share_of(all, (const uint64_t[]){3, 3, 3, 3, 3, 3}, 6) == 2);
    EXPECT(vqsort_mpi_share_of(all, (const uint64_t[]){7, 7, 7, 7, 7, 7}, 6) == 1);
    EXPECT(vqsort_mpi_share_of(half, all, 6) == 3);
    EXPECT(vqsort_mpi_share_of(half, (const uint64_t[]){2, 2, 2, 0, 0, 0}, 6) == 1);
    EXPECT(vqsort_mpi_share_of(all, (const uint64_t[]){2, 2, 2, 1, 1, 1}, 6) == 4);
}

/* On a fresh communicator, as the share is worked out once for each. */
static size_t default_threads(group world, uint64_t *state) {
    const trial t = {VQSORT_I32, .n = 100, .options = VQSORT_OPTIONS_INIT};
    MPI_Comm fresh;
    MPI_Comm_dup(world.comm, &fresh);
    const int threads = run_trial(group_of(fresh), &t, state).stats.threads;
    MPI_Comm_free(&fresh);
    return (size_t)threads;
}

static void test_node_sharing(group world, uint64_t *state) {
    cpu_set_t all, one;
    EXPECT(sched_getaffinity(0, sizeof all, &all) == 0);
    const size_t cpus = (size_t)CPU_COUNT(&all), quota = vqsort_cpu_quota();
    const size_t share = (cpus < quota ? cpus : quota) / world.size;
    EXPECT(default_threads(world, state) == (share ? share : 1));

    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    EXPECT(sched_setaffinity(0, sizeof one, &one) == 0);
    EXPECT(default_threads(world, state) == 1);
    /* As likwid-mpirun leaves a rank: on one CPU of a list of its own. */
    char list[64];
    snprintf(list, sizeof list, "%zu,%zu", 2 * world.rank + 1, 2 * world.rank);
    setenv("LIKWID_PIN", list, 1);
    EXPECT(default_threads(world, state) == (cpus < 2 || quota / world.size < 2 ? 1 : 2));
    unsetenv("LIKWID_PIN");
    EXPECT(sched_setaffinity(0, sizeof all, &all) == 0);
}

/* Every parallel loop, with a different number of threads on each rank. */
static void test_parallel_loops(group world, uint64_t *state) {
    const mpi_tuning usual = vqsort_mpi_tuning;
    vqsort_mpi_tuning.bytes_per_thread = vqsort_mpi_tuning.bytes_per_peer = 2000;
    vqsort_mpi_tuning.keys_per_sample = 2;
    vqsort_mpi_tuning.min_distributed = 0;
    vqsort_tuning.min_stripe_bytes = 1024;
    trial t = {VQSORT_U32, SHAPE_NARROW, .n = 30000, .options = VQSORT_OPTIONS_INIT};
    t.options.threads = 3 - (int)world.rank % 3;
    EXPECT(run_trial(world, &t, state).stats.threads == t.options.threads);
    t.stride = 11;
    t.options.stable = true;
    run_trial(world, &t, state);
    t.into = true;
    t.final_layout = SPREAD_RANDOM;
    t.value_sizes[t.value_count++] = 8;
    run_trial(world, &t, state);
    vqsort_mpi_tuning = usual;
    restore_tuning();
}

/* Loops that are worth fewer threads than the application's team has must not end the others. */
static void test_threadprivate_data(group world, uint64_t *state) {
    enum { THREADS = 4 };
    static _Thread_local bool marked;
    const int usual_threads = omp_get_max_threads();
    trial t = {VQSORT_U32, SHAPE_UNIFORM, .n = 3000 * world.size, .options = VQSORT_OPTIONS_INIT};
    vqsort_tuning.min_stripe_bytes = 2048;
    omp_set_num_threads(t.options.threads = THREADS);
#pragma omp parallel
    marked = true;
    run_trial(world, &t, state);
    int kept = 0;
#pragma omp parallel reduction(+ : kept)
    kept += marked;
    EXPECT(kept == THREADS);
    omp_set_num_threads(usual_threads);
    restore_tuning();
}

void test_threads(group world, uint64_t *state) {
    test_share_arithmetic();
    test_node_sharing(world, state);
    test_parallel_loops(world, state);
    test_threadprivate_data(world, state);
}
