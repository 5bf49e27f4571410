#include "par/machine/process.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "par/machine/text_file.h"

#ifdef _WIN32

bool vqsort_was_forked(void) {
    return false;
}

bool vqsort_has_address_space(size_t count, size_t bytes) {
    (void)count, (void)bytes;
    return true;
}

#else

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>

static _Atomic bool forked;

static void note_fork(void) {
    atomic_store(&forked, true);
}

/* At load time, since the application may run a parallel region and fork before its first sort. */
AT_LOAD_TIME static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, note_fork);
}

/* Linux keeps PF_FORKNOEXEC in the ninth field of stat; the second ends with the last ')'. */
static void ask_about_earlier_fork(void) {
    enum { FORKED_WITHOUT_EXEC = 0x40 };
    char text[PATH_BYTES];
    vqsort_read_text("/proc/self", "stat", text, sizeof text);
    const char *field = strrchr(text, ')');
    for (int number = 2; field && number < 9; number++)
        field = strchr(field + 1, ' ');
    if (field && (strtoul(field, NULL, 10) & FORKED_WITHOUT_EXEC))
        note_fork();
}

bool vqsort_was_forked(void) {
    static _Atomic bool asked;
    if (!atomic_load(&asked)) {
        ask_about_earlier_fork();
        atomic_store(&asked, true);
    }
    return atomic_load(&forked);
}

static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

bool vqsort_has_address_space(size_t count, size_t bytes) {
#ifdef MAP_NORESERVE
    enum { FLAGS = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE };
#else
    enum { FLAGS = MAP_PRIVATE | MAP_ANONYMOUS };
#endif
    if (!is_limited(RLIMIT_AS) && !is_limited(RLIMIT_DATA))
        return true;
    void *room = bytes <= SIZE_MAX / count
                     ? mmap(NULL, count * bytes, PROT_READ | PROT_WRITE, FLAGS, -1, 0)
                     : MAP_FAILED;
    return room != MAP_FAILED && munmap(room, count * bytes) == 0;
}

#endif
