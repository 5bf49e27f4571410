/* The header of a NumPy .npy file, format versions 1 to 3. */
#ifndef BENCH_NPY_H
#define BENCH_NPY_H

#include <vqsort.h>

typedef struct npy_header {
    vqsort_type type;
    bool big_endian;
    size_t count;       /* of keys; their size in bytes fits a size_t */
    size_t data_offset; /* at most the size given to npy_parse */
    char error[160];    /* the cause, when parsing fails */
} npy_header;

bool npy_has_magic(const unsigned char *bytes, size_t size);

/* Parses the start of a file. A pure function, safe on any bytes. False unless they describe a
 * one-dimensional array of keys. The caller compares `count` with the data that follows. */
bool npy_parse(const unsigned char *bytes, size_t size, npy_header *header);

#endif
