/* The key types, by name. */
#ifndef CLI_TYPES_H
#define CLI_TYPES_H

#include <vqsort.h>

typedef enum key_kind { KEY_SIGNED, KEY_UNSIGNED, KEY_FLOAT } key_kind;

typedef struct key_type {
    const char *name;
    size_t size;
    key_kind kind;
} key_type;

enum { KEY_TYPE_COUNT = 14 };
extern const key_type key_types[KEY_TYPE_COUNT]; /* indexed by vqsort_type */

const char *type_name(size_t type);
vqsort_type parse_type(const char *text);

/* The first type of this kind and size, so F16 rather than BF16. False if there is none. */
bool find_type(key_kind kind, size_t size, vqsort_type *type);

#endif
