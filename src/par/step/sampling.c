/* Sampling, and the layout of a step that follows from its splitters. */
#include "par/step/phases.h"
#include "seq/random.h"

void vqsort_sample(worker *self, const job *work, task range, size_t n, char *to) {
    const layout *array = &work->array;
    /* The same positions twice over, so that the cache misses overlap. */
    uint64_t preview = self->random;
    for (size_t i = 0; i < n; i++)
        __builtin_prefetch(key_address(array, range.first + random_below(&preview, range.n)));
    for (size_t i = 0; i < n; i++) {
        const size_t index = range.first + random_below(&self->random, range.n);
        work->kernels->load(array, index, 1, to + i * loaded_bytes(array));
    }
    self->tally.work += n;
}

void vqsort_choose_splitters(step *s, worker *self) {
    self->tally.work += s->work->kernels->choose_splitters(
        &s->classifier, &s->work->array, s->buffers, s->sizes.sample, s->sizes.buckets,
        random_next(&self->random));
    s->block = vqsort_block_size(&s->work->array, bucket_count(s));
    s->whole_blocks = s->range.n / s->block;
    const size_t blocks = max_size(s->whole_blocks, 1);
    s->stripe_shift = bit_width(divide_up(blocks, s->sizes.stripes) - 1);
    s->stripes = divide_up(blocks, (size_t)1 << s->stripe_shift);
}
