/* The project's speed targets, each a ratio between two measurements of one run. */
#include <string.h>

#include "cli/fail.h"
#include "common/keys.h"
#include "compare/report.h"
#include "compare/suites.h"

typedef enum rule {
    SPEED,      /* at least `ratio` times as fast as the baseline */
    SPEED_AVX2, /* the same, with AVX2 on both sides */
    SPEED_SSE4, /* the same, with SSE4 */
    TIME,       /* at most `ratio` times the baseline's time */
    TIME_SIGNED /* the same, with the baseline on signed keys of the same width */
} rule;

typedef struct target {
    const char *suite;
    const char *points;   /* for parse_full_grid */
    const char *baseline; /* how the other side differs; NULL for the fastest peer */
    rule rule;
    double ratio;
} target;

// clang-format off
static const target targets[] = {
    {"lead", "call=by_key,records type=u32,u64 size=10M threads=1,2", NULL, SPEED, 1.9},
    {"lead", "call=records_24,records_64,records_128 type=u64 shape=uniform,sorted size=1M",
     "std", SPEED, 2},
    {"lead", "call=select,first_100 type=i32,i64 size=20M threads=2", NULL, SPEED, 1.5},
    {"lead", "type=i32,f32 size=1M", NULL, SPEED, 1.6},
    {"lead", "type=i64,f64 size=1M", NULL, SPEED, 1.8},
    {"lead", "type=u128 size=1M", NULL, SPEED, 2.5},
    {"lead", "type=i32,f32 size=1M", NULL, SPEED_AVX2, 1.6},
    {"lead", "type=i64,f64 size=1M", NULL, SPEED_AVX2, 1.8},
    {"lead", "type=u128 size=1M", NULL, SPEED_AVX2, 2.5},
    {"lead", "type=i64 shape=span_32 size=1M", NULL, SPEED, 2.2},
    {"lead", "type=i32,f32 size=100M threads=2", NULL, SPEED, 1.7},
    {"lead", "type=i64,f64 size=100M threads=2", NULL, SPEED, 2},
    {"lead", "type=u32,u64 size=1G threads=2", NULL, SPEED, 1.5},

    {"large", "type=f32,i32 size=100M threads=2", "highway", SPEED, 2.2},
    {"large", "type=f64,i64 size=100M threads=2", "highway", SPEED, 2.6},
    {"large", "type=u128 size=100M threads=2", "highway", SPEED, 3.4},
    {"large", "type=i32,i64 size=100M threads=2", "ips4o", SPEED, 2},

    {"medium", "type=i32,i64 size=1M", "highway", SPEED, 0.9},
    {"medium", "type=i32,u32,f32,i64,u64,f64 size=1M", "highway", SPEED, 1.2},
    {"medium", "type=i32,u32,f32,i64,u64,f64 size=1M", "highway", SPEED_AVX2, 1.2},
    {"medium", "type=u128 size=1M", "highway", SPEED, 1.7},
    {"medium", "type=i16 size=1M", "highway", SPEED, 4},
    {"medium", "type=i32 size=1M", "std", SPEED_SSE4, 3},

    {"small", "type=i32 size=16", "std", SPEED, 8},
    {"small", "type=i32 size=100", "std", SPEED, 21},
    {"small", "type=i32 size=1000", "std", SPEED, 13},
    {"small", "type=i64 size=16", "std", SPEED, 6},
    {"small", "type=i64 size=100", "std", SPEED, 9},
    {"small", "type=i64 size=1000", "std", SPEED, 6.5},

    {"patterns", "type=i64 size=10M threads=2 shape=sorted,reversed", "highway", SPEED, 15},
    {"patterns", "type=i64 size=10M threads=2 shape=almost_sorted,random_tail",
     "highway", SPEED, 5},
    {"patterns", "type=i64 size=10M threads=2 "
     "shape=sixteen_values,mod_sqrt,exponential,organ_pipe,mostly_zeros", "highway", SPEED, 2.2},

    {"calls", "call=records type=u32,u64 size=10M", "highway", SPEED, 1.1},
    {"calls", "call=records type=u32,u64 size=10M threads=2", "highway", SPEED, 2.2},
    {"calls", "call=by_key type=u32,u64 size=10M threads=1,2", "call=records", TIME, 1.25},
    {"calls", "call=argsort type=f32,i64 size=10M", "std", SPEED, 5},
    {"calls", "call=select type=i32,f32,i64 size=10M", "std", SPEED, 5},
    {"calls", "call=segments type=i32 size=10M", "std", SPEED, 6},
    {"calls", "call=compare type=u64 size=10M threads=2", "qsort", SPEED, 2.5},

    {"tables", "call=order type=f32,i64 size=10M threads=1,2", "call=argsort", TIME, 1},
    {"tables", "call=order_3 type=f64 size=10M", "std", SPEED, 8},
    {"tables", "call=top_10,top_1000 type=f32,i64 size=10M", NULL, SPEED, 1.5},
    {"tables", "call=top_10,top_1000 type=f32,i64 shape=reversed size=10M", "shape=uniform", TIME, 2},
    {"tables", "call=rows_top_50 type=f32 size=10M", "std", SPEED, 2},
    {"tables", "call=rows_32 type=f32 size=10M", "std", SPEED, 5},
    {"tables", "call=permute_6 type=f64 size=10M threads=2", "gather", SPEED, 1.2},
    {"tables", "call=percentiles type=f32,f64 size=10M threads=1,2", "call=sort", TIME, 0.7},
    {"tables", "call=csr type=i32 size=10M", "std", SPEED, 5},
    {"tables", "call=csr_short type=i32 size=10M", "std", SPEED, 1},
    {"tables", "call=sort_options type=f32,i64 size=10M", "call=sort", TIME, 1.1},
    {"tables", "call=arg_options type=f32,f64,i64 size=10M", "call=argsort", TIME, 1.1},

    {"sizes", "type=i32 size=1k..1G threads=2", "threads=1", TIME, 1.05},
    {"sizes", "type=i64 size=1k..1G threads=2", "threads=1", TIME, 1.05},
    {"sizes", "type=i32,i64 size=100M threads=2", "threads=1", SPEED, 1.85},

    {"crowded", "type=i64 size=10M,100M threads=64", "threads=2", TIME, 1.5},

    {"mapping", "type=all order=all size=1M", "order=ascending", TIME_SIGNED, 1.05},
    {"mapping", "type=all order=all size=10M threads=2", "order=ascending", TIME_SIGNED, 1.05},

    {"shapes", "type=i32,f32,i64,f64 shape=all size=10M threads=2", "shape=uniform", TIME, 1.3},
};
// clang-format on

typedef struct row {
    const target *target;
    point ours, base;
} row;

typedef void row_visitor(const row *, void *context);

static void for_each_row(const request *r, row_visitor *visit, void *context) {
    for (const target *t = targets; t < targets + COUNT_OF(targets); t++) {
        if (strcmp(r->suite, "targets") != 0 && strcmp(r->suite, t->suite) != 0)
            continue;
        const grid points = parse_full_grid(t->points),
                   baseline = parse_grid(t->baseline ? t->baseline : "");
        for (size_t i = 0; i < grid_size(&points); i++) {
            row w = {.target = t, .ours = grid_point(&points, i)};
            w.ours.held = t->rule == SPEED_AVX2   ? HELD_TO_AVX2
                          : t->rule == SPEED_SSE4 ? HELD_TO_SSE4
                                                  : NOT_HELD;
            w.base = moved_to(w.ours, &baseline);
            vqsort_type same_width;
            if (t->rule == TIME_SIGNED &&
                find_type(KEY_SIGNED, key_types[w.ours.on[TYPE]].size, &same_width))
                w.base.on[TYPE] = same_width;
            if (is_requested(r, w.ours) && (!t->baseline || !same_point(w.ours, w.base)))
                visit(&w, context);
        }
    }
}

static void add_row(const row *w, void *p) {
    if (w->target->baseline)
        plan_add(p, w->base);
    else
        plan_add_rivals(p, w->ours);
    plan_add(p, w->ours);
}

void prepare_targets(plan *p, const request *r) {
    for_each_row(r, add_row, p);
}

typedef struct tally {
    const plan *plan;
    const char *suite; /* of the last row */
    size_t met, missed, unmeasured;
} tally;

static void print_heading(const char *name) {
    printf("\n[%s]\n", name);
    print_axis_names();
    printf("%9s%*s%-16s%9s%*s%-12s target\n", "MB/s", SPEED_WIDTH - 9, "", "against", "MB/s",
           SPEED_WIDTH - 9, "", "ratio");
}

static void print_baseline(const row *w, const trial *base) {
    char text[2 * sizeof(short_text)];
    const char *name = w->target->baseline ? w->target->baseline
                       : base              ? algorithm_name(base->at.on[ALGO])
                                           : "any peer";
    if (w->target->rule == TIME_SIGNED)
        snprintf(text, sizeof text, "%s ascending", type_name(w->base.on[TYPE]));
    else if (w->ours.held)
        snprintf(text, sizeof text, "%s, on %s", name, held_isa(w->ours.held));
    else
        snprintf(text, sizeof text, "%s", name);
    printf("%-16s", text);
}

static void print_row(const row *w, void *context) {
    tally *sum = context;
    const target *t = w->target;
    if (strcmp(sum->suite, t->suite) != 0)
        print_heading(t->suite);
    sum->suite = t->suite;
    const trial *ours = plan_find(sum->plan, w->ours);
    const trial *base =
        t->baseline ? plan_find(sum->plan, w->base) : plan_fastest_rival(sum->plan, w->ours);
    print_point(w->ours);
    print_speed(ours);
    print_baseline(w, base);
    print_speed(base);
    if (!ours || !base) {
        puts("not measured");
        sum->unmeasured++;
        return;
    }
    const bool by_time = t->rule == TIME || t->rule == TIME_SIGNED;
    const double time_ratio = ours->seconds.median / base->seconds.median;
    const double ratio = by_time ? time_ratio : 1 / time_ratio;
    const bool met = by_time ? ratio <= t->ratio : ratio >= t->ratio;
    printf("%-5s %6.2f %s %-4g %s\n", by_time ? "time" : "speed", ratio,
           by_time ? "<=" : ">=", t->ratio, met ? "met" : "MISSED");
    sum->met += met;
    sum->missed += !met;
}

void print_targets(const plan *p, const request *r) {
    tally sum = {.plan = p, .suite = ""};
    for_each_row(r, print_row, &sum);
    printf("\n%zu met, %zu missed, %zu not measured\n", sum.met, sum.missed, sum.unmeasured);
}
