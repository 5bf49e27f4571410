/* Usage: host CASE. A program that makes life hard for the shared library, in the named way.
 * It stands between the library and the system by defining their functions first. */
#include <dlfcn.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <vqsort.h>

#include "require.h"

/* ---- Stand-ins ---- */

typedef void (*any_function)(void);

static any_function original(const char *name) {
    any_function function;
    *(void **)&function = dlsym(RTLD_NEXT, name);
    return function;
}

static _Atomic size_t threads_started, masks_set, masks_left_narrow, topologies;
static bool stubs_thread_number, stubs_team_size, has_old_hwloc;

int pthread_create(pthread_t *thread, const pthread_attr_t *attr, void *(*routine)(void *),
                   void *arg) {
    threads_started++;
    return ((__typeof__(&pthread_create))original(__func__))(thread, attr, routine, arg);
}

/* A mask is narrow if it would keep its thread out of a cpuset that has grown. */
int sched_setaffinity(pid_t pid, size_t size, const cpu_set_t *cpus) {
    static _Thread_local bool narrow;
    masks_set++;
    masks_left_narrow -= narrow;
    narrow = !CPU_ISSET_S(CPU_SETSIZE - 1, size, cpus);
    masks_left_narrow += narrow;
    return (int)syscall(SYS_sched_setaffinity, pid, size, cpus);
}

int omp_get_thread_num(void) {
    return stubs_thread_number ? 0 : ((int (*)(void))original(__func__))();
}

int omp_get_num_threads(void) {
    return stubs_team_size ? 1 : ((int (*)(void))original(__func__))();
}

unsigned hwloc_get_api_version(void) {
    return has_old_hwloc ? 0x10B00 : ((unsigned (*)(void))original(__func__))();
}

int hwloc_topology_init(void *topology) {
    topologies++;
    return ((int (*)(void *))original(__func__))(topology);
}

/* ---- Cases ---- */

static vqsort_placement placement = VQSORT_PLACEMENT_AUTO;
static const char *why_unplaced;

static bool is_unplaced_for(const char *cause) {
    return why_unplaced && strstr(why_unplaced, cause);
}

/* Of keys that are worth so many threads. Returns the size of the team. */
static int sort(size_t worth, int threads) {
    const size_t n = worth << 16;
    uint64_t *keys =
        placement ? malloc(n * sizeof *keys) : vqsort_alloc(n * sizeof *keys, VQSORT_BLOCKED);
    REQUIRE(keys);
    for (size_t i = 0; i < n; i++)
        keys[i] = (i * 40503 % n) << 20; /* an odd factor permutes a power of two */
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = threads;
    options.stats = &stats;
    options.placement = placement;
    REQUIRE(vqsort_sort(keys, n, VQSORT_U64, &options) == VQSORT_OK);
    for (size_t i = 0; i < n; i++)
        REQUIRE(keys[i] == i << 20);
    (placement ? free : vqsort_free)(keys);
    why_unplaced = stats.why_unplaced;
    return stats.threads;
}

static void filter_placing_calls(unsigned action) {
    static const unsigned calls[] = {SYS_sched_setaffinity, SYS_mbind, SYS_set_mempolicy,
                                     SYS_move_pages};
    REQUIRE(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        struct sock_filter steps[] = {
            BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
            BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, calls[i], 0, 1),
            BPF_STMT(BPF_RET | BPF_K, action),
            BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
        };
        REQUIRE(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){4, steps}) == 0);
    }
}

/* As systemd's SystemCallFilter=~@resources does. */
static void deadly_filter(void) {
    filter_placing_calls(SECCOMP_RET_KILL_PROCESS);
    for (int round = 0; round < 10; round++) {
        REQUIRE(sort(2, 2) == 2);
        usleep(20000);
    }
}

/* As Enroot's is. The second node is pretended, so no page can go there. */
static void harmless_filter(void) {
    filter_placing_calls(SECCOMP_RET_ALLOW);
    REQUIRE(sort(2, 2) == 2 && is_unplaced_for("VQSORT_TRUST_SECCOMP") && topologies == 0);
    placement = VQSORT_PLACEMENT_MIGRATE;
    REQUIRE(sort(2, 2) == 2 && !is_unplaced_for("seccomp") && topologies == 1);
}

static void refusing_filter(void) {
    filter_placing_calls(SECCOMP_RET_ERRNO | EPERM);
    placement = VQSORT_PLACEMENT_MIGRATE;
    REQUIRE(sort(2, 2) == 2 && is_unplaced_for("refuses move_pages"));
}

static void one_node(void) {
    const bool has_more = access("/sys/devices/system/node/node1", F_OK) == 0;
    REQUIRE(sort(2, 2) == 2 && (has_more || (is_unplaced_for("one NUMA node") && topologies == 0)));
}

/* A large team leaves its memory, which must not keep the next from being placed. */
static void placement_off(void) {
    placement = VQSORT_PLACEMENT_OFF;
    REQUIRE(sort(16, 16) == 16 && is_unplaced_for("options") && topologies == 0);
    placement = VQSORT_PLACEMENT_AUTO;
    REQUIRE(sort(2, 2) == 2 && !is_unplaced_for("workspace") && topologies == 1);
}

static void growing_cpuset(void) {
    cpu_set_t own, all;
    memset(&all, 0xFF, sizeof all);
    /* Lifts any taskset. */
    REQUIRE(sched_setaffinity(0, sizeof all, &all) == 0 &&
            sched_getaffinity(0, sizeof own, &own) == 0);
    REQUIRE(sort(2, 2) == 2);
    REQUIRE(masks_left_narrow == 0);
}

static void little_address_space(void) {
    const struct rlimit tight = {(rlim_t)600 << 20, (rlim_t)600 << 20};
    REQUIRE(setrlimit(RLIMIT_AS, &tight) == 0);
    for (int round = 0; round < 3; round++)
        sort(64, 64);
}

static void forked(void) {
    const pid_t child = fork();
    if (child == 0) {
        REQUIRE(sort(256, 256) == 256 && threads_started == 255);
        REQUIRE(sort(256, 256) == 256 && threads_started == 255);
        _exit(0);
    }
    int status = -1;
    REQUIRE(waitpid(child, &status, 0) == child && status == 0);
}

static void stubs(void) {
    stubs_thread_number = true;
    REQUIRE(sort(8, 8) == 8);
    stubs_team_size = true;
    sort(8, 8);
}

static void old_hwloc(void) {
    has_old_hwloc = true;
    REQUIRE(sort(2, 2) == 2 && topologies == 0 && is_unplaced_for("version of hwloc"));
}

static void one_thread(void) {
    static uint64_t keys[1 << 20] = {1};
    REQUIRE(vqsort_parallel_u64(keys, sizeof keys / sizeof *keys, 1) == VQSORT_OK);
    REQUIRE(keys[0] == 0 && topologies == 0 && masks_set == 0);
}

static void *sort_while_pinned(void *threads) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
    REQUIRE(sort(2, 0) == 1 && sort(2, 2) == 2);
    return threads;
}

/* Prints the size of the main thread's team. */
static void unpinned(void) {
    printf("%d\n", sort(2, 0));
}

static void pinned_first(void) {
    pthread_t thread;
    REQUIRE(pthread_create(&thread, NULL, sort_while_pinned, NULL) == 0 &&
            pthread_join(thread, NULL) == 0);
    unpinned();
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(void);
    } cases[] = {{"deadly_filter", deadly_filter},
                 {"harmless_filter", harmless_filter},
                 {"refusing_filter", refusing_filter},
                 {"one_node", one_node},
                 {"placement_off", placement_off},
                 {"growing_cpuset", growing_cpuset},
                 {"little_address_space", little_address_space},
                 {"forked", forked},
                 {"stubs", stubs},
                 {"old_hwloc", old_hwloc},
                 {"one_thread", one_thread},
                 {"unpinned", unpinned},
                 {"pinned_first", pinned_first}};
    for (size_t i = 0; argc == 2 && i < sizeof cases / sizeof *cases; i++) {
        if (strcmp(argv[1], cases[i].name) == 0) {
            cases[i].run();
            return 0;
        }
    }
    fail("a known case");
}
