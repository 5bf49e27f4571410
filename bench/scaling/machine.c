#include "scaling/machine.h"

#include <glob.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

double number_after(FILE *file, const char *label) {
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
