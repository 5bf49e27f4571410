/* Orders particles along a Morton curve, so that neighbours in space are neighbours in memory.
 * Each of their properties is an array of its own. */
#include <stdio.h>
#include <stdlib.h>

#include <vqsort.h>

enum { PARTICLES = 200000, BITS_PER_AXIS = 21 };

static float x[PARTICLES], y[PARTICLES], z[PARTICLES]; /* in the unit cube */
static int32_t id[PARTICLES];

/* Takes one bit from each axis in turn. */
static uint64_t morton_code(size_t i) {
    const float position[] = {x[i], y[i], z[i]};
    uint64_t code = 0;
    for (int bit = BITS_PER_AXIS - 1; bit >= 0; bit--)
        for (int axis = 0; axis < 3; axis++)
            code = code << 1 | ((uint32_t)(position[axis] * (1 << BITS_PER_AXIS)) >> bit & 1);
    return code;
}

static vqsort_status sort_particles(void) {
    static uint64_t codes[PARTICLES];
    static int32_t order[PARTICLES];
    for (size_t i = 0; i < PARTICLES; i++)
        codes[i] = morton_code(i);
    const vqsort_column by_code = {.keys = codes, .type = VQSORT_U64};
    const vqsort_status status =
        vqsort_order(&by_code, 1, PARTICLES, PARTICLES, order, VQSORT_I32, NULL);
    const vqsort_array arrays[] = {
        {x, sizeof *x}, {y, sizeof *y}, {z, sizeof *z}, {id, sizeof *id}};
    return status != VQSORT_OK ? status
                               : vqsort_permute(arrays, 4, PARTICLES, order, VQSORT_I32, NULL);
}

/* Steps near the fractions of the roots of 2, 3 and 5 put each particle far from the last. */
static float start_of(int32_t particle, int axis) {
    static const uint32_t steps[] = {1779033703, 3144134277U, 1013904243};
    return (float)((uint32_t)particle * steps[axis] >> 8) / (1 << 24);
}

static float gap(const float *axis, size_t i) {
    return axis[i] < axis[i - 1] ? axis[i - 1] - axis[i] : axis[i] - axis[i - 1];
}

/* Along the axes. */
static double mean_distance_to_next(void) {
    double sum = 0;
    for (size_t i = 1; i < PARTICLES; i++)
        sum += gap(x, i) + gap(y, i) + gap(z, i);
    return sum / (PARTICLES - 1);
}

/* In order, with every particle there once and in one piece. */
static bool is_right(void) {
    static bool seen[PARTICLES];
    for (size_t i = 0; i < PARTICLES; i++) {
        if (id[i] < 0 || id[i] >= PARTICLES || seen[id[i]] || x[i] != start_of(id[i], 0) ||
            y[i] != start_of(id[i], 1) || z[i] != start_of(id[i], 2) ||
            (i > 0 && morton_code(i) < morton_code(i - 1)))
            return false;
        seen[id[i]] = true;
    }
    return true;
}

int main(void) {
    for (int32_t i = 0; i < PARTICLES; i++) {
        id[i] = i;
        x[i] = start_of(i, 0);
        y[i] = start_of(i, 1);
        z[i] = start_of(i, 2);
    }
    const double before = mean_distance_to_next();
    const vqsort_status status = sort_particles();
    if (status != VQSORT_OK || !is_right()) {
        fprintf(stderr, "particles: %s\n", status ? vqsort_status_string(status) : "wrong result");
        return EXIT_FAILURE;
    }
    printf("Mean distance to the next particle: %.3f before, %.3f after\n", before,
           mean_distance_to_next());
    return EXIT_SUCCESS;
}
