/* Usage: lifetime LIBRARY CASE NUMBER. A program without OpenMP that loads the library, and makes
 * its first call at a bad moment. It stands between the library and glibc's heap. */
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/wait.h>

#include <vqsort.h>

#include "require.h"

/* ---- Stand-ins ---- */

static _Atomic ptrdiff_t heap_left = PTRDIFF_MAX / 2;
static _Thread_local size_t calls_before_pause;
static _Atomic bool paused, resumed;

/* Not for ever, as a fork may wait for a lock that this thread holds. */
static void pause_if_due(void) {
    if (calls_before_pause == 0 || --calls_before_pause > 0)
        return;
    paused = true;
    for (int i = 0; i < 50 && !resumed; i++)
        usleep(1000);
}

// NOLINTBEGIN(bugprone-reserved-identifier)
void *__libc_memalign(size_t alignment, size_t bytes);
void __libc_free(void *memory);
// NOLINTEND(bugprone-reserved-identifier)

void *memalign(size_t alignment, size_t bytes) {
    pause_if_due();
    void *memory = (ptrdiff_t)bytes <= heap_left ? __libc_memalign(alignment, bytes) : NULL;
    heap_left -= (ptrdiff_t)malloc_usable_size(memory);
    errno = memory ? errno : ENOMEM;
    return memory;
}

void free(void *memory) {
    heap_left += (ptrdiff_t)malloc_usable_size(memory);
    __libc_free(memory);
}

void *aligned_alloc(size_t alignment, size_t bytes) {
    return memalign(alignment, bytes);
}

void *malloc(size_t bytes) {
    return memalign(1, bytes);
}

void *calloc(size_t count, size_t size) {
    void *memory = memalign(1, count * size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void *realloc(void *old, size_t bytes) {
    const size_t had = malloc_usable_size(old);
    void *memory = memalign(1, bytes);
    if (memory && old) {
        memcpy(memory, old, had < bytes ? had : bytes);
        free(old);
    }
    return memory;
}

char *getenv(const char *name) {
    pause_if_due();
    return secure_getenv(name);
}

/* ---- Cases ---- */

enum { N = 1 << 18 };
static const char *library_path;
static void *library;
static __typeof__(&vqsort_sort) sort_keys;
static vqsort_options options = {.threads = 2};

static void load(void) {
    REQUIRE(library = dlopen(library_path, RTLD_NOW));
    *(void **)&sort_keys = dlsym(library, "vqsort_sort");
}

static void sort(void) {
    static uint64_t keys[N];
    for (size_t i = 0; i < N; i++)
        keys[i] = (i * 40503 % N) << 20; /* an odd factor permutes a power of two */
    REQUIRE(sort_keys(keys, N, VQSORT_U64, &options) == VQSORT_OK);
    for (size_t i = 0; i < N; i++)
        REQUIRE(keys[i] == i << 20);
}

/* Returns its status. */
static int in_child(void (*body)(size_t), size_t argument) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(10);
        body(argument);
        _exit(0);
    }
    resumed = true;
    int status = -1;
    REQUIRE(waitpid(child, &status, 0) == child);
    return status;
}

static void unload(size_t rounds) {
    while (rounds-- > 0) {
        load();
        sort();
        REQUIRE(dlclose(library) == 0 && !dlopen(library_path, RTLD_NOW | RTLD_NOLOAD));
        usleep(10000);
    }
}

static void sort_with_heap(size_t bytes) {
    heap_left = (ptrdiff_t)bytes;
    sort();
    heap_left = PTRDIFF_MAX / 2; /* hwloc may bring libstdc++, which allocates at exit */
}

static void sort_in_workspace(size_t bytes) {
    __typeof__(&vqsort_workspace_create) create;
    *(void **)&create = dlsym(library, "vqsort_workspace_create");
    REQUIRE(options.workspace = create(2));
    sort_with_heap(bytes);
}

static void *sort_until_pause(void *calls) {
    calls_before_pause = *(size_t *)calls;
    sort();
    paused = true;
    return NULL;
}

static void fork_during_first_sort(size_t calls) {
    pthread_t thread;
    REQUIRE(pthread_create(&thread, NULL, sort_until_pause, &calls) == 0);
    while (!paused)
        usleep(100);
    REQUIRE(in_child(sort_with_heap, PTRDIFF_MAX / 2) == 0 && pthread_join(thread, NULL) == 0);
}

int main(int argc, char **argv) {
    REQUIRE(argc == 4);
    library_path = argv[1];
    const size_t number = strtoul(argv[3], NULL, 10);
    if (strcmp(argv[2], "unload") == 0) {
        unload(number);
        return 0;
    }
    load();
    if (strcmp(argv[2], "heap") == 0)
        sort_with_heap(number);
    else if (strcmp(argv[2], "workspace") == 0)
        sort_in_workspace(number);
    else if (strcmp(argv[2], "fork") == 0)
        fork_during_first_sort(number);
    else
        fail("a known case");
    return 0;
}
