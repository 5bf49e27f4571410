#include "compare/grid.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/fail.h"
#include "common/shapes.h"
#include "compare/calls.h"

static const char *order_name(size_t index) {
    return index == 0 ? "ascending" : index == 1 ? "descending" : NULL;
}

static const struct {
    const char *name;
    name_function *values; /* NULL for counts */
} axes[AXES] = {
    [CALL] = {"call", call_name},    [SHAPE] = {"shape", shape_name},
    [SIZE] = {"size", NULL},         [TYPE] = {"type", type_name},
    [ORDER] = {"order", order_name}, [ALGO] = {"algo", algorithm_name},
    [THREADS] = {"threads", NULL},
};

const char *held_isa(hold h) {
    return h == HELD_TO_AVX2 ? "avx2" : "sse4";
}

const char *axis_name(size_t index) {
    return index < AXES ? axes[index].name : NULL;
}

short_text format_value(axis a, size_t value) {
    if (!axes[a].values)
        return format_count(value);
    short_text result;
    snprintf(result.text, sizeof result.text, "%s", axes[a].values(value));
    return result;
}

list parse_axis(axis a, const char *text) {
    if (axes[a].values)
        return parse_names(axes[a].name, text, axes[a].values);
    return parse_counts(axes[a].name, text, 1, a == SIZE ? MAX_KEYS : VQSORT_MAX_THREADS);
}

grid parse_grid(const char *text) {
    grid g = {0};
    char *copy = allocate(strlen(text) + 1, 1), *rest;
    memcpy(copy, text, strlen(text) + 1);
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(word, '=');
        if (equals)
            *equals = '\0';
        const axis a = equals ? (axis)parse_name("column", word, axis_name) : ALGO;
        g.on[a] = parse_axis(a, equals ? equals + 1 : word);
    }
    free(copy);
    return g;
}

void fill_grid(grid *g, const char *text) {
    const grid defaults = parse_grid(text);
    for (axis a = 0; a < AXES; a++)
        if (g->on[a].count == 0)
            g->on[a] = defaults.on[a];
}

grid parse_full_grid(const char *text) {
    grid g = parse_grid(text);
    fill_grid(&g, "vqsort_parallel call=sort shape=uniform order=ascending threads=1");
    return g;
}

size_t grid_size(const grid *g) {
    size_t size = 1;
    for (axis a = 0; a < AXES; a++)
        size *= g->on[a].count;
    return size;
}

point grid_point(const grid *g, size_t index) {
    point p = {0};
    for (size_t a = AXES; a-- > 0; index /= g->on[a].count)
        p.on[a] = g->on[a].values[index % g->on[a].count];
    return p;
}

point moved_to(point p, const grid *g) {
    for (axis a = 0; a < AXES; a++)
        if (g->on[a].count > 0)
            p.on[a] = g->on[a].values[0];
    return p;
}

bool grid_admits(const grid *g, point p) {
    for (axis a = 0; a < AXES; a++) {
        bool found = g->on[a].count == 0;
        for (size_t i = 0; i < g->on[a].count; i++)
            found |= g->on[a].values[i] == p.on[a];
        if (!found)
            return false;
    }
    return true;
}

bool same_point(point a, point b) {
    return a.held == b.held && memcmp(a.on, b.on, sizeof a.on) == 0;
}

void narrow_to_recording(grid *g, size_t shape) {
    const recording *keys = recording_of(shape);
    g->on[SHAPE] = (list){1, {shape}};
    g->on[TYPE] = (list){1, {keys->type}};
    if (g->on[SIZE].count == 0)
        g->on[SIZE] = (list){1, {keys->n}};
}

job job_of(point p) {
    job j = job_of_call(p.on[CALL], (vqsort_type)p.on[TYPE], p.on[SIZE]);
    j.descending = p.on[ORDER] != 0;
    j.threads = (int)p.on[THREADS];
    return j;
}
