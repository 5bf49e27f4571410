// CALL on elements of type VALUE, to see whether that compiles.
#include <string>
#include <vector>

#include <vqsort.hpp>

#ifndef VALUE
#define VALUE double
#define CALL vqsort_pairs(keys, values, 1, nullptr)
#endif

using element = VALUE;

struct record {
    int key;
    element value;
};

extern int *keys;
extern element *values;
extern record *records;

extern std::vector<record> table;

void call() {
    CALL;
}
