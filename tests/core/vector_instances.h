/* The instances of vector_instance.h. CMake writes the list. */
#ifndef TESTS_CORE_VECTOR_INSTANCES_H
#define TESTS_CORE_VECTOR_INSTANCES_H

#include <stddef.h>
#include <stdint.h>

typedef const char *vector_round(size_t round, uint64_t *state);

typedef struct {
    const char *backend;
    int bits;
    vector_round *run;
} vector_instance;

/* Ends with a NULL back end. */
extern const vector_instance vector_instances[];

#endif
