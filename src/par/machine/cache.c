#include "par/machine/cache.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "par/machine/text_file.h"
#include "seq/numbers.h"

static size_t read_number(const char *folder, const char *name) {
    char text[32];
    vqsort_read_text(folder, name, text, sizeof text);
    return strtoul(text, NULL, 10);
}

size_t vqsort_read_cache_bytes(const char *cpu) {
    /* At most the two of level 1, and an instruction cache of level 2, come before it. */
    enum { MOST_CACHES = 4 };
    for (int index = 0; index < MOST_CACHES; index++) {
        char folder[PATH_BYTES];
        snprintf(folder, sizeof folder, "%s/cache/index%d", cpu, index);
        const size_t kib = read_number(folder, "level") == 2 ? read_number(folder, "size") : 0;
        if (kib > 0)
            return kib * 1024 /
                   divide_up(vqsort_count_listed(folder, "shared_cpu_list"),
                             vqsort_count_listed(cpu, "topology/thread_siblings_list"));
    }
    return DEFAULT_CACHE_BYTES;
}

size_t vqsort_cache_bytes(void) {
    static _Atomic size_t bytes;
    if (!atomic_load(&bytes))
        atomic_store(&bytes, vqsort_read_cache_bytes("/sys/devices/system/cpu/cpu0"));
    return atomic_load(&bytes);
}
