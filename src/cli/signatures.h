/* Archives, compressed files and containers, told by their first bytes. */
#ifndef CLI_SIGNATURES_H
#define CLI_SIGNATURES_H

#include <stddef.h>

typedef struct signature {
    const char *name, *advice;
    size_t offset;
    const char *bytes; /* in hexadecimal, where a dot is any digit */
} signature;

/* NULL if there is none. */
const signature *find_signature(const unsigned char *bytes, size_t size);

#endif
