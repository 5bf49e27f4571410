/* Keys from files, which join the shapes. Both functions end the program if a file is unfit. */
#ifndef BENCH_RECORDED_H
#define BENCH_RECORDED_H

#include <vqsort.h>

/* A raw or .npy file, as the shape "input". `type` is NULL if the user gave none. */
void record_input_file(const char *path, const vqsort_type *type);

/* The data sets that bench/compare/real_keys has put in a folder. */
void record_real_keys(const char *folder);

#endif
