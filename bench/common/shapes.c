#include "common/shapes.h"

#include <math.h>
#include <string.h>

#include "cli/fail.h"
#include "cli/flags.h"

#define TOP_BIT ((uint64_t)1 << 63)

/* What a shape's 64 bits stand for. */
typedef enum meaning {
    POSITION, /* a place in the type's range; floats range over [-1, 1) */
    NUMBER,   /* a natural number; it wraps in a narrow integer */
    REAL,     /* a signed fixed-point number in [-8, 8); integers scale it to their range */
    DOUBLE,   /* the bits of a double that is not negative; integers take their leading bits */
    THIRDS,   /* three numbers of 21 bits, each for a third of an integer; floats take a NUMBER */
    HALVES    /* two numbers of 32 bits, each for one half of an integer; floats take a NUMBER */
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

static uint64_t two_values(const source *s, uint64_t i) {
    const uint64_t which = uniform(s, i) % 2;
    return which << 63 | pick(s, which, 2) >> 2;
}

static uint64_t thousand_values(const source *s, uint64_t i) {
    return pick(s, uniform(s, i), 1000);
}

static uint64_t below_1000(const source *s, uint64_t i) {
    return below(uniform(s, i), 1000);
}

/* Particles by cell: about eight to each. */
static uint64_t cells(const source *s, uint64_t i) {
    return below(uniform(s, i), s->n / 8 + 1);
}

static uint64_t span_32(const source *s, uint64_t i) {
    return (s->bits >= 63 ? pick(s, 0, 1) >> 20 : 0) + below(uniform(s, i), 4000000000U);
}

static uint64_t noisy_sorted(const source *s, uint64_t i) {
    return mix(uniform(s, i)) % 32 == 0 ? uniform(s, i) : sorted(s, i);
}

/* Each key is within about 64 places of its own. */
static uint64_t jittered(const source *s, uint64_t i) {
    const uint64_t place = i + below(uniform(s, i), 64);
    return sorted(s, place < s->n ? place : i);
}

static uint64_t sorted_runs(const source *s, uint64_t i) {
    return i * 16 * s->step + below(uniform(s, i), s->step);
}

/* Seconds since 1970 within a year, and one that was never set. */
static uint64_t one_outlier(const source *s, uint64_t i) {
    return i == s->n / 3 ? 0 : 1700000000 + below(uniform(s, i), 31536000);
}

/* Edges of a graph of degree eight. */
static uint64_t id_pairs(const source *s, uint64_t i) {
    const uint64_t random = uniform(s, i), vertices = s->n / 8 + 1;
    return below(random, vertices) << 32 | below(mix(random), vertices);
}

/* Sums that would be equal but for their rounding. */
static uint64_t rounded_sums(const source *s, uint64_t i) {
    const uint64_t random = uniform(s, i), most = s->n / 16 + 1;
    const double sum = 0.1 * (double)below(random, most) + 0.1 * (double)below(mix(random), most);
    uint64_t bits;
    memcpy(&bits, &sum, sizeof bits);
    return bits;
}

/* Incomes or file sizes: a fifth of the keys make four fifths of the sum. */
static uint64_t pareto(const source *s, uint64_t i) {
    return (uint64_t)fmin(1e6 * pow(unit_interval(uniform(s, i)), -1 / 1.16), 0x1p62);
}

static uint64_t some_nulls(const source *s, uint64_t i) {
    return mix(uniform(s, i)) % 5 == 0 ? s->zero : uniform(s, i);
}

static uint64_t below_50000(const source *s, uint64_t i) {
    return below(uniform(s, i), 50000);
}

static uint64_t two_runs(const source *s, uint64_t i) {
    return i * 2 * s->step + below(uniform(s, i), s->step);
}

/* Small ids, and the type's greatest for one that is unknown. */
static uint64_t one_sentinel(const source *s, uint64_t i) {
    return i == s->n / 3 ? UINT64_MAX >> (64 - s->bits) : below(uniform(s, i), s->n);
}

static uint64_t many_sentinels(const source *s, uint64_t i) {
    return one_sentinel(s, mix(uniform(s, i)) % 10 == 0 ? s->n / 3 : i);
}

/* Cells of a cube, packed by their coordinates. */
static uint64_t three_fields(const source *s, uint64_t i) {
    const uint64_t mask = s->bits > 15 ? 0x3FF : s->bits > 7 ? 0x1F : 3;
    return uniform(s, i) & (mask << 42 | mask << 21 | mask);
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
    {"two_values", two_values, POSITION},
    {"thousand_values", thousand_values, POSITION},
    {"below_1000", below_1000, NUMBER},
    {"cells", cells, NUMBER},
    {"span_32", span_32, NUMBER},
    {"noisy_sorted", noisy_sorted, POSITION},
    {"jittered", jittered, POSITION},
    {"sorted_runs", sorted_runs, POSITION},
    {"one_outlier", one_outlier, NUMBER},
    {"id_pairs", id_pairs, HALVES},
    {"rounded_sums", rounded_sums, DOUBLE},
    {"pareto", pareto, NUMBER},
    {"some_nulls", some_nulls, POSITION},
    {"below_50000", below_50000, NUMBER},
    {"two_runs", two_runs, POSITION},
    {"one_sentinel", one_sentinel, NUMBER},
    {"many_sentinels", many_sentinels, NUMBER},
    {"three_fields", three_fields, THIRDS},
};

enum { MAX_RECORDINGS = 8 };

static struct {
    const char *name;
    recording keys;
} recordings[MAX_RECORDINGS];
static size_t recording_count;

void add_recording(const char *name, recording keys) {
    if (recording_count == MAX_RECORDINGS)
        fail("at most %d files of keys can be loaded", MAX_RECORDINGS);
    recordings[recording_count].name = name;
    recordings[recording_count++].keys = keys;
}

const recording *recording_of(size_t shape) {
    return shape < COUNT_OF(shapes) ? NULL : &recordings[shape - COUNT_OF(shapes)].keys;
}

const char *shape_name(size_t shape) {
    if (shape < COUNT_OF(shapes))
        return shapes[shape].name;
    shape -= COUNT_OF(shapes);
    return shape < recording_count ? recordings[shape].name : NULL;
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
    double x = m == POSITION ? (double)(int64_t)(value ^ TOP_BIT) * 0x1p-63
               : m == REAL   ? (double)(int64_t)value * 0x1p-60
                             : (double)(int64_t)value;
    if (m == DOUBLE)
        memcpy(&x, &value, sizeof x);
    if (type == VQSORT_F16 && x >= 0x1p15)
        x = m == DOUBLE ? fmod(x, 0x1p15) : (double)(value & 0x7FFF);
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
    if (m == THIRDS) {
        const unsigned third = 8 * (unsigned)type->size / 3;
        const uint128 wide = (uint128)(value >> 42) << 2 * third |
                             (uint128)(value >> 21 & 0x1FFFFF) << third | (value & 0x1FFFFF);
        if (type->size == 16) {
            memcpy(key, &wide, sizeof wide);
            return;
        }
        value = (uint64_t)wide;
        m = NUMBER;
    }
    if (m == HALVES && type->size == 16) {
        memcpy(key, &(uint128){(uint128)(value >> 32) << 64 | (uint32_t)value}, type->size);
        return;
    }
    if (m == HALVES) {
        const unsigned half = 4 * (unsigned)type->size;
        value = value >> 32 << half | (value & (((uint64_t)1 << half) - 1));
        m = NUMBER;
    }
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

static void replay(const input *in, size_t first, size_t count, char *keys, size_t stride) {
    const recording *from = recording_of(in->shape);
    const size_t size = key_types[in->type].size;
    first += below(mix(in->seed), from->n - in->n + 1);
    for (size_t i = 0; i < count; i++)
        memcpy(keys + i * stride, (const char *)from->keys + (first + i) * size, size);
}

void generate_part(const input *in, size_t first, size_t count, void *keys, size_t stride) {
    if (recording_of(in->shape)) {
        replay(in, first, count, keys, stride);
        return;
    }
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
