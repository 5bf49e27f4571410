/* CALL on pointers to KEY, to see whether that compiles. */
#include <vqsort.h>

#ifndef KEY
#define KEY int
#define CALL vqsort(keys, 1)
#endif

typedef KEY key;

#ifndef NO_RECORDS /* void cannot be a member */
struct record {
    key member;
};
extern struct record *records;
#endif

extern key *keys;
extern size_t *indices;

vqsort_status call(void) {
    return CALL;
}
