/* CPU quotas and caches, on mock trees. The linker sends the library's own look-up there too. */
#include <ftw.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "par/machine/cache.h"
#include "par/machine/quota.h"
#include "run_suite.h"
#include "seq/tuning.h"
#include "situation.h"

// NOLINTNEXTLINE(bugprone-reserved-identifier)
size_t __wrap_vqsort_cpu_quota(void) {
    return vqsort_read_cpu_quota(".", "tree");
}

typedef struct {
    size_t cpus;
    const char *membership;
    const char *files[4][2]; /* path and text */
} mock;

#define V1_QUOTA "cpu.cfs_quota_us"
#define V1_PERIOD "cpu.cfs_period_us"

static const mock mocks[] = {
    {1, "0::/job\n", {{"tree/job/cpu.max", "50000 100000\n"}}},
    {3, "0::/job\n", {{"tree/job/cpu.max", "200001 100000\n"}}},
    {2, "0::/\n", {{"tree/cpu.max", "200000 100000\n"}}},
    {SIZE_MAX, "0::/job\n", {{"tree/job/cpu.max", "max 100000\n"}}},
    /* The tightest ancestor counts, and no sibling. */
    {4,
     "0::/a/b/c\n",
     {{"tree/a/b/c/cpu.max", "800000 100000\n"},
      {"tree/a/b/cpu.max", "max 100000\n"},
      {"tree/a/cpu.max", "400000 100000\n"},
      {"tree/a/d/cpu.max", "100000 100000\n"}}},
    /* A container sees the host's name for its group, and that group as the top. */
    {1,
     "5:memory:/x\n4:cpu,cpuacct:/docker/1f\n0::/\n",
     {{"tree/cpu/" V1_QUOTA, "100000\n"}, {"tree/cpu/" V1_PERIOD, "100000\n"}}},
    {6,
     "2:cpuacct,cpu:/a:b",
     {{"tree/cpu/a:b/" V1_QUOTA, "300000\n"}, {"tree/cpu/a:b/" V1_PERIOD, "50000\n"}}},
    {SIZE_MAX, "1:cpu:/\n", {{"tree/cpu/" V1_QUOTA, "-1\n"}, {"tree/cpu/" V1_PERIOD, "100000\n"}}},
    {SIZE_MAX,
     "3:cpuset:/a\n2:cpuacct:/a\n1:cpu:/\n",
     {{"tree/cpu/a/" V1_QUOTA, "100000\n"}, {"tree/cpu/a/" V1_PERIOD, "100000\n"}}},
    /* What makes no sense is no quota. */
    {SIZE_MAX, "0::/\n", {{"tree/cpu.max", "100000 0\n"}}},
    {SIZE_MAX, "\n:\nnonsense\n", {{"tree/cpu.max", "100000 100000\n"}}},
    {SIZE_MAX, NULL, {{NULL, NULL}}},
};

static void write_file(const char *path, const char *text) {
    for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
        char folder[64];
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0700);
    }
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

START_TEST(the_default_follows_the_quota) {
    const mock *m = &mocks[_i];
    use_small_tuning();
    const int unlimited = omp_get_num_procs() < 4 ? omp_get_num_procs() : 4;
    omp_set_num_threads(unlimited);
    ck_assert_int_eq(setenv("OMP_NUM_THREADS", "4", 1), 0); /* for plain threads */
    char folder[] = "quota.XXXXXX";
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    if (m->membership)
        write_file("cgroup", m->membership);
    for (size_t i = 0; i < 4 && m->files[i][0]; i++)
        write_file(m->files[i][0], m->files[i][1]);
    const size_t cpus = __wrap_vqsort_cpu_quota();
    const outcome by_default = run_small(SHAPE_UNIFORM, 0), asked = run_small(SHAPE_EQUAL, 2);
    ck_assert(chdir("..") == 0 && nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);

    ck_assert_uint_eq(cpus, m->cpus);
    const int expected = cpus < (size_t)unlimited ? (int)cpus : unlimited;
    expect_threads(by_default, 1, expected);
    ck_assert_int_eq(by_default.most_threads, expected);
    expect_threads(asked, 2, 2);
}
END_TEST

START_TEST(a_core_gets_its_share_of_the_cache) {
    char folder[] = "cache.XXXXXX";
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    write_file("cache/index0/level", "1\n");
    write_file("cache/index0/size", "48K\n");
    const size_t unknown = vqsort_read_cache_bytes(".");
    write_file("cache/index2/level", "2\n");
    write_file("cache/index2/size", "4096K\n");
    write_file("cache/index2/shared_cpu_list", "0-2,3,64-67\n");
    write_file("topology/thread_siblings_list", "0,64\n");
    const size_t shared = vqsort_read_cache_bytes(".");
    write_file("cache/index2/shared_cpu_list", "0,64\n");
    const size_t own = vqsort_read_cache_bytes(".");
    ck_assert(chdir("..") == 0 && nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
    ck_assert(unknown == DEFAULT_CACHE_BYTES && shared == 1 << 20 && own == 4 << 20);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_core_gets_its_share_of_the_cache);
    tcase_add_loop_test(tests, the_default_follows_the_quota, 0, sizeof mocks / sizeof *mocks);
}
