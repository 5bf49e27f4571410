#include "common/shapes.h"

#include <math.h>
#include <string.h>

#include "common/fail.h"
#include "common/flags.h"

#define TOP_BIT ((uint64_t)1 << 63)

/* What a shape's 64 bits stand for. */
typedef enum meaning {
    POSITION, /* a place in the type's range; floats range over [-1, 1) */
    NUMBER,   /* a natural number; it wraps in a narrow integer */
    REAL      /* a signed fixed-point number in [-8, 8); integers scale it to their range */
} meaning;

typedef struct source {
    uint64_t seed, n;
    uint64_t step; /* n steps span all positions */
    uint64_t root; /* of n */
    unsigned bits; /* of the type's largest NUMBER */
    uint64_t zero; /* the position of the key 0 */
} source;

static double unit_interval(uint64_t random) {
    return (double)(int64_t)((random >> 11) + 1) * 0x1p-53;
}

static uint64_t below(uint64_t random, uint64_t limit) {
    return (uint64_t)(((uint128)random * limit) >> 64);
}

static uint64_t uniform(const source *s, uint64_t i) {
    return random_at(s->seed, i);
}

/* One of `count` random values that all keys of the input share. */
static uint64_t pick(const source *s, uint64_t random, uint64_t count) {
    return random_at(~s->seed, random % count);
}

static uint64_t sorted(const source *s, uint64_t i) {
    return i * s->step + below(uniform(s, i), s->step);
}

static uint64_t reversed(const source *s, uint64_t i) {
    return sorted(s, s->n - 1 - i);
}

static uint64_t almost_sorted(const source *s, uint64_t i) {
    return mix(uniform(s, i)) % 1000 == 0 ? uniform(s, i) : sorted(s, i);
}

static uint64_t random_tail(const source *s, uint64_t i) {
    return i >= s->n - s->n / 100 ? uniform(s, i) : sorted(s, i);
}

static uint64_t sixteen_values(const source *s, uint64_t i) {
    /* The top bits keep the values distinct in narrow types. */
    const uint64_t which = uniform(s, i) % 16;
    return which << 60 | pick(s, which, 16) >> 5;
}

static uint64_t equal(const source *s, uint64_t i) {
    return pick(s, i, 1);
}

static uint64_t mod_sqrt(const source *s, uint64_t i) {
    return i % s->root;
}

/* Each power of two up to n is as likely as any other, as in the IPS4o paper. */
static uint64_t exponential(const source *s, uint64_t i) {
    const unsigned powers = 64 - (unsigned)__builtin_clzll(s->n);
    const uint64_t random = uniform(s, i);
    const uint64_t power = (uint64_t)1 << below(random, powers < s->bits ? powers : s->bits);
    return power + below(mix(random), power);
}

static uint64_t organ_pipe(const source *s, uint64_t i) {
    return (i < s->n / 2 ? i : s->n - 1 - i) * 2 * s->step;
}

static uint64_t mostly_zeros(const source *s, uint64_t i) {
    return mix(uniform(s, i)) % 20 == 0 ? uniform(s, i) : s->zero;
}

/* 2^20 scattered values, of which the r-th comes with a probability near 1/r. */
static uint64_t zipf(const source *s, uint64_t i) {
    return random_at(~s->seed, (uint64_t)exp2(20 * unit_interval(uniform(s, i))));
}

/* 1024 bursts in a week, each fading within minutes: nanoseconds since 1970, or milliseconds of
 * uptime where those do not fit. */
static uint64_t timestamps(const source *s, uint64_t i) {
    const uint64_t week = 604800000000000U, epoch = 1700000000000000000U;
    const uint64_t random = uniform(s, i);
    const double delay = -20e9 * log(unit_interval(random));
    const uint64_t time = below(pick(s, random, 1024), week) + (uint64_t)delay;
    return s->bits >= 63 ? epoch + time : time / 1000000;
}

/* 64 dense runs of ids, far apart. */
static uint64_t clustered_ids(const source *s, uint64_t i) {
    const uint64_t random = uniform(s, i);
    return (pick(s, random, 64) >> (65 - s->bits)) + below(random, s->n / 32 + 1);
}

/* Box and Muller's transform, cut off where REAL ends. */
static uint64_t normal(const source *s, uint64_t i) {
    const uint64_t random = uniform(s, i);
    const double radius = fmin(sqrt(-2 * log(unit_interval(random))), 7.99);
    return (uint64_t)(int64_t)(radius * cos(2 * M_PI * unit_interval(mix(random))) * 0x1p60);
}

/* Moves each bit k of 21 to bit 3 k. */
static uint64_t dilate(uint64_t x) {
    x &= 0x1FFFFF;
    x = (x | x << 32) & 0x001F00000000FFFFU;
    x = (x | x << 16) & 0x001F0000FF0000FFU;
    x = (x | x << 8) & 0x100F00F00F00F00FU;
    x = (x | x << 4) & 0x10C30C30C30C30C3U;
    return (x | x << 2) & 0x1249249249249249U;
}

/* Points in 64 bell-shaped clouds in a periodic cube. */
static uint64_t morton(const source *s, uint64_t i) {
    const uint64_t random = uniform(s, i), centre = pick(s, random, 64);
    uint64_t code = 0;
    for (unsigned axis = 0; axis < 3; axis++) {
        const uint64_t r = random_at(random, axis);
        const uint64_t offset = (r & 0xFFFF) + (r >> 16 & 0xFFFF) + (r >> 32 & 0xFFFF) + (r >> 48);
        code |= dilate((centre >> 21 * axis) + offset / 2) << axis;
    }
    return code >> (63 - s->bits);
}

static const struct {
    const char *name;
    uint64_t (*value)(const source *, uint64_t);
    meaning meaning;
} shapes[] = {
    {"uniform", uniform, POSITION},
    {"sorted", sorted, POSITION},
    {"reversed", reversed, POSITION},
    {"almost_sorted", almost_sorted, POSITION},
    {"random_tail", random_tail, POSITION},
    {"sixteen_values", sixteen_values, POSITION},
    {"equal", equal, POSITION},
    {"mod_sqrt", mod_sqrt, NUMBER},
    {"exponential", exponential, NUMBER},
    {"organ_pipe", organ_pipe, POSITION},
    {"mostly_zeros", mostly_zeros, POSITION},
    {"zipf", zipf, POSITION},
    {"timestamps", timestamps, NUMBER},
    {"clustered_ids", clustered_ids, NUMBER},
    {"normal", normal, REAL},
    {"morton", morton, NUMBER},
};

const char *shape_name(size_t shape) {
    return shape < COUNT_OF(shapes) ? shapes[shape].name : NULL;
}

size_t parse_shape(const char *text) {
    return parse_name("shape", text, shape_name);
}

static uint32_t bits_of_float(float x) {
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* Rounds towards zero. |x| < 2^16. */
static uint16_t to_f16(float x) {
    const float size = fabsf(x);
    const uint32_t magnitude =
        size < 0x1p-14F ? (uint32_t)(size * 0x1p24F) : (bits_of_float(size) - (112U << 23)) >> 13;
    return (uint16_t)(magnitude | (x < 0 ? 0x8000U : 0));
}

static inline void store_float(void *key, vqsort_type type, meaning m, uint64_t value) {
    if (m == NUMBER && type == VQSORT_F16)
        value &= 0x7FFF;
    const double x = m == POSITION ? (double)(int64_t)(value ^ TOP_BIT) * 0x1p-63
                     : m == REAL   ? (double)(int64_t)value * 0x1p-60
                                   : (double)(int64_t)value;
    if (type == VQSORT_F64)
        *(double *)key = x;
    else if (type == VQSORT_F32)
        *(float *)key = (float)x;
    else if (type == VQSORT_F16)
        *(uint16_t *)key = to_f16((float)x);
    else
        *(uint16_t *)key = (uint16_t)(bits_of_float((float)x) >> 16);
}

static inline void store_integer(void *key, const key_type *type, meaning m, uint64_t value) {
    if (m != NUMBER && (m == POSITION) == (type->kind == KEY_SIGNED))
        value ^= TOP_BIT;
    if (type->size == 16) {
        const uint128 wide = m == NUMBER ? value : (uint128)value << 64 | mix(value);
        memcpy(key, &wide, sizeof wide);
        return;
    }
    if (m != NUMBER)
        value >>= 64 - 8 * type->size;
    if (type->size == 8)
        *(uint64_t *)key = value;
    else if (type->size == 4)
        *(uint32_t *)key = (uint32_t)value;
    else if (type->size == 2)
        *(uint16_t *)key = (uint16_t)value;
    else
        *(uint8_t *)key = (uint8_t)value;
}

static void generate_serially(input in, size_t first, size_t count, char *keys, size_t stride) {
    const key_type type = key_types[in.type];
    const source s = {
        .seed = mix(in.seed),
        .n = in.n,
        .step = UINT64_MAX / in.n,
        .root = (uint64_t)sqrt((double)in.n),
        .bits = type.size >= 8 ? 63 : 8 * (unsigned)type.size - 1,
        .zero = type.kind == KEY_UNSIGNED ? 0 : TOP_BIT,
    };
    uint64_t (*const shape)(const source *, uint64_t) = shapes[in.shape].value;
    const meaning m = shapes[in.shape].meaning;
    for (size_t i = first; i < first + count; i++, keys += stride) {
        const uint64_t value = shape == uniform ? uniform(&s, i) : shape(&s, i);
        if (type.kind == KEY_FLOAT)
            store_float(keys, in.type, m, value);
        else
            store_integer(keys, &type, m, value);
    }
}

void generate_part(const input *in, size_t first, size_t count, void *keys, size_t stride) {
    if (!harness_is_parallel(count)) {
        if (count > 0)
            generate_serially(*in, first, count, keys, stride);
        return;
    }
#ifdef _OPENMP
#pragma omp parallel for
#endif
    for (size_t at = 0; at < count; at += HARNESS_CHUNK)
        generate_serially(*in, first + at, chunk_length(at, count), (char *)keys + at * stride,
                          stride);
}

void generate(const input *in, void *keys) {
    generate_part(in, 0, in->n, keys, key_types[in->type].size);
}
