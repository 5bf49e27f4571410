/* Orders particles along a Morton curve, so that neighbours in space are neighbours in memory. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <vqsort.h>

enum { PARTICLES = 200000, BITS_PER_AXIS = 21 };

typedef struct particle {
    uint64_t code;
    float position[3]; /* in the unit cube */
    uint32_t id;
} particle;

static particle particles[PARTICLES];

/* Takes one bit from each axis in turn. */
static uint64_t morton_code(const float position[3]) {
    uint64_t code = 0;
    for (int bit = BITS_PER_AXIS - 1; bit >= 0; bit--)
        for (int axis = 0; axis < 3; axis++)
            code = code << 1 | ((uint32_t)(position[axis] * (1 << BITS_PER_AXIS)) >> bit & 1);
    return code;
}

/* Irrational steps fill the cube evenly, with each particle far from the last. */
static particle make_particle(uint32_t id) {
    const double steps[3] = {sqrt(2), sqrt(3), sqrt(5)};
    particle p = {.id = id};
    for (int axis = 0; axis < 3; axis++)
        p.position[axis] = (float)(0.999 * fmod(id * steps[axis], 1));
    p.code = morton_code(p.position);
    return p;
}

static double mean_distance_to_next(void) {
    double sum = 0;
    for (size_t i = 1; i < PARTICLES; i++) {
        const float *a = particles[i - 1].position, *b = particles[i].position;
        sum += hypotf(hypotf(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
    }
    return sum / (PARTICLES - 1);
}

/* In order, with every particle there once and in one piece. */
static bool is_right(void) {
    static bool seen[PARTICLES];
    for (size_t i = 0; i < PARTICLES; i++) {
        const particle *p = &particles[i];
        if (p->id >= PARTICLES || seen[p->id] || p->code != make_particle(p->id).code ||
            p->code != morton_code(p->position) || (i > 0 && p->code < p[-1].code))
            return false;
        seen[p->id] = true;
    }
    return true;
}

int main(void) {
    for (uint32_t id = 0; id < PARTICLES; id++)
        particles[id] = make_particle(id);
    const double before = mean_distance_to_next();

    const vqsort_status status = vqsort_records(particles, PARTICLES, sizeof(particle),
                                                offsetof(particle, code), VQSORT_U64, NULL);

    if (status != VQSORT_OK || !is_right()) {
        fprintf(stderr, "particles: %s\n", status ? vqsort_status_string(status) : "wrong result");
        return EXIT_FAILURE;
    }
    printf("Mean distance to the next particle: %.3f before, %.3f after\n", before,
           mean_distance_to_next());
    return EXIT_SUCCESS;
}
