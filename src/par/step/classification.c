/* Classification of the stripes that a thread takes, and the bucket boundaries that follow from all
 * of them. */
#include "par/step/phases.h"

static size_t stripe_start(const step *s, size_t stripe) {
    return block_position(s, min_size(stripe << s->stripe_shift, s->whole_blocks));
}

static void begin_reading(stripe_reader *local, size_t begin, size_t end) {
    local->classification.begin = begin;
    local->classification.end = end;
    phase_begin(local->self, in_step(VQSORT_PHASE_CLASSIFICATION), begin, end - begin);
}

/* The elements after the last whole block go last, since they free no block to write to. */
static void take_stripe(stripe_reader *local, size_t stripe) {
    step *s = local->step;
    const size_t range_end = s->range.first + s->range.n;
    const size_t end = s->stripes == 1 ? range_end : stripe_start(s, stripe + 1);
    local->owes_tail |= stripe + 1 == s->stripes && end < range_end;
    local->read_stripe = stripe;
    s->full[stripe] = 0;
    begin_reading(local, stripe_start(s, stripe), end);
}

static bool next_stripe(classification *reading) {
    stripe_reader *local = (stripe_reader *)reading;
    step *s = local->step;
    tally *own = &local->self->tally;
    const size_t n = local->classification.end - local->classification.begin;
    count_step_pass(s, local->self, n, READ_ONLY);
    if (s->stripes > 1)
        own->largest_stripe = max_size(own->largest_stripe, n);
    phase_end(local->self);
    if (local->turns && local->turns->next(local->turns)) {
        s->next_stripe[local->read_stripe] = (uint16_t)local->turns->item;
        take_stripe(local, local->turns->item);
        return true;
    }
    local->turns = NULL;
    if (!local->owes_tail)
        return false;
    local->owes_tail = false;
    begin_reading(local, block_position(s, s->whole_blocks), s->range.first + s->range.n);
    return true;
}

static void begin_writing(stripe_reader *local, size_t stripe) {
    local->write_stripe = stripe;
    local->classification.write = stripe_start(local->step, stripe);
    local->classification.write_end = stripe_start(local->step, stripe + 1);
}

static void end_writing(stripe_reader *local) {
    step *s = local->step;
    const size_t written = local->classification.write - stripe_start(s, local->write_stripe);
    s->full[local->write_stripe] = (uint32_t)(written / s->block);
    count_bytes(local->self, written, s->range.n, s->work->array.width);
}

static void next_output(classification *writing) {
    stripe_reader *local = (stripe_reader *)writing;
    end_writing(local);
    begin_writing(local, local->step->next_stripe[local->write_stripe]);
}

void vqsort_classify(step *s, worker *self, step_local *memory, loop_turns *stripes) {
    stripe_reader *reader = &memory->stripes;
    classification *local = &reader->classification;
    local->work = s->work;
    local->buckets = &s->classifier;
    local->buffers = self->buffers;
    local->block = s->block;
    local->pitch = (size_t)1 << bit_width(s->block * s->work->array.width - 1);
    local->next_stripe = next_stripe;
    local->next_output = next_output;
    reader->step = s;
    reader->self = self;
    reader->turns = stripes;
    reader->owes_tail = false;
    memset(local->flushed, 0, bucket_count(s) * sizeof *local->flushed);
    begin_writing(reader, stripes->item);
    take_stripe(reader, stripes->item);
    s->work->kernels->classify(local);
    end_writing(reader);
}

/* Leaves only sizes and counts of blocks, to which vqsort_place_buckets adds the starts. */
void vqsort_count_buckets(step *s, worker *self, interval buckets) {
    for (size_t b = buckets.begin; b < buckets.end; b++) {
        size_t blocks = 0, rest = 0;
        for (size_t t = 0; t < s->thread_count; t++) {
            blocks += s->threads[t]->flushed[b];
            rest += s->threads[t]->filled[b];
        }
        s->starts[b + 1] = blocks * s->block + rest;
        s->blocks_end[b] = is_counted(s->work, &s->classifier, b) ? 0 : (uint32_t)blocks;
    }
    self->tally.work += (buckets.end - buckets.begin) * s->thread_count;
}

static void open_sections(step *s, size_t bucket) {
    const size_t first = bucket_first_block(s, bucket);
    const size_t blocks = bucket_first_block(s, bucket + 1) - first;
    const size_t count = (size_t)s->first_section[bucket + 1] - s->first_section[bucket];
    for (size_t i = 0, begin = first, end; i < count; i++, begin = end) {
        end = first + share_start(blocks, i + 1, count);
        section *part = section_at(s, s->first_section[bucket] + i);
        atomic_init(&part->indices, (uint64_t)begin << 32 | end);
        atomic_init(&part->reading.word, 0);
        part->write_end = (uint32_t)clamp_size(s->blocks_end[bucket], begin, end);
    }
}

void vqsort_place_buckets(step *s, worker *self) {
    enum { SECTIONS_PER_LINE = PADDING_BYTES / sizeof(section) };
    const size_t longest = divide_up(s->whole_blocks + 1, s->sizes.sections);
    s->starts[0] = s->first_section[0] = 0;
    for (size_t b = 0; b < bucket_count(s); b++) {
        s->starts[b + 1] += s->starts[b];
        const size_t first = bucket_first_block(s, b),
                     blocks = bucket_first_block(s, b + 1) - first;
        s->blocks_end[b] += (uint32_t)first;
        s->first_section[b + 1] = (uint16_t)(s->first_section[b] + divide_up(blocks, longest));
    }
    const bool few = section_count(s) * SECTIONS_PER_LINE <= sizeof s->slots / sizeof *s->slots;
    s->section_shift = few ? bit_width(SECTIONS_PER_LINE - 1) : 0;
    for (size_t b = 0; b < bucket_count(s); b++)
        open_sections(s, b);
    s->groups = min_size(min_size(s->sizes.sections, bucket_count(s)), MAX_GROUPS);
    /* A last round for a few of the threads would take as long as a full one. */
    if (s->thread_count > 1 && s->groups > s->thread_count)
        s->groups -= s->groups % s->thread_count;
    self->tally.work += bucket_count(s) + section_count(s);
}
