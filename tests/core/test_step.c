/* One partitioning step, with a check after each phase. One thread plays the whole team, in a
 * random order of ranks within each phase. */
#include <stdlib.h>

#include "loaded.h"
#include "seq/step.h"

enum { MAX_TEAM = 7 };

typedef struct {
    trial *t;
    size_t threads;
    worker workers[MAX_TEAM];
    step steps[MAX_TEAM];
    size_t counts[MAX_TEAM][MAX_BUCKETS]; /* by the model, for each stripe */
    uint64_t full_blocks_hash;
} pretend_team;

static step_local locals[MAX_TEAM];
static step_shared shared;
static const classifier *const splitters = &shared.classifier;
/* How often the rarer paths were taken. */
static size_t moved_blocks, overflows;

static void run_phase(pretend_team *team, void (*phase)(const step *)) {
    size_t ranks[MAX_TEAM] = {0};
    for (size_t i = 0; i < team->threads; i++) {
        const size_t other = random_index(&team->t->random, i + 1);
        ranks[i] = ranks[other];
        ranks[other] = i;
    }
    for (size_t i = 0; i < team->threads; i++)
        phase(&team->steps[ranks[i]]);
}

/* The last bucket whose bound is not above the key. */
static size_t model_bucket(const void *loaded, size_t width) {
    size_t low = 0, high = splitters->buckets;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(compare_loaded(splitters->bounds + middle * width, loaded, width) > 0 ? &high : &low) =
            middle;
    }
    return low;
}

static size_t bucket_at(const step *s, const layout *array, size_t index) {
    _Alignas(MAX_KEY_BYTES) char loaded[MAX_KEY_BYTES];
    const size_t width = loaded_bytes(array);
    s->work->kernels->load(array, index, 1, loaded);
    const size_t bucket = model_bucket(loaded, width);
    if (splitters->equal[bucket] && memcmp(loaded, splitters->bounds + bucket * width, width) != 0)
        ck_abort_msg("equality bucket %zu has a second key", bucket);
    return bucket;
}

static bool all_belong_to(const step *s, const layout *array, size_t first, size_t n,
                          size_t bucket) {
    while (n > 0 && bucket_at(s, array, first + n - 1) == bucket)
        n--;
    return n == 0;
}

static void check_splitters(pretend_team *team) {
    const step *s = team->steps;
    const layout *array = &s->work->array;
    run_phase(team, vqsort_draw_sample);
    vqsort_choose_splitters(s);
    require(team->t, splitters->buckets >= 2 && splitters->buckets <= MAX_BUCKETS, "bucket count");
    for (size_t b = 1; b < splitters->buckets; b++) {
        const char *bound = splitters->bounds + b * loaded_bytes(array);
        require(team->t,
                compare_loaded(bound - loaded_bytes(array), bound, loaded_bytes(array)) < 0,
                "the bounds do not rise");
    }
    for (size_t rank = 0; rank < team->threads; rank++) {
        for (size_t i = stripe_start(s, rank); i < stripe_start(s, rank + 1); i++) {
            const size_t index = s->range.first + i, bucket = bucket_at(s, array, index);
            require(team->t, s->work->kernels->bucket_of(splitters, array, index) == bucket,
                    "bucket_of");
            team->counts[rank][bucket]++;
        }
    }
}

static void check_classification(pretend_team *team) {
    const step *s = team->steps;
    const layout *array = &s->work->array;
    run_phase(team, vqsort_classify_stripe);
    for (size_t rank = 0; rank < team->threads; rank++) {
        const stripe *local = &locals[rank].stripe;
        size_t blocks[MAX_BUCKETS] = {0};
        for (size_t at = local->begin; at < local->write; at += s->block) {
            const size_t bucket = bucket_at(s, array, at);
            require(team->t, all_belong_to(s, array, at, s->block, bucket), "a mixed block");
            blocks[bucket]++;
        }
        team->full_blocks_hash += hash_elements(array, local->begin, local->write - local->begin);
        for (size_t b = 0; b < splitters->buckets; b++) {
            const size_t count = team->counts[rank][b];
            require(team->t,
                    local->flushed[b] == count / s->block && local->filled[b] == count % s->block,
                    "classification miscounted");
            require(team->t,
                    blocks[b] ==
                        (splitters->equal[b] && array->form == LAYOUT_PLAIN ? 0 : count / s->block),
                    "the wrong blocks were written");
            /* In a buffer, plain keys are encoded and a value follows its key. */
            layout buffer = *array;
            buffer.base = block_buffer(local, b);
            buffer.stride = array->width;
            buffer.map = array->form == LAYOUT_PLAIN ? NO_MAP : array->map;
            require(team->t, all_belong_to(s, &buffer, 0, local->filled[b], b),
                    "a key in the wrong buffer");
        }
    }
}

static void check_boundaries(pretend_team *team) {
    run_phase(team, vqsort_count_buckets);
    vqsort_place_buckets(team->steps);
    for (size_t b = 0, end = 0; b < splitters->buckets; b++) {
        for (size_t rank = 0; rank < team->threads; rank++)
            end += team->counts[rank][b];
        require(team->t, shared.starts[b + 1] == end, "a bucket's boundary");
    }
}

/* Each region must then start with its full blocks, and together they must be all there are. */
static void check_empty_block_moves(pretend_team *team) {
    const step *s = team->steps;
    const layout *array = &s->work->array;
    const uint64_t before = hash_elements(array, s->range.first, s->range.n);
    run_phase(team, vqsort_move_empty_blocks);
    moved_blocks += before != hash_elements(array, s->range.first, s->range.n);
    uint64_t hash = 0;
    for (size_t b = 0; b < splitters->buckets; b++) {
        const uint64_t indices = atomic_load(&shared.pointers[b].indices);
        const size_t write = (size_t)(indices >> 32), read = (uint32_t)indices;
        require(team->t,
                write == divide_up(shared.starts[b], s->block) && write <= read &&
                    read <= divide_up(shared.starts[b + 1], s->block),
                "a region's indices");
        if (write < read)
            hash += hash_elements(array, block_position(s, write), (read - write) * s->block);
    }
    require(team->t, hash == team->full_blocks_hash, "the full blocks are not at the front");
}

static void check_permutation(pretend_team *team) {
    const step *s = team->steps;
    const layout overflow = layout_in_buffer(&s->work->array, shared.overflow, s->block);
    run_phase(team, vqsort_permute_blocks);
    uint64_t hash = 0;
    for (size_t b = 0; b < splitters->buckets; b++) {
        for (size_t block = bucket_first_block(s, b); block < shared.pointers[b].write_end;
             block++) {
            const bool outside = (block + 1) * s->block > s->range.n;
            const layout *array = outside ? &overflow : &s->work->array;
            const size_t first = outside ? 0 : block_position(s, block);
            require(team->t, all_belong_to(s, array, first, s->block, b), "a misplaced block");
            hash += hash_elements(array, first, s->block);
            overflows += outside;
        }
    }
    require(team->t, hash == team->full_blocks_hash, "the permutation lost a block");
}

static void check_cleanup(pretend_team *team) {
    const step *s = team->steps;
    run_phase(team, vqsort_save_margin);
    run_phase(team, vqsort_fill_margins);
    run_phase(team, vqsort_fill_equality_buckets);
    for (size_t b = 0; b < splitters->buckets; b++)
        require(team->t,
                all_belong_to(s, &s->work->array, s->range.first + shared.starts[b],
                              shared.sizes[b], b),
                "cleanup left a key in the wrong bucket");
}

static void hash_around(const job *work, task range, uint64_t hashes[3]) {
    const size_t end = range.first + range.n;
    hashes[0] = hash_elements(&work->array, 0, range.first);
    hashes[1] = hash_elements(&work->array, range.first, range.n);
    hashes[2] = hash_elements(&work->array, end, work->n - end);
}

static void check_step(trial *t, const job *work, task range, size_t threads) {
    static pretend_team team;
    team = (pretend_team){.t = t, .threads = threads};
    t->options.threads = (int)threads;
    for (size_t rank = 0; rank < threads; rank++) {
        next_random(&t->random);
        team.workers[rank] = trial_worker(t);
        team.steps[rank] = (step){.work = work,
                                  .range = range,
                                  .threads = threads,
                                  .rank = rank,
                                  .self = &team.workers[rank],
                                  .local = &locals[rank],
                                  .shared = &shared,
                                  .sample = locals[0].buffers,
                                  .block = block_elements(&work->array)};
    }
    uint64_t before[3], after[3];
    hash_around(work, range, before);
    check_splitters(&team);
    check_classification(&team);
    check_boundaries(&team);
    check_empty_block_moves(&team);
    check_permutation(&team);
    check_cleanup(&team);
    hash_around(work, range, after);
    require(t, memcmp(before, after, sizeof before) == 0, "the step changed the elements");
}

START_TEST(random_steps) {
    moved_blocks = overflows = 0;
    for (size_t round = 0; round < 40 + scaled(300); round++) {
        const bool shrunk = round % 8;
        trial t = random_trial(round * 64 + (size_t)_i, shrunk ? 3000 : 20000, shrunk);
        t.backend = use_backend(_i);
        t.n += 2;
        const job work = random_job(&t);
        const size_t first = random_size(&t, t.n / 4), n = t.n - first - random_size(&t, t.n / 4);
        check_step(&t, &work, (task){first, n, 0}, 1 + random_index(&t.random, MAX_TEAM));
        release_job(&t, &work);
    }
    ck_assert_msg(moved_blocks > 0, "no empty block was ever in the way");
    ck_assert_msg(overflows > 0, "no block ever passed the end");
}
END_TEST

typedef enum { LINEAR, FINE, LOGARITHMIC, TREE, CLASSIFIER_KINDS } classifier_kind;

static classifier_kind kind_chosen(void) {
    if (!splitters->has_table)
        return TREE;
    if (splitters->logarithmic)
        return LOGARITHMIC;
    return splitters->cells > MAX_CELLS / 4 ? FINE : LINEAR;
}

/* The top 64 bits of a key whose distribution calls for this classifier. */
static uint64_t top_for(classifier_kind kind, uint64_t *state) {
    const uint64_t bits = next_random(state);
    switch (kind) {
    case FINE:
        return random_index(state, 8) ? bits >> 8 : bits;
    case LOGARITHMIC:
        return bits >> (1 + random_index(state, 28));
    case TREE:
        return bits % 5 << 60;
    default:
        return bits;
    }
}

START_TEST(each_classifier_is_reached) {
    trial t = width_trial(_i);
    const size_t size = key_size(t.type);
    vqsort_tuning.block_bytes = 16;
    t.options.base_case = 16;
    t.n = 9001;
    for (classifier_kind kind = LINEAR; kind < CLASSIFIER_KINDS; kind++) {
        /* The fine table has a cell for every 16-bit key. */
        if (kind == LOGARITHMIC && size == 2)
            continue;
        char *keys = place_keys(&t, NULL);
        for (size_t i = 0; i < t.n; i++) {
            const uint64_t top = top_for(kind, &t.random);
            put_bits(keys + i * size, size, top, size < 8 ? top >> (64 - 8 * size) : top);
        }
        const job work = trial_job(&t, keys);
        check_step(&t, &work, (task){0, t.n, 0}, 2);
        ck_assert_int_eq(kind_chosen(), kind);
        release(&t, keys, trial_bytes(&t));
    }
}
END_TEST

START_TEST(a_dominant_key_gets_an_equality_bucket) {
    trial t = width_trial(_i);
    t.kind = SHAPE_DOMINANT;
    t.n = 5000;
    void *keys = trial_keys(&t);
    const job work = trial_job(&t, keys);
    check_step(&t, &work, (task){0, t.n, 0}, 3);
    size_t finished = 0;
    for (size_t b = 0; b < splitters->buckets; b++)
        finished += splitters->equal[b] ? shared.sizes[b] : 0;
    require(&t, finished > t.n / 10 * 9, "the dominant key still needs sorting");
    free(keys);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, random_steps, 0, backend_count());
    tcase_add_loop_test(tests, each_classifier_is_reached, 0, every_width_and_backend());
    tcase_add_loop_test(tests, a_dominant_key_gets_an_equality_bucket, 0,
                        every_width_and_backend());
}
