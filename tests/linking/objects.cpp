// CALL on elements of type VALUE, to see whether that compiles.
#include <string>
#include <vector>

#include <vqsort.hpp>

#ifndef VALUE
#define VALUE double
#define CALL vqsort_pairs(keys, values, 1, nullptr)
#endif

struct record {
    int key;
    VALUE value;
};

extern int *keys;
extern VALUE *values;
extern record *records;

extern std::vector<record> table;

void call() {
    CALL;
}
