/* Reading a file of keys. */
#ifndef BENCH_INPUT_H
#define BENCH_INPUT_H

#include <vqsort.h>

typedef struct key_file {
    unsigned char *header; /* of a .npy file, byte for byte; else NULL */
    size_t header_size;
    unsigned char *keys; /* aligned, in the file's byte order */
    size_t n;
    vqsort_type type;
    bool big_endian;
} key_file;

bool has_npy_suffix(const char *path);

/* `type` is NULL if the user gave none. Ends the program with the cause if the file is unfit. */
key_file read_key_file(const char *path, const vqsort_type *type);

/* Converts between the file's byte order and the machine's, either way. */
void swap_if_foreign(const key_file *file);

#endif
