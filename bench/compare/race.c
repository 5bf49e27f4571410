/* The suites that race the fastest peer over many cells, and print the worst ratios first. */
#include <stdlib.h>

#include "cli/fail.h"
#include "common/shapes.h"
#include "compare/report.h"
#include "compare/suites.h"

/* Short samples, as there are thousands of cells. */
enum { SWEEP_SAMPLE_KEYS = 250000 };

static void add_cells(plan *p, const request *r, grid cells) {
    fill_grid(&cells, "vqsort_parallel order=ascending");
    for (size_t i = 0; i < grid_size(&cells); i++) {
        const point at = grid_point(&cells, i);
        if (at.on[SIZE] <= r->max_size && !is_peer(at.on[ALGO]) && plan_add(p, at))
            plan_add_rivals(p, at);
    }
}

void prepare_sweep(plan *p, const request *r) {
    grid cells = r->filter;
    fill_grid(&cells, "call=sort,records,by_key,argsort,argselect,select,first_100 shape=all "
                      "type=i16,u32,f32,u64,f64,u128 size=2,8,30,100,1k,10k,100k,1M,10M,100M "
                      "threads=1,2");
    p->sample_keys = SWEEP_SAMPLE_KEYS;
    add_cells(p, r, cells);
}

void prepare_real(plan *p, const request *r) {
    for (size_t shape = 0; shape_name(shape); shape++) {
        const recording *keys = recording_of(shape);
        grid cells = r->filter;
        bool chosen = cells.on[SHAPE].count == 0;
        for (size_t i = 0; i < cells.on[SHAPE].count; i++)
            chosen |= cells.on[SHAPE].values[i] == shape;
        if (!keys || !chosen)
            continue;
        narrow_to_recording(&cells, shape);
        fill_grid(&cells, "call=sort,by_key,argsort,select threads=2");
        add_cells(p, r, cells);
    }
}

typedef struct result {
    const trial *ours, *rival;
    double speed;      /* relative to the rival's; 0 without one */
    double to_uniform; /* time relative to uniform keys; 0 if those were not measured */
} result;

static int worst_first(const void *left, const void *right) {
    const result *a = left, *b = right;
    if (!a->rival != !b->rival)
        return a->rival ? -1 : 1;
    const double order = a->rival ? a->speed - b->speed : b->to_uniform - a->to_uniform;
    return (order > 0) - (order < 0);
}

static result result_of(const plan *p, const trial *ours) {
    point uniform = ours->at;
    uniform.on[SHAPE] = parse_shape("uniform");
    const trial *rival = plan_fastest_rival(p, ours->at), *usual = plan_find(p, uniform);
    return (result){ours, rival, rival ? rival->seconds.median / ours->seconds.median : 0,
                    usual ? ours->seconds.median / usual->seconds.median : 0};
}

static void print_result(const result *r) {
    print_point(r->ours->at);
    printf("%8.2f  ", nanoseconds_per_key(r->ours));
    if (r->rival)
        printf("%-16s%8.2f%c%7.2f", algorithm_name(r->rival->at.on[ALGO]),
               nanoseconds_per_key(r->rival), r->rival->wrong ? '!' : ' ', r->speed);
    else
        printf("%-16s%8s %7s", "-", "-", "-");
    if (r->to_uniform > 0)
        printf("%11.2f", r->to_uniform);
    putchar('\n');
}

void print_race(const plan *p, const request *r) {
    (void)r;
    result *results = allocate(p->count, sizeof *results);
    size_t count = 0, raced = 0, lost = 0;
    for (const trial *t = p->trials; t < p->trials + p->count; t++)
        if (t->measured && !is_peer(t->at.on[ALGO]))
            results[count++] = result_of(p, t);
    qsort(results, count, sizeof *results, worst_first);
    print_axis_names();
    printf("%8s  %-16s%8s %7s%11s\n", "ns/key", "fastest peer", "ns/key", "speed", "to uniform");
    for (size_t i = 0; i < count; i++) {
        print_result(&results[i]);
        raced += results[i].rival != NULL;
        lost += results[i].rival && results[i].speed < 1;
    }
    printf("\nA peer is faster in %zu of %zu cells.\n", lost, raced);
    free(results);
}
