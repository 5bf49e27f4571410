/* Finding the keys in a file. If it is unfit, these end the program with the cause.
 * `type` is NULL if the user gave none. */
#ifndef CLI_PLACES_H
#define CLI_PLACES_H

#include "cli/input.h"

bool has_npy_suffix(const char *path);
bool is_npy(file_bytes file);

key_places npy_places(file_bytes file, const vqsort_type *type);
key_places raw_places(file_bytes file, const vqsort_type *type);

/* What the user says of a file. */
typedef struct file_claims {
    const vqsort_type *type;
    bool raw, counted, fortran;
    size_t record; /* from 1; 0 if not given */
    bool little_endian, big_endian;
} file_claims;

/* Refuses a file that looks like anything but what is claimed. */
key_places find_keys(file_bytes file, const file_claims *claims);

#endif
