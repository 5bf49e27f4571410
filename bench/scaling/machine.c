#include "scaling/machine.h"

#include <glob.h>
#include <omp.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/fail.h"

size_t cpu_count(void) {
    return (size_t)omp_get_num_procs();
}

size_t numa_node_count(void) {
    glob_t nodes;
    if (glob("/sys/devices/system/node/node[0-9]*", 0, NULL, &nodes) != 0)
        return 1;
    const size_t count = nodes.gl_pathc;
    globfree(&nodes);
    return count;
}

/* Reads the file to its end. Returns the number on the line that starts with `label`, or 0. */
static double number_after(FILE *file, const char *label) {
    double number = 0;
    for (char line[256]; fgets(line, sizeof line, file);)
        if (strncmp(line, label, strlen(label)) == 0)
            number = strtod(line + strlen(label), NULL);
    return number;
}

size_t available_memory(void) {
    FILE *file = fopen("/proc/meminfo", "r");
    if (!file)
        return SIZE_MAX;
    const double kibibytes = number_after(file, "MemAvailable:");
    fclose(file);
    return kibibytes > 0 ? (size_t)kibibytes * 1024 : SIZE_MAX;
}

const char *bandwidth_kernel(void) {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx512f") ? "update_avx512"
           : __builtin_cpu_supports("avx")   ? "update_avx"
                                             : "update_sse";
#else
    return "update";
#endif
}

/* A child inherits its parent's mask, which OMP_PROC_BIND narrows to one place. */
static FILE *start_on_all_places(const char *command) {
    cpu_set_t own, all;
    CPU_ZERO(&all);
    for (int place = 0; place < omp_get_num_places(); place++) {
        const int count = omp_get_place_num_procs(place);
        int *cpus = allocate((size_t)count, sizeof *cpus);
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < count; i++)
            CPU_SET(cpus[i], &all);
        free(cpus);
    }
    const bool widened = CPU_COUNT(&all) > 0 && sched_getaffinity(0, sizeof own, &own) == 0 &&
                         sched_setaffinity(0, sizeof all, &all) == 0;
    FILE *output = popen(command, "r"); // NOLINT(cert-env33-c): no text of the user's
    if (widened)
        sched_setaffinity(0, sizeof own, &own);
    return output;
}

double measure_bandwidth(size_t bytes, size_t threads) {
    /* About a tenth of a second for each thread, and never so few passes that the first matters. */
    enum { KB_A_THREAD = 1000000, MIN_PASSES = 10, MIN_KB_A_THREAD = 16 };
    threads = threads < cpu_count() ? threads : cpu_count();
    const size_t kb = bytes / 1000 + threads * MIN_KB_A_THREAD;
    char command[160];
    /* The stride spreads the threads over the sockets and cores, as the sort's are. */
    snprintf(command, sizeof command, "likwid-bench -t %s -i %zu -W N:%zukB:%zu:1:%zu 2>&1",
             bandwidth_kernel(), MIN_PASSES + threads * KB_A_THREAD / kb, kb, threads,
             cpu_count() / threads);
    FILE *output = start_on_all_places(command);
    if (!output)
        return 0;
    const double megabytes = number_after(output, "MByte/s:");
    return pclose(output) == 0 ? megabytes / 1000 : 0;
}
