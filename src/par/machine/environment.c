#include "par/machine/environment.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "seq/numbers.h"
#include "vqsort.h"

static size_t count_in(const char *name) {
    const char *text = getenv(name);
    const long count = text ? strtol(text, NULL, 10) : 0;
    return count > 0 && count < VQSORT_MAX_THREADS ? (size_t)count : VQSORT_MAX_THREADS;
}

size_t vqsort_threads_in_environment(void) {
    return count_in("OMP_NUM_THREADS");
}

size_t vqsort_limit_in_environment(void) {
    return count_in("OMP_THREAD_LIMIT");
}

/* A number, and perhaps a unit. */
static size_t bytes_in(const char *name, char usual_unit) {
    static const char units[] = "BKMG";
    const char *text = getenv(name);
    if (!text)
        return 0;
    char *rest;
    const size_t number = strtoul(text, &rest, 10);
    rest += strspn(rest, " \t");
    const char *unit = strchr(units, *rest ? toupper((unsigned char)*rest) : usual_unit);
    return unit ? number << 10 * (unit - units) : 0;
}

size_t vqsort_stack_in_environment(void) {
    return max_size(max_size(bytes_in("OMP_STACKSIZE", 'K'), bytes_in("GOMP_STACKSIZE", 'K')),
                    bytes_in("KMP_STACKSIZE", 'B'));
}
