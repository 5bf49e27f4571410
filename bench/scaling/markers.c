#include "scaling/markers.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef HAVE_LIKWID
#define LIKWID_PERFMON
#include <likwid-marker.h>
#endif

const char *phase_name(size_t phase) {
    static const char *const names[VQSORT_PHASE_COUNT] = {
        "presorted", "sampling", "classification", "permutation", "cleanup", "buckets", "counting"};
    return names[phase];
}

#ifdef HAVE_LIKWID

const char *markers_open(void) {
    if (!getenv("LIKWID_FILEPATH"))
        return "this run was not started by likwid-perfctr -m";
    likwid_markerInit();
    /* The only sign of whether that worked. A region that never starts is not reported. */
    return likwid_markerRegisterRegion("unused") == 0 ? NULL : "likwid cannot read them";
}

void markers_close(void) {
    likwid_markerClose();
}

void mark_phase(const vqsort_event *event, void *threads) {
    char region[64];
    snprintf(region, sizeof region, "%s_%zu", phase_name(event->phase), *(const size_t *)threads);
    if (event->start)
        likwid_markerStartRegion(region);
    else
        likwid_markerStopRegion(region);
}

#else

const char *markers_open(void) {
    return "the benchmark was built without likwid";
}

void markers_close(void) {}

void mark_phase(const vqsort_event *event, void *threads) {
    (void)event;
    (void)threads;
}

#endif
