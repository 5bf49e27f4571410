/* The channel is kept in two attributes of the caller's communicator. They hold values, not
 * pointers to them, so there is no allocation that could fail on some ranks only.
 *
 * Processes stay connected by a communicator that was freed rather than disconnected. An
 * attribute's callback cannot tell which of the two the caller does, and to disconnect there would
 * make MPI_Comm_free wait for other ranks. So a duplicate that may span jobs lasts for one sort,
 * and its attribute holds MPI_COMM_NULL. */
#include "mpi/communicator.h"

#include <stdatomic.h>

#include "mpi/collectives.h"
#include "mpi/node.h"

#ifndef _WIN32
#include <dlfcn.h>
#endif

typedef union {
    void *pointer;
    MPI_Comm duplicate;
    size_t cpu_share;
} attribute;

_Static_assert(sizeof(attribute) == sizeof(void *), "an attribute holds a communicator");

typedef struct {
    int duplicate, share;
} attribute_keys;

/* The keys exist only while they are in use, as they do not outlive the last of MPI's sessions. */
static struct {
    _Atomic bool locked; /* never during a call to MPI, which may call back under its own lock */
    size_t users;
    attribute_keys keys;
} registry;

static void lock_registry(void) {
    while (atomic_exchange(&registry.locked, true))
        continue;
}

static void free_keys(attribute_keys keys) {
    MPI_Comm_free_keyval(&keys.duplicate);
    MPI_Comm_free_keyval(&keys.share);
}

static void release_keys(void) {
    lock_registry();
    const attribute_keys keys = registry.keys;
    const bool last = --registry.users == 0;
    atomic_store(&registry.locked, false);
    if (last)
        free_keys(keys);
}

static int free_duplicate(MPI_Comm comm, int key, void *value, void *context) {
    (void)comm, (void)key, (void)context;
    int finalized;
    MPI_Finalized(&finalized);
    if (finalized)
        return MPI_SUCCESS;
    release_keys();
    MPI_Comm duplicate = (attribute){value}.duplicate;
    return duplicate == MPI_COMM_NULL ? MPI_SUCCESS : MPI_Comm_free(&duplicate);
}

/* MPI may call free_duplicate after a dlclose of this library, or of a plug-in that contains it. */
static void stay_loaded(void) {
#ifndef _WIN32
    Dl_info own;
    if (dladdr(&registry, &own) && !dlopen(own.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE))
        dlerror(); /* it is the program itself */
#endif
}

/* Takes the keys that exist, or else `fresh` unless that is NULL. Returns how many used them. */
static size_t join_users(attribute_keys *keys, const attribute_keys *fresh) {
    lock_registry();
    const size_t others = registry.users;
    if (others == 0 && fresh)
        registry.keys = *fresh;
    registry.users += others > 0 || fresh;
    *keys = registry.keys;
    atomic_store(&registry.locked, false);
    return others;
}

/* Under MPI_THREAD_MULTIPLE, two threads may race to make them. */
static attribute_keys acquire_keys(void) {
    attribute_keys keys, fresh;
    if (join_users(&keys, NULL) > 0)
        return keys;
    stay_loaded();
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, free_duplicate, &fresh.duplicate, NULL);
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, MPI_COMM_NULL_DELETE_FN, &fresh.share, NULL);
    if (join_users(&keys, &fresh) > 0)
        free_keys(fresh);
    return keys;
}

typedef enum { NOTHING_RUNS, ONLY_SESSIONS, WORLD_RUNS } mpi_state;

/* MPI does not tell whether a session is open, nor after MPI_Finalize whose a communicator is. */
static mpi_state state_of_mpi(void) {
    int initialized, finalized;
    MPI_Initialized(&initialized);
    MPI_Finalized(&finalized);
#if MPI_VERSION >= 4 || defined(MPI_SESSION_NULL) /* Open MPI 5 has them, as MPI 3.1 */
    if (!initialized)
        return ONLY_SESSIONS;
#endif
    return initialized && !finalized ? WORLD_RUNS : NOTHING_RUNS;
}

static bool is_usable(MPI_Comm comm) {
    const bool of_world = comm == MPI_COMM_WORLD || comm == MPI_COMM_SELF;
    int is_inter;
    return state_of_mpi() >= (of_world ? WORLD_RUNS : ONLY_SESSIONS) && comm != MPI_COMM_NULL &&
           MPI_Comm_test_inter(comm, &is_inter) == MPI_SUCCESS && !is_inter;
}

/* MPI_COMM_WORLD, MPI_COMM_SELF or MPI_COMM_NULL. No call of MPI may be needed to tell. */
static bool is_predefined(int handle) {
#if defined(MPI_ABI_VERSION) || defined(MPICH)
    return handle == (intptr_t)MPI_COMM_WORLD || handle == (intptr_t)MPI_COMM_SELF ||
           handle == (intptr_t)MPI_COMM_NULL;
#elif defined(OPEN_MPI)
    return 0 <= handle && handle <= 2; /* as in its mpif-handles.h */
#else
    (void)handle;
    return false;
#endif
}

/* A conversion may abort unless MPI runs. Before MPI_Init, any other handle is of an open session.
 */
MPI_Comm vqsort_mpi_from_fortran(int handle) {
    if (state_of_mpi() < (is_predefined(handle) ? WORLD_RUNS : ONLY_SESSIONS))
        return MPI_COMM_NULL;
#ifdef MPI_ABI_VERSION
    return MPI_Comm_fromint(handle);
#else
    return MPI_Comm_f2c(handle);
#endif
}

static bool world_has_first_rank_of(MPI_Comm comm) {
    if (state_of_mpi() != WORLD_RUNS)
        return false;
    MPI_Group members, world;
    const int first = 0;
    int in_world = MPI_UNDEFINED;
    MPI_Comm_group(comm, &members);
    MPI_Comm_group(MPI_COMM_WORLD, &world);
    MPI_Group_translate_ranks(members, 1, &first, world, &in_world);
    MPI_Group_free(&members);
    MPI_Group_free(&world);
    return in_world != MPI_UNDEFINED;
}

/* Collective. The ranks of one MPI_COMM_WORLD are connected whatever they do. */
static bool is_of_one_world(MPI_Comm duplicate) {
    const rank_group ranks = vqsort_mpi_group_of(duplicate);
    return !largest_of_all(&ranks, !world_has_first_rank_of(duplicate));
}

static bool make_duplicate(MPI_Comm comm, MPI_Comm *duplicate) {
    if (MPI_Comm_dup(comm, duplicate) != MPI_SUCCESS)
        return false;
    /* After a lost message the ranks could neither agree on an error nor put the keys back. */
    MPI_Comm_set_errhandler(*duplicate, MPI_ERRORS_ARE_FATAL);
    return true;
}

/* On success the attributes take over the caller's use of the keys. */
static bool open_first_channel(MPI_Comm comm, attribute_keys keys, channel *out) {
    if (!make_duplicate(comm, &out->comm))
        return false;
    out->cpu_share = vqsort_mpi_cpu_share(out->comm);
    out->is_kept = is_of_one_world(out->comm);
    attribute duplicate = {NULL}, share = {NULL};
    duplicate.duplicate = out->is_kept ? out->comm : MPI_COMM_NULL;
    share.cpu_share = out->cpu_share;
    MPI_Comm_set_attr(comm, keys.share, share.pointer);
    MPI_Comm_set_attr(comm, keys.duplicate, duplicate.pointer);
    return true;
}

vqsort_status vqsort_mpi_open_channel(MPI_Comm comm, channel *out) {
    if (!is_usable(comm))
        return VQSORT_INVALID_ARGUMENT;
    const attribute_keys keys = acquire_keys();
    attribute duplicate = {NULL}, share = {NULL};
    int found;
    MPI_Comm_get_attr(comm, keys.duplicate, &duplicate.pointer, &found);
    if (!found) {
        if (open_first_channel(comm, keys, out))
            return VQSORT_OK;
        release_keys();
        return VQSORT_OUT_OF_MEMORY;
    }
    MPI_Comm_get_attr(comm, keys.share, &share.pointer, &found);
    release_keys();
    *out = (channel){duplicate.duplicate, share.cpu_share, duplicate.duplicate != MPI_COMM_NULL};
    return out->is_kept || make_duplicate(comm, &out->comm) ? VQSORT_OK : VQSORT_OUT_OF_MEMORY;
}

void vqsort_mpi_close_channel(channel link) {
    if (!link.is_kept)
        vqsort_mpi_dissolve(link.comm);
}
