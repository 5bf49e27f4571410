#include "arrays.h"

#include <stdlib.h>
#include <string.h>

enum { GUARD_BYTES = 64, GUARD = 0xA5 };

static size_t guarded(size_t bytes) {
    return (bytes / GUARD_BYTES + 2) * GUARD_BYTES;
}

guarded_arrays place_arrays(const size_t *sizes, size_t count, size_t n, size_t to_n, placing place,
                            size_t misalignment) {
    guarded_arrays a = {.count = count, .n = n, .to_n = to_n, .bytes = guarded(misalignment)};
    for (size_t i = 0; i < count; i++)
        a.bytes += guarded(n * sizes[i]) + guarded(to_n * sizes[i]) + guarded(sizes[i]);
    a.memory = memset(allocate(a.bytes), GUARD, a.bytes);
    unsigned char *next = a.memory + GUARD_BYTES + misalignment;
    for (size_t i = 0; i < count; i++) {
        const size_t size = sizes[i], offsets[PLACING_COUNT] = {guarded(n * size), 0, size, 0};
        a.from[i] = (vqsort_array){n ? next + (place == TO_JUST_BEFORE ? size : 0) : NULL, size};
        a.to[i] = (vqsort_array){to_n ? next + offsets[place] : NULL, size};
        next += guarded(n * size) + guarded(to_n * size) + guarded(size);
    }
    return a;
}

void check_guards_and_free(const guarded_arrays *a) {
    for (size_t i = 0; i < a->count; i++) {
        if (a->n)
            memset(a->from[i].data, GUARD, a->n * a->from[i].size);
        if (a->to_n)
            memset(a->to[i].data, GUARD, a->to_n * a->to[i].size);
    }
    EXPECT(a->memory[0] == GUARD && memcmp(a->memory, a->memory + 1, a->bytes - 1) == 0);
    free(a->memory);
}

void write_rows(const vqsort_array *arrays, size_t count, size_t n, const char *rows) {
    for (size_t row = 0; row < n; row++) {
        for (size_t i = 0; i < count; rows += arrays[i++].size)
            memcpy((char *)arrays[i].data + row * arrays[i].size, rows, arrays[i].size);
    }
}

char *read_rows(const vqsort_array *arrays, size_t count, size_t n) {
    size_t width = 0;
    for (size_t i = 0; i < count; i++)
        width += arrays[i].size;
    char *rows = allocate(n * width), *next = rows;
    for (size_t row = 0; row < n; row++) {
        for (size_t i = 0; i < count; next += arrays[i++].size)
            memcpy(next, (char *)arrays[i].data + row * arrays[i].size, arrays[i].size);
    }
    return rows;
}
