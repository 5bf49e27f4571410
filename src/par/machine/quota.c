#include "par/machine/quota.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "par/machine/text_file.h"
#include "seq/numbers.h"

enum { LIST_BYTES = 4096 };

/* "max" in version 2 and -1 in version 1 mean no quota. */
static size_t quota_in(const char *folder) {
    char text[64], *rest;
    vqsort_read_text(folder, "cpu.max", text, sizeof text);
    long long quota = strtoll(text, &rest, 10), period = strtoll(rest, NULL, 10);
    if (!text[0]) {
        vqsort_read_text(folder, "cpu.cfs_quota_us", text, sizeof text);
        quota = strtoll(text, NULL, 10);
        vqsort_read_text(folder, "cpu.cfs_period_us", text, sizeof text);
        period = strtoll(text, NULL, 10);
    }
    return quota > 0 && period > 0 ? (size_t)((quota - 1) / period + 1) : SIZE_MAX;
}

/* Every ancestor's quota applies. In a container the group's own folder is mounted as the top. */
static size_t quota_along(const char *mount, const char *controller, const char *group) {
    char folder[PATH_BYTES];
    if (snprintf(folder, sizeof folder, "%s%s%s", mount, controller, group) >= (int)sizeof folder)
        return SIZE_MAX;
    size_t quota = quota_in(folder);
    char *const below_top = folder + strlen(mount) + strlen(controller);
    for (char *slash; (slash = strrchr(below_top, '/'));) {
        *slash = '\0';
        quota = min_size(quota, quota_in(folder));
    }
    return quota;
}

static bool lists_cpu(char *controllers) {
    char *state;
    for (char *name = strtok_r(controllers, ",", &state); name;
         name = strtok_r(NULL, ",", &state)) {
        if (strcmp(name, "cpu") == 0)
            return true;
    }
    return false;
}

size_t vqsort_read_cpu_quota(const char *own_folder, const char *mount) {
    char list[LIST_BYTES], *state;
    vqsort_read_text(own_folder, "cgroup", list, sizeof list);
    size_t quota = SIZE_MAX;
    /* Each line is "id:controllers:group"; version 2 names no controllers. */
    for (char *line = strtok_r(list, "\n", &state); line; line = strtok_r(NULL, "\n", &state)) {
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers)
            quota = min_size(quota, quota_along(mount, "", group));
        else if (lists_cpu(controllers))
            quota = min_size(quota, quota_along(mount, "/cpu", group));
    }
    return quota;
}

size_t vqsort_cpu_quota(void) {
    static _Atomic size_t quota;
    if (!atomic_load(&quota))
        atomic_store(&quota, vqsort_read_cpu_quota("/proc/self", "/sys/fs/cgroup"));
    return atomic_load(&quota);
}
