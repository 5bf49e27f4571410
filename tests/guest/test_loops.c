/* Shared loops on their own, and teams whose threads are late or stalled. */
#include <sched.h>
#include <stdlib.h>
#include <time.h>

#include "par/call/launch.h"
#include "par/machine/cpus.h"
#include "run_suite.h"
#include "situation.h"

static void on_team(int threads, void (*body)(member *, void *), void *argument) {
    const vqsort_options options = small_options(threads);
    vqsort_launch(
        &(call){.options = &options, .effort = SIZE_MAX, .body = body, .argument = argument});
}

static void nap(void) {
    nanosleep(&(struct timespec){.tv_nsec = 300000}, NULL);
}

/* ---- Every item once ---- */

enum { LEAVES = 20000 };

static unsigned char visits[LEAVES];
static _Atomic size_t overfull_loops;

typedef struct {
    interval leaves;
    size_t items;
    _Atomic size_t threads;
} subtree;

static void visit_tree(member *self, interval leaves);

static void visit_items(claim *c, void *context) {
    subtree *tree = context;
    tree->threads++;
    do
        visit_tree(c->self, share_of(tree->leaves, c->turns.item, tree->items));
    while (next_item(c));
}

/* The visits are not atomic: the loops' own ordering has to make them visible. */
static void visit_tree(member *self, interval leaves) {
    const size_t n = leaves.end - leaves.begin;
    uint64_t *state = &self->worker.random;
    if (n == 1) {
        if (random_index(state, 2000) == 0)
            nap();
        visits[leaves.begin]++;
        return;
    }
    subtree tree = {leaves,
                    min_size(n, 1 + random_index(state, (size_t)2 << random_index(state, 13))), 0};
    const size_t max_threads = random_index(state, 4);
    vqsort_share(self, &(loop_plan){.items = tree.items,
                                    .body = visit_items,
                                    .context = &tree,
                                    .max_threads = max_threads,
                                    .nests = 1});
    overfull_loops += max_threads && tree.threads > max_threads;
}

static void visit_all(member *self, void *argument) {
    (void)argument;
    visit_tree(self, (interval){0, LEAVES});
}

START_TEST(nested_loops_do_each_item_once) {
    static const int teams[] = {2, 3, 7, 33};
    for (int round = 1; round <= 10; round++) {
        on_team(teams[_i], visit_all, NULL);
        size_t right = 0;
        for (size_t i = 0; i < LEAVES; i++)
            right += visits[i] == round;
        ck_assert_uint_eq(right, LEAVES);
    }
    memset(visits, 0, sizeof visits);
    ck_assert_uint_eq(overfull_loops, 0);
}
END_TEST

/* ---- A stalled thread ---- */

typedef struct {
    size_t stalled_rank;
    _Atomic size_t done, done_by_stalled;
    _Atomic bool has_stalled;
} stall;

enum { ITEMS = 500 };

/* One thread keeps its first item until all others are done, those of its own shard too. */
static void stall_or_work(claim *c, void *context) {
    stall *s = context;
    const bool stalls = c->self->worker.rank == s->stalled_rank;
    if (stalls)
        s->has_stalled = true;
    do {
        while (stalls ? s->done < ITEMS - 1 : !s->has_stalled && s->done > ITEMS / 2)
            nap();
        s->done++;
        s->done_by_stalled += stalls;
    } while (next_item(c));
}

static void share_with_stall(member *self, void *s) {
    /* Long enough that the others are asleep, and have to be woken. */
    for (int i = 0; i < 30; i++)
        nap();
    vqsort_share(self, &(loop_plan){.items = ITEMS, .body = stall_or_work, .context = s});
}

START_TEST(a_stalled_thread_holds_up_one_item) {
    stall s = {.stalled_rank = (size_t)_i};
    on_team(4, share_with_stall, &s);
    ck_assert_uint_eq(s.done, ITEMS);
    ck_assert_uint_eq(s.done_by_stalled, 1);
}
END_TEST

/* ---- Late threads ---- */

static bool helpers_are_late;
static _Atomic size_t late_helpers;

// NOLINTBEGIN(bugprone-reserved-identifier): the names that ld --wrap prescribes
void __real_vqsort_serve(team_thread *self);

void __wrap_vqsort_serve(team_thread *self) {
    while (helpers_are_late && !atomic_load(&self->team->dismissed))
        nap();
    late_helpers += helpers_are_late;
    __real_vqsort_serve(self);
}
// NOLINTEND(bugprone-reserved-identifier)

START_TEST(no_call_needs_its_helpers) {
    static const shape shapes[] = {SHAPE_UNIFORM, SHAPE_NEARLY_SORTED, SHAPE_DOMINANT};
    use_small_tuning();
    helpers_are_late = true;
    const outcome result = run_small(shapes[_i], 6);
    helpers_are_late = false;
    expect_threads(result, 6, 6);
    ck_assert_uint_gt(late_helpers, 0);
}
END_TEST

START_TEST(a_thread_that_makes_way_keeps_its_mask) {
    cpu_set_t before, after;
    ck_assert_int_eq(sched_getaffinity(0, sizeof before, &before), 0);
    /* The kernel may move it back at once, but hardly every time. */
    int moves = 0;
    for (int i = 0; i < 20; i++) {
        const int cpu = vqsort_current_cpu();
        vqsort_make_way(cpu, 2);
        moves += vqsort_current_cpu() != cpu;
    }
    ck_assert_int_ge(moves, CPU_COUNT(&before) > 1 ? 10 : 0);
    ck_assert(sched_getaffinity(0, sizeof after, &after) == 0 && CPU_EQUAL(&before, &after));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, nested_loops_do_each_item_once, 0, 4);
    tcase_add_loop_test(tests, a_stalled_thread_holds_up_one_item, 0, 4);
    tcase_add_loop_test(tests, no_call_needs_its_helpers, 0, 3);
    tcase_add_test(tests, a_thread_that_makes_way_keeps_its_mask);
}
