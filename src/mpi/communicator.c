/* The channel is kept in two attributes of the caller's communicator. They hold numbers, not
 * pointers, so there is no allocation that could fail on some ranks only. */
#include "mpi/communicator.h"

#include <stdatomic.h>

#include "mpi/node.h"

static void *as_attribute(intptr_t number) {
    return (void *)number; // NOLINT(performance-no-int-to-ptr): never dereferenced
}

static MPI_Comm duplicate_in(void *attribute) {
    return MPI_Comm_f2c((MPI_Fint)(intptr_t)attribute);
}

static int free_duplicate(MPI_Comm comm, int key, void *attribute, void *context) {
    (void)comm, (void)key, (void)context;
    int finalized;
    MPI_Finalized(&finalized);
    if (finalized)
        return MPI_SUCCESS;
    MPI_Comm duplicate = duplicate_in(attribute);
    return MPI_Comm_free(&duplicate);
}

/* Under MPI_THREAD_MULTIPLE, two threads may race to make the key. */
static int attribute_key(_Atomic int *slot, MPI_Comm_delete_attr_function *on_delete) {
    int key = atomic_load(slot), fresh;
    if (key != MPI_KEYVAL_INVALID)
        return key;
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_delete, &fresh, NULL);
    if (atomic_compare_exchange_strong(slot, &key, fresh))
        return fresh;
    MPI_Comm_free_keyval(&fresh);
    return key;
}

static bool is_usable(MPI_Comm comm) {
    int initialized, finalized, is_inter;
    MPI_Initialized(&initialized);
    MPI_Finalized(&finalized);
    return initialized && !finalized && comm != MPI_COMM_NULL &&
           MPI_Comm_test_inter(comm, &is_inter) == MPI_SUCCESS && !is_inter;
}

vqsort_status vqsort_mpi_open_channel(MPI_Comm comm, channel *out) {
    static _Atomic int duplicate_slot = MPI_KEYVAL_INVALID, share_slot = MPI_KEYVAL_INVALID;
    if (!is_usable(comm))
        return VQSORT_INVALID_ARGUMENT;
    const int duplicate_key = attribute_key(&duplicate_slot, free_duplicate);
    const int share_key = attribute_key(&share_slot, MPI_COMM_NULL_DELETE_FN);
    void *duplicate, *share;
    int found;
    MPI_Comm_get_attr(comm, duplicate_key, &duplicate, &found);
    if (found) {
        MPI_Comm_get_attr(comm, share_key, &share, &found);
        *out = (channel){duplicate_in(duplicate), (size_t)(intptr_t)share};
        return VQSORT_OK;
    }
    if (MPI_Comm_dup(comm, &out->comm) != MPI_SUCCESS)
        return VQSORT_OUT_OF_MEMORY;
    /* After a lost message the ranks could neither agree on an error nor put the keys back. */
    MPI_Comm_set_errhandler(out->comm, MPI_ERRORS_ARE_FATAL);
    out->cpu_share = vqsort_mpi_cpu_share(out->comm);
    MPI_Comm_set_attr(comm, share_key, as_attribute((intptr_t)out->cpu_share));
    MPI_Comm_set_attr(comm, duplicate_key, as_attribute(MPI_Comm_c2f(out->comm)));
    return VQSORT_OK;
}
