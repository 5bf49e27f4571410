#include "par/machine/environment.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "seq/numbers.h"
#include "vqsort.h"

/* From OpenMP 5.2 on, a name with _ALL is for all devices, and so for the host unless it has its
 * own. */
static const char *for_host(const char *name, const char *for_all) {
    const char *text = getenv(name);
    return text ? text : getenv(for_all);
}

static size_t count_in(const char *text) {
    const long count = text ? strtol(text, NULL, 10) : 0;
    return count > 0 && count < VQSORT_MAX_THREADS ? (size_t)count : VQSORT_MAX_THREADS;
}

size_t vqsort_threads_in_environment(void) {
    return count_in(for_host("OMP_NUM_THREADS", "OMP_NUM_THREADS_ALL"));
}

size_t vqsort_limit_in_environment(void) {
    return count_in(for_host("OMP_THREAD_LIMIT", "OMP_THREAD_LIMIT_ALL"));
}

/* A number, and perhaps a unit. One that no address space holds is cut, so that sums of it fit. */
static size_t bytes_in(const char *text, char usual_unit) {
    static const char units[] = "BKMGT";
    if (!text)
        return 0;
    char *rest;
    size_t bytes = min_size(strtoul(text, &rest, 10), SIZE_MAX / 2);
    rest += strspn(rest, " \t");
    const char *unit = strchr(units, *rest ? toupper((unsigned char)*rest) : usual_unit);
    for (const char *smaller = units; unit && smaller < unit; smaller++)
        bytes = min_size(bytes, SIZE_MAX / 2 / 1024) * 1024;
    return unit ? bytes : 0;
}

size_t vqsort_stack_in_environment(void) {
    return max_size(
        bytes_in(for_host("OMP_STACKSIZE", "OMP_STACKSIZE_ALL"), 'K'),
        max_size(bytes_in(getenv("GOMP_STACKSIZE"), 'K'), bytes_in(getenv("KMP_STACKSIZE"), 'B')));
}
