/* Watches the library's MPI calls and allocations from outside. */
#ifndef TESTS_MPI_SPY_H
#define TESTS_MPI_SPY_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t bytes_sent, messages, longest_message; /* of elements */
    uint64_t table_bytes, table_messages;           /* of the collective operations */
    uint64_t duplicates;                            /* of communicators */
    uint64_t allocations, allocated_bytes;          /* by calloc and vqsort_alloc */
    uint64_t failing_allocation;                    /* counted from 1; 0 for none */
} spy_report;

/* Only for the thread that calls MPI. */
extern _Thread_local spy_report spy;

#endif
