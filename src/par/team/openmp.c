#include <ctype.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "par/machine/binding.h"
#include "par/machine/process.h"
#include "par/machine/topology.h"
#include "par/team/threads.h"
#include "seq/numbers.h"
#include "vqsort.h"

/* Tried out beyond a team's need: the leader after a fork, and one for a thread whose exit lags. */
enum { SPARE_THREADS = 2 };

static size_t allowed_threads(void) {
    /* A bound thread's mask shows only its own place, although the runtime may use all. */
    size_t cpus = vqsort_likwid_cpus(NULL);
    if (cpus == 0 && omp_get_proc_bind() == omp_proc_bind_false)
        cpus = vqsort_allowed_cpus();
    if (cpus == 0)
        cpus = (size_t)omp_get_num_procs();
    cpus = min_size(cpus, vqsort_cpu_quota());
    /* The enclosing teams' other threads need theirs too. */
    for (int level = omp_get_level(); level > 0; level--)
        cpus /= (size_t)omp_get_team_size(level);
    return clamp_size(cpus, 1, (size_t)omp_get_max_threads());
}

/* libomp gives each thread that it meets the affinity mask of the first. Unless the user has asked
 * for binding, the caller gets its own back. */
static void meet_runtime(void) {
#ifdef __linux__
    static _Thread_local bool met;
    if (met)
        return;
    met = true;
    cpu_set_t mask[8]; /* Linux's limit of 8192 CPUs */
    const bool known = sched_getaffinity(0, sizeof mask, mask) == 0;
    /* The query is the meeting. Its result is used, since compilers drop it otherwise. */
    if (omp_get_max_threads() > 0 && known && omp_get_proc_bind() == omp_proc_bind_false)
        sched_setaffinity(0, sizeof mask, mask);
#endif
}

size_t vqsort_usable_threads(size_t asked, size_t most) {
    meet_runtime();
    if (omp_get_active_level() >= omp_get_max_active_levels())
        return 1;
    most = min_size(min_size(most, VQSORT_MAX_THREADS), (size_t)omp_get_thread_limit());
    return min_size(asked ? asked : allowed_threads(), most);
}

/* OMP_STACKSIZE is a number and a unit, B, K, M or G, which defaults to K. 0 if it is not set. */
static size_t runtime_stack_bytes(void) {
    static const char units[] = "BKMG";
    const char *text = getenv("OMP_STACKSIZE");
    if (!text)
        return 0;
    char *rest;
    const size_t number = strtoul(text, &rest, 10);
    rest += strspn(rest, " \t");
    const char *unit = strchr(units, *rest ? toupper((unsigned char)*rest) : 'K');
    return unit ? number << 10 * (unit - units) : 0;
}

static void *wait_for_gate(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* How many of `count` threads like the runtime's can exist at once. */
static size_t try_threads(size_t count) {
    pthread_t trial[VQSORT_MAX_THREADS + SPARE_THREADS];
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    /* A size that is too small is refused, which leaves the default. */
    pthread_attr_setstacksize(&attributes, runtime_stack_bytes());
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    size_t started = 0;
    pthread_mutex_lock(&gate);
    while (started < count &&
           pthread_create(&trial[started], &attributes, wait_for_gate, &gate) == 0)
        started++;
    pthread_mutex_unlock(&gate);
    for (size_t i = 0; i < started; i++)
        pthread_join(trial[i], NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

/* The runtimes exit if they cannot start a thread, so a team past the `kept` is tried out first. */
static size_t startable_threads(size_t threads, size_t kept) {
    /* Under likwid, trial threads would use up CPUs of its list, and the team's would collide. */
    if (threads <= kept || vqsort_likwid_cpus(NULL) > 0)
        return threads;
    const size_t wanted = threads - 1 + SPARE_THREADS, started = try_threads(wanted);
    /* At a limit, half of what could be started is left to the application. */
    return started < wanted ? max_size(kept, started / 2 + 1) : threads;
}

/* libgomp keeps only the threads of a caller's last outermost region. Ending the others loses the
 * application's threadprivate data, and starting them again takes longer than a small sort. So a
 * region takes in those that seem to be there, but starts none that have no work. */
static size_t pooled_region_size(size_t threads, size_t usable) {
    static _Thread_local size_t last_size = 1;
    const size_t usual = min_size(usable, (size_t)omp_get_max_threads());
    size_t size = max_size(threads, min_size(last_size, usual));
    if (size < usual && vqsort_threads_under_main() >= usual)
        size = usual;
    last_size = startable_threads(size, last_size);
    return last_size;
}

typedef struct {
    size_t size, workers;
    bool spread;
    region_body body;
    void *argument;
} region;

/* The workers lie where the runtime would have bound a region of only them. */
static void work_or_stand_by(region *r, size_t thread, size_t size) {
    const size_t workers = min_size(r->workers, size), span = r->spread ? size : workers;
    const size_t index = divide_up(thread * workers, span);
    if (index < workers && share_start(span, index, workers) == thread)
        r->body(index, workers, r->argument);
}

static void *open_region(void *argument) {
    region *r = argument;
#pragma omp parallel num_threads((int)r->size)
    work_or_stand_by(r, (size_t)omp_get_thread_num(), (size_t)omp_get_num_threads());
    return NULL;
}

bool vqsort_run_region(size_t threads, size_t usable, region_body body, void *argument) {
    const bool forked = vqsort_was_forked(), pooled = !forked && omp_get_level() == 0;
    const size_t size =
        pooled ? pooled_region_size(threads, usable) : startable_threads(threads, 1);
    region r = {.size = size,
                .workers = threads,
                .spread = omp_get_proc_bind() == omp_proc_bind_spread,
                .body = body,
                .argument = argument};
    if (r.size < 2 || r.workers < 2)
        return false;
    if (!forked) {
        open_region(&r);
        return true;
    }
    /* After a fork, libgomp would wait for the parent's threads. A new thread gets a new pool. */
    pthread_t leader;
    if (pthread_create(&leader, NULL, open_region, &r) != 0)
        return false;
    pthread_join(leader, NULL);
    return true;
}
