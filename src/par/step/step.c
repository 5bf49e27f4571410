#include "par/step/step.h"

#include "par/call/pass.h"

_Static_assert(sizeof(step) <= ROUTE_STATE_BYTES, "a step lies in its leader's route state");

/* Cache misses that take much longer than waking a thread does. */
enum { MISSES_PER_PIECE = 1024 };

/* A list leaves a third of the arena to the steps below it. Equality buckets can double a number of
 * buckets that is less than MAX_TEAM_BUCKETS, but not take it past that. */
static size_t bucket_room(const member *self) {
    const size_t room = arena_left(self) / 3 * 2 / sizeof(bucket_start);
    return room < MAX_TEAM_BUCKETS ? room / 2 : min_size(room, MAX_BUCKETS);
}

static interval interval_of(task range) {
    return (interval){range.first, range.first + range.n};
}

typedef struct {
    const job *work;
    task range;
    char *to;
} sampling;

static void draw_piece(member *self, interval piece, size_t index, void *context) {
    const sampling *s = context;
    (void)index;
    vqsort_sample(&self->worker, s->work, s->range, piece.end - piece.begin,
                  s->to + piece.begin * loaded_bytes(&s->work->array));
}

// NOLINTNEXTLINE(readability-non-const-parameter): written through the context
void vqsort_team_sample(member *self, const job *work, task range, activity doing, size_t n,
                        char *to) {
    const size_t pieces =
        min_size(divide_up(n, MISSES_PER_PIECE), vqsort_threads_for(&self->worker, work, range));
    vqsort_pass(self, &(pass){doing,
                              interval_of(range),
                              {0, n},
                              pieces,
                              draw_piece,
                              &(sampling){work, range, to},
                              0});
}

/* A pass over the range [0, n) of something that the step has. */
static void share_out(member *self, step *s, vqsort_phase phase, size_t n, size_t pieces,
                      void (*body)(member *, interval, size_t, void *)) {
    vqsort_pass(self, &(pass){in_step(phase),
                              interval_of(s->range),
                              {0, n},
                              pieces,
                              body,
                              s,
                              s->sizes.max_threads == 1});
}

static void choose_splitters(member *self, step *s) {
    vqsort_team_sample(self, s->work, s->range, in_step(VQSORT_PHASE_SAMPLING), s->sizes.sample,
                       s->buffers);
    phase_begin(&self->worker, in_step(VQSORT_PHASE_SAMPLING), s->range.first, s->range.n);
    vqsort_choose_splitters(s, &self->worker);
    phase_end(&self->worker);
}

static void classify_stripes(claim *c, void *s) {
    vqsort_classify(s, &c->self->worker, &c->self->space->local, &c->turns);
}

static void classify(member *self, step *s) {
    vqsort_share(self, &(loop_plan){.items = s->stripes,
                                    .body = classify_stripes,
                                    .context = s,
                                    .max_threads = s->sizes.max_threads,
                                    .reserves = true});
    member *const *participants = vqsort_participants(&self->thread, &s->thread_count);
    for (size_t i = 0; i < s->thread_count; i++)
        s->threads[i] = &participants[i]->space->local.stripes.classification;
}

static void count_buckets(member *self, interval buckets, size_t index, void *s) {
    (void)index;
    vqsort_count_buckets(s, &self->worker, buckets);
}

static void permute_sections(claim *c, void *context) {
    step *s = context;
    worker *self = &c->self->worker;
    phase_begin(self, in_step(VQSORT_PHASE_PERMUTATION), s->range.first, s->range.n);
    vqsort_permute_blocks(s, self, &c->self->space->local, &c->turns);
    phase_end(self);
}

static void permute(member *self, step *s) {
    /* Sixteen buckets' counts share a line. */
    const size_t buckets = bucket_count(s), misses = buckets * s->thread_count / 16;
    share_out(self, s, VQSORT_PHASE_PERMUTATION, buckets, misses * 4 / MISSES_PER_PIECE + 1,
              count_buckets);
    phase_begin(&self->worker, in_step(VQSORT_PHASE_PERMUTATION), s->range.first, s->range.n);
    vqsort_place_buckets(s, &self->worker);
    phase_end(&self->worker);
    vqsort_share(self, &(loop_plan){.items = section_count(s),
                                    .body = permute_sections,
                                    .context = s,
                                    .max_threads = s->sizes.max_threads == 1});
}

static void save_margins(member *self, interval groups, size_t index, void *s) {
    (void)index;
    for (size_t group = groups.begin; group < groups.end; group++)
        vqsort_save_margin(s, &self->worker, group);
}

static void fill_margins(member *self, interval groups, size_t group, void *s) {
    (void)groups;
    vqsort_fill_margins(s, &self->worker, group);
}

static void fill_equality_buckets(member *self, interval positions, size_t index, void *s) {
    (void)index;
    vqsort_fill_equality_buckets(s, &self->worker, positions);
}

static void clean_up(member *self, step *s) {
    enum { GROUPS_PER_PIECE = MISSES_PER_PIECE / (MAX_BLOCK_BYTES / 64) };
    share_out(self, s, VQSORT_PHASE_CLEANUP, s->groups, divide_up(s->groups, GROUPS_PER_PIECE),
              save_margins);
    share_out(self, s, VQSORT_PHASE_CLEANUP, s->groups, s->groups, fill_margins);
    vqsort_release_participants(&self->thread);
    bool any_counted = false;
    for (size_t b = 0; b < bucket_count(s); b++)
        any_counted |= is_counted(s->work, &s->classifier, b) && s->starts[b] < s->starts[b + 1];
    if (any_counted)
        share_out(self, s, VQSORT_PHASE_CLEANUP, s->range.n, s->sizes.stripes,
                  fill_equality_buckets);
}

static void list_buckets(member *self, const step *s, bucket_list *list) {
    const layout *array = &s->work->array;
    *list = (bucket_list){s->range, from_arena(self, bucket_count(s) * sizeof *list->starts), 0};
    list->whole.level++;
    for (size_t b = 0; b < bucket_count(s); b++)
        add_bucket(list, array, s->range.first + s->starts[b],
                   array->form == LAYOUT_OPAQUE ? NULL
                                                : s->classifier.bounds + b * loaded_bytes(array),
                   s->classifier.equal[b]);
}

bool vqsort_step(member *self, const job *work, task range, bucket_list *buckets) {
    if (bucket_room(self) < MIN_BUCKETS)
        return false;
    step *s = (step *)self->space->route_state;
    s->work = work;
    s->range = range;
    s->sizes = vqsort_size_step(&self->worker, work, range, bucket_room(self));
    s->buffers = self->worker.buffers;
    choose_splitters(self, s);
    classify(self, s);
    permute(self, s);
    clean_up(self, s);
    if (range.level >= self->worker.tally.levels)
        self->worker.tally.levels = range.level + 1;
    list_buckets(self, s, buckets);
    return true;
}
