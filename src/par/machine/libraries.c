#include "par/machine/libraries.h"

#ifdef __linux__

#include <dlfcn.h>
#include <link.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "par/machine/cpus.h"
#include "par/machine/diagnostics.h"

/* A program without these is static, or older than glibc 2.34 and never loads a library. */
#pragma weak dladdr
#pragma weak dlclose
#pragma weak dlerror
#pragma weak dlopen
#pragma weak dlsym

/* Any function that every runtime has, and that no program replaces by a stub. */
static const char probe_name[] = "omp_get_place_proc_ids";

typedef struct {
    void *handle; /* NULL if it is the program itself */
    const char *path;
    void *probe;
    bool is_llvm; /* or Intel's */
} runtime;

static runtime open_runtime(const char *path) {
    runtime r = {.handle = dlopen(path, RTLD_LAZY | RTLD_NOLOAD), .path = path};
    if (r.handle) {
        r.probe = dlsym(r.handle, probe_name);
        r.is_llvm = dlsym(r.handle, "kmp_get_blocktime");
    }
    return r;
}

enum { MAX_RUNTIMES = 8 };

typedef struct {
    const char *paths[MAX_RUNTIMES];
    size_t count;
    uintptr_t own_base;
    size_t older; /* of the paths, which were loaded before this library */
} path_list;

/* Only lists them, as dlopen here could deadlock. Wheels add a suffix to these names. */
static int list_runtime(struct dl_phdr_info *library, size_t size, void *context) {
    path_list *list = context;
    const char *name = library->dlpi_name ? strrchr(library->dlpi_name, '/') : NULL;
    (void)size;
    if (library->dlpi_addr == list->own_base)
        list->older = list->count;
    if (name && (strstr(name, "/libgomp") || strstr(name, "/libomp") || strstr(name, "/libiomp")))
        list->paths[list->count++] = library->dlpi_name;
    return list->count == MAX_RUNTIMES;
}

/* libgomp binds the thread that loads it to its first place, which libomp would take for the whole
 * machine. This gives that thread all of libgomp's places. */
static bool undo_binding(runtime gomp) {
    int (*places)(void), (*size_of)(int);
    void (*cpus_of)(int, int *);
    *(void **)&places = dlsym(gomp.handle, "omp_get_num_places");
    *(void **)&size_of = dlsym(gomp.handle, "omp_get_place_num_procs");
    *(void **)&cpus_of = gomp.probe;
    bit_mask cpus = {{0}};
    for (int place = 0; places && size_of && place < places(); place++) {
        int ids[MAX_CPUS];
        if (size_of(place) > MAX_CPUS)
            return false;
        cpus_of(place, ids);
        mask_add_listed(&cpus, ids, size_of(place));
    }
    return mask_count(&cpus) == 0 || vqsort_set_affinity(&cpus);
}

/* By the variables, since asking libomp would start it. */
static bool binding_is_asked_for(void) {
    const char *bind = getenv("OMP_PROC_BIND");
    return bind ? strcasecmp(bind, "false") != 0
                : getenv("OMP_PLACES") || getenv("GOMP_CPU_AFFINITY");
}

static bool serves_whole_program(runtime r) {
    void *program = dlopen(NULL, RTLD_LAZY);
    const bool serves = program && dlsym(program, probe_name) == r.probe;
    if (program)
        dlclose(program);
    return serves;
}

/* Only a runtime that came with this library has just bound the thread. */
static void meet_second(runtime used, runtime other, bool came_with_us) {
    char subject[640];
    snprintf(subject, sizeof subject, "two OpenMP runtimes are loaded, %s and %s", used.path,
             other.path);
    /* libomp has all of libgomp's functions, but not the other way round. */
    const bool other_is_idle = used.is_llvm && !other.is_llvm && serves_whole_program(used);
    if (!binding_is_asked_for())
        vqsort_log(LOG_DETAIL, subject, "vqsort uses the first");
    else if (came_with_us && other_is_idle && undo_binding(other))
        vqsort_log(LOG_DETAIL, subject, "the first is used, and the second's binding was undone");
    else
        vqsort_log(LOG_WARNING, subject,
                   "with threads bound, that can confine the program to one CPU. Link libvqsort.a, "
                   "or build vqsort with the program's compiler. VQSORT_VERBOSE=0 hides this.");
}

void vqsort_check_runtimes(void) {
    Dl_info found, own;
    if (!dladdr || !dlclose || !dlerror || !dlopen || !dlsym ||
        !dladdr(__extension__(void *) omp_get_place_proc_ids, &found) || !dladdr(probe_name, &own))
        return;
    const runtime used = open_runtime(found.dli_fname); /* and never closed */
    path_list loaded = {.own_base = (uintptr_t)own.dli_fbase, .older = MAX_RUNTIMES};
    dl_iterate_phdr(list_runtime, &loaded);
    for (size_t i = 0; used.probe && i < loaded.count; i++) {
        const runtime other = open_runtime(loaded.paths[i]);
        if (other.probe && other.probe != used.probe)
            meet_second(used, other, i >= loaded.older);
        if (other.handle)
            dlclose(other.handle);
    }
    dlerror(); /* the program must not find an error of ours */
}

#elif defined(_WIN32)

#include <omp.h>
#include <stdint.h>
#include <windows.h>

/* The address may be that of our own stub for the import, which holds the runtime all the same. */
void vqsort_check_runtimes(void) {
    HMODULE module;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       (const char *)(uintptr_t)omp_get_max_threads, &module);
}

#else

#include <dlfcn.h>
#include <omp.h>

void vqsort_check_runtimes(void) {
    Dl_info found;
    if (dladdr(__extension__(void *) omp_get_max_threads, &found) &&
        !dlopen(found.dli_fname, RTLD_LAZY | RTLD_NOLOAD))
        dlerror();
}

#endif
