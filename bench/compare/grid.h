/* The space of measurements. Flags, baselines and suites all name parts of it in one notation:
 * "type=i32,i64 size=1M threads=2". */
#ifndef BENCH_GRID_H
#define BENCH_GRID_H

#include "common/lists.h"
#include "compare/algorithms.h"

/* In the order of the tables' columns and rows. */
typedef enum axis { CALL, SHAPE, SIZE, TYPE, ORDER, ALGO, THREADS, AXES } axis;

/* The library and Highway can be held to an older instruction set. */
typedef enum hold { NOT_HELD, HELD_TO_AVX2, HELD_TO_SSE4, HOLDS } hold;

/* The vqsort_isa name of a hold other than NOT_HELD. */
const char *held_isa(hold h);

typedef struct point {
    size_t on[AXES];
    hold held;
} point;

/* Every combination of the axes' values. An empty list leaves its axis open. */
typedef struct grid {
    list on[AXES];
} grid;

const char *axis_name(size_t index);
short_text format_value(axis a, size_t value);
list parse_axis(axis a, const char *text);

/* A word without "=" names algorithms. */
grid parse_grid(const char *text);

/* Gives the open axes of g their values from `text`. */
void fill_grid(grid *g, const char *text);

/* As parse_grid, with the open axes at one ascending, uniform vqsort_parallel on one thread. */
grid parse_full_grid(const char *text);

/* For a grid without open axes. */
size_t grid_size(const grid *g);
point grid_point(const grid *g, size_t index);

/* The point moved to the first value of each axis that the grid has. */
point moved_to(point p, const grid *g);
bool grid_admits(const grid *g, point p);

bool same_point(point a, point b);

/* Sets the shape to one from a file, the type to its type, and an open size to its size. */
void narrow_to_recording(grid *g, size_t shape);

/* A job without data. */
job job_of(point p);

#endif
