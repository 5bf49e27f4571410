/* Each experiment measures, prints a table, and writes its files. False if a file is missing. */
#ifndef BENCH_EXPERIMENTS_H
#define BENCH_EXPERIMENTS_H

#include "scaling/setup.h"

bool run_threads(const setup *s, const char *name);
bool run_instances(const setup *s, const char *name);
bool run_phases(const setup *s, const char *name);
bool run_base_case(const setup *s, const char *name);
bool run_placement(const setup *s, const char *name);

#endif
