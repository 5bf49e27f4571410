#include "particles.h"

#include <stdlib.h>
#include <string.h>

#include "cli/fail.h"

particles allocate_particles(size_t n, vqsort_type type, size_t values) {
    particles p = {type, n, 1 + values, {{NULL, 0}}};
    for (size_t a = 0; a < p.array_count; a++) {
        const size_t size = a == 0 ? key_types[type].size : sizeof(double);
        p.arrays[a] = (vqsort_array){memset(allocate(n, size), 1, n * size), size};
    }
    return p;
}

void free_particles(const particles *p) {
    for (size_t a = 0; a < p->array_count; a++)
        free(p->arrays[a].data);
}

view keys_of(const particles *p) {
    return view_of(p->arrays[0].data, p->n, p->type);
}

/* It follows from the key, so a check needs no copy. */
static double first_value(view keys, size_t index) {
    uint64_t words[2] = {0, 0};
    memcpy(words, keys.keys + index * keys.stride, keys.stride);
    return (double)((words[0] + words[1] * 3) * 0x9E3779B97F4A7C15U >> 12);
}

uint64_t generate_particles(const particles *p, const input *in, size_t first) {
    const view keys = keys_of(p);
    generate_part(in, first, p->n, p->arrays[0].data, p->arrays[0].size);
    for (size_t i = 0; p->array_count > 1 && i < p->n; i++) {
        const double value = first_value(keys, i);
        for (size_t a = 1; a < p->array_count; a++)
            ((double *)p->arrays[a].data)[i] = value + (double)a;
    }
    return content_hash(keys);
}

bool are_sorted_particles(const particles *p) {
    const view keys = keys_of(p);
    for (size_t i = 0; p->array_count > 1 && i < p->n; i++) {
        const double value = first_value(keys, i);
        for (size_t a = 1; a < p->array_count; a++) {
            if (((const double *)p->arrays[a].data)[i] != value + (double)a)
                return false;
        }
    }
    return is_sorted(keys);
}
