/* Tables for people and CSV for scripts. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include <stdio.h>

#include "compare/measure.h"

/* The leading columns of a table, which name a point. */
void print_axis_names(void);
void print_point(point at);

/* MB/s and spread, in a cell of SPEED_WIDTH characters. `t` may be NULL. */
enum { SPEED_WIDTH = 16 };
void print_speed(const trial *t);

/* Every trial, with its speed relative to the trial that `baseline` moves it to. */
void print_table(const plan *p, const grid *baseline);
void write_csv(FILE *file, const plan *p, const grid *baseline);

void print_legend(const plan *p, size_t reps);

#endif
