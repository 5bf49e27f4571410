/* Preloaded in place of likwid's marker calls, which need hardware counters. It prints each region
 * that ends, and aborts on calls that likwid would refuse, or that would start a daemon in a
 * measured region. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_open;
static _Thread_local bool is_registered;
static _Thread_local char running[64];

void likwid_markerInit(void) {
    is_open = true;
}

void likwid_markerThreadInit(void) {}

int likwid_markerRegisterRegion(const char *region) {
    fprintf(stderr, "registered %s\n", region);
    is_registered = is_open;
    return is_open ? 0 : -1;
}

int likwid_markerStartRegion(const char *region) {
    if (!is_open || !is_registered || *running)
        abort();
    snprintf(running, sizeof running, "%s", region);
    return 0;
}

int likwid_markerStopRegion(const char *region) {
    if (!is_open || strcmp(running, region) != 0)
        abort();
    *running = '\0';
    fprintf(stderr, "region %s\n", region);
    return 0;
}

void likwid_markerClose(void) {
    is_open = false;
    fputs("closed\n", stderr);
}
