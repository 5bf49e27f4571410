#include "mpi/local.h"

#include "mpi/loop.h"

static void extract_keys(const rank_state *self, size_t begin, size_t end) {
    const keyed_array *array = &self->array;
    for (size_t i = begin; i < end; i++)
        copy_element(self->buffer + i * array->key_size, element_at(array, i) + array->key_offset,
                     array->key_size);
}

static void gather_records(const rank_state *self, size_t begin, size_t end) {
    const keyed_array *array = &self->array;
    for (size_t i = begin; i < end; i++)
        copy_element(self->buffer + i * array->stride, element_at(array, self->indices[i]),
                     array->stride);
}

/* vqsort_records would allocate here, and might fail after other ranks had moved their records. */
static vqsort_status sort_indirectly(const rank_state *self) {
    const keyed_array *array = &self->array;
    vqsort_mpi_loop(self, array->n, array->stride, extract_keys);
    const vqsort_status status =
        vqsort_argsort(self->buffer, array->n, self->indices, array->type, &self->options);
    if (status == VQSORT_OK) {
        vqsort_mpi_loop(self, array->n, array->stride, gather_records);
        vqsort_mpi_copy_back(self);
    }
    return status;
}

vqsort_status vqsort_mpi_sort_locally(rank_state *self) {
    const keyed_array *array = &self->array;
    if (self->sorted)
        return VQSORT_OK;
    self->sorted = true;
    self->stats.local_sorts++;
    return is_indirect(self) ? sort_indirectly(self)
                             : vqsort_records(array->base, array->n, array->stride,
                                              array->key_offset, array->type, &self->options);
}
