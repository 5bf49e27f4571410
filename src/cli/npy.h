/* The header of a NumPy .npy file, format versions 1 to 3. */
#ifndef CLI_NPY_H
#define CLI_NPY_H

#include <vqsort.h>

typedef struct npy_header {
    vqsort_type type;
    bool big_endian;
    bool has_missing;   /* the least key is NaT */
    size_t count;       /* of keys; their size in bytes fits a size_t */
    size_t data_offset; /* at most the size given to npy_parse */
    char error[160];    /* the cause, when parsing fails */
} npy_header;

bool npy_has_magic(const unsigned char *bytes, size_t size);

/* Parses the start of a file. A pure function, safe on any bytes. False unless they describe one
 * row or column of keys. The caller compares `count` with the data that follows. */
bool npy_parse(const unsigned char *bytes, size_t size, npy_header *header);

#endif
