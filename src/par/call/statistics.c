#include "par/call/statistics.h"

#include "par/machine/cache.h"

static const char alone[] = "the call ran on one thread";

static vqsort_thread_stats add_member(vqsort_stats *total, const member *m) {
    const tally *t = &m->worker.tally;
    vqsort_thread_stats own = {t->work, t->largest_stripe, t->largest_task, 0, m->node, 0};
    total->work += t->work;
    total->largest_base_case = max_size(total->largest_base_case, t->largest_base_case);
    total->levels = t->levels > total->levels ? t->levels : total->levels;
    for (int phase = 0; phase < VQSORT_PHASE_COUNT; phase++) {
        total->phase_bytes[phase] += t->bytes[phase];
        total->bytes_moved += t->bytes[phase];
        total->phase_seconds[phase] += t->seconds[phase];
        own.seconds += t->seconds[phase];
    }
    for (int route = 0; route < VQSORT_ROUTE_COUNT; route++)
        total->route_elements[route] += t->route_elements[route];
    return own;
}

void vqsort_report_statistics(vqsort_stats *stats, const member *members, const member *leader,
                              const char *unplaced) {
    if (!stats)
        return;
    const size_t size = leader->worker.threads;
    const tally *led = &leader->worker.tally;
    vqsort_stats total = {.size = stats->size,
                          .per_thread = stats->per_thread,
                          .per_thread_capacity = stats->per_thread_capacity,
                          .isa = current_backend()->isa,
                          .threads = (int)size,
                          .cache_bytes = leader->worker.cache_bytes,
                          .serial_work = size > 1 ? led->work - led->shared_work : 0,
                          .why_unplaced = size > 1 ? unplaced : alone};
    for (size_t rank = 0; rank < size; rank++) {
        const vqsort_thread_stats own = add_member(&total, &members[rank]);
        if (total.per_thread && rank < total.per_thread_capacity)
            total.per_thread[rank] = own;
    }
    memcpy(stats, &total, min_size(total.size, sizeof total));
}

void vqsort_report_short_call(vqsort_stats *stats, size_t n) {
    static const vqsort_stats nothing = {
        .threads = 1, .cache_bytes = DEFAULT_CACHE_BYTES, .why_unplaced = alone};
    const size_t outputs = offsetof(vqsort_stats, isa);
    if (!stats)
        return;
    memcpy((char *)stats + outputs, (const char *)&nothing + outputs,
           min_size(stats->size, sizeof nothing) - outputs);
    stats->isa = current_backend()->isa;
    if (stats->size >= sizeof nothing)
        stats->route_elements[VQSORT_ROUTE_SHORT] = n;
    stats->work = stats->largest_base_case = n;
    if (stats->per_thread && stats->per_thread_capacity > 0)
        *stats->per_thread = (vqsort_thread_stats){.work = n, .largest_task = n, .node = -1};
}
