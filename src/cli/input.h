/* Reading a file, and parting its keys from what surrounds them. Errors end the program. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include <vqsort.h>

typedef struct file_bytes {
    const char *name;
    unsigned char *bytes; /* from malloc */
    size_t size;
} file_bytes;

/* "-" is standard input. */
file_bytes read_file(const char *path);

/* An unsigned number of up to 8 bytes. */
uint64_t read_number(const unsigned char *bytes, size_t size, bool big_endian);

typedef struct extent {
    size_t offset, size;
} extent;

/* Where in a file the keys lie. One may straddle two extents. */
typedef struct key_places {
    extent *extents; /* rising; from malloc */
    size_t count;
    vqsort_type type;
    bool big_endian;
    bool has_missing; /* the least key stands for a missing one */
} key_places;

size_t key_bytes(const key_places *places);

typedef struct key_array {
    unsigned char *bytes; /* aligned; from malloc */
    size_t n;
    vqsort_type type;
    bool big_endian;
} key_array;

typedef struct key_file {
    key_array keys;
    key_places places;
    unsigned char *frame; /* all other bytes */
    size_t size;          /* of the whole */
} key_file;

/* Takes over the memory of both. */
key_file take_keys(file_bytes file, key_places places);
/* Gives `write` the whole file again, piece by piece. */
void put_together(const key_file *file, void (*write)(const void *bytes, size_t size));
/* All but the keys. */
void free_frame(key_file *file);

/* Converts between the file's byte order and the machine's, either way. */
void swap_if_foreign(const key_array *keys);

#endif
