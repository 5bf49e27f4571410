/* Input generators. A key depends on its index alone, so any part of an input can be made by any
 * thread or process, and no copy needs keeping. No shape holds a NaN. */
#ifndef BENCH_SHAPES_H
#define BENCH_SHAPES_H

#include "common/keys.h"

typedef struct input {
    vqsort_type type;
    size_t shape;
    size_t n;
    uint64_t seed;
} input;

/* Keys from a file. An input of their shape has their type, and is a run of n of them. */
typedef struct recording {
    const void *keys;
    size_t n;
    vqsort_type type;
} recording;

void add_recording(const char *name, recording keys);
/* NULL for a shape that is generated. */
const recording *recording_of(size_t shape);

const char *shape_name(size_t shape);
size_t parse_shape(const char *text);

/* Writes the input's keys [first, first + count), one every `stride` bytes. */
void generate_part(const input *in, size_t first, size_t count, void *keys, size_t stride);

/* Writes the whole input as a plain array. */
void generate(const input *in, void *keys);

#endif
