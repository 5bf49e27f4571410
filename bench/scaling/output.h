/* An experiment's two files: NAME.csv, and NAME.svg, which plots/NAME.gp draws from that. */
#ifndef BENCH_OUTPUT_H
#define BENCH_OUTPUT_H

#include <stdio.h>

#include "scaling/setup.h"

/* Makes the folder, and those above it. */
void make_folder(const char *path);

/* Every row starts with the columns of write_setup; `columns` names the rest. */
FILE *open_table(const setup *s, const char *name, const char *columns);
void write_setup(FILE *table, const setup *s);

/* Closes the table and plots it. False, after a message, if there is no plot. */
bool finish_table(FILE *table, const setup *s, const char *name);

#endif
