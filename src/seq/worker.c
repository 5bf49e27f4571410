#include "seq/worker.h"

#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void vqsort_mark_phase(worker *self, bool start) {
    const vqsort_options *options = self->options;
    if (options->stats && !start)
        self->tally.seconds[self->event.phase] += now() - self->phase_start;
    self->event.start = start;
    self->event.inner_routes = start ? 0 : self->tally.inner_routes;
    self->tally.inner_routes = 0;
    self->event.thread = (int)self->rank;
    self->event.buffers = self->buffers;
    if (options->observer)
        options->observer(&self->event, options->observer_context);
    if (options->stats && start)
        self->phase_start = now();
}
