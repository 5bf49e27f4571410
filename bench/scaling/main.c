/* bench/run scaling: how the sort scales on this machine. */
#include <stdlib.h>

#include "common/fail.h"
#include "scaling/experiments.h"
#include "scaling/machine.h"
#include "scaling/output.h"

static const struct {
    const char *name;
    bool (*run)(const setup *, const char *name);
} experiments[] = {{"threads", run_threads},
                   {"instances", run_instances},
                   {"phases", run_phases},
                   {"base_case", run_base_case},
                   {"placement", run_placement}};

static const char *experiment_name(size_t index) {
    return index < COUNT_OF(experiments) ? experiments[index].name : NULL;
}

static list rising(list values) {
    require_ok(vqsort(values.values, values.count));
    list result = {0};
    for (size_t i = 0; i < values.count; i++)
        if (i == 0 || values.values[i] != values.values[i - 1])
            result.values[result.count++] = values.values[i];
    return result;
}

static list default_threads(void) {
    const size_t most = cpu_count() < VQSORT_MAX_THREADS ? cpu_count() : VQSORT_MAX_THREADS;
    list result = {0};
    for (size_t threads = 1; threads < most; threads *= 2)
        result.values[result.count++] = threads;
    result.values[result.count++] = most;
    return result;
}

int main(int argc, char **argv) {
    const char *chosen = "all", *threads = NULL, *size = "50M", *type = "i64", *shape = "uniform";
    const char *reps = "3", *base_cases = "128,512,2048,8192,32768,131072,524288,2097152";
    const char *folder = DEFAULT_OUTPUT;
    const flag flags[] = {
        {"experiment", "LIST", &chosen, "threads, instances, phases, base_case, placement"},
        {"threads", "LIST", &threads, "thread counts [powers of two, and every CPU]"},
        {"size", "N", &size, "keys in a sort, with k, M or G"},
        {"type", "TYPE", &type, "key type"},
        {"shape", "SHAPE", &shape, "distribution of the keys"},
        {"base-case", "LIST", &base_cases, "values to sweep"},
        {"reps", "N", &reps, "samples of each measurement"},
        {"output", "FOLDER", &folder, "for the CSV and SVG files"},
    };
    parse_flags(argc, argv,
                "Usage: bench/run scaling [FLAGS]\n"
                "A LIST has commas; FIRST..LAST gives six counts a decade.",
                flags, COUNT_OF(flags));
    const list run = parse_names("experiment", chosen, experiment_name);
    const setup s = {
        .keys = {parse_type(type), parse_shape(shape), parse_count("size", size, 1, MAX_KEYS), 0},
        .threads = threads ? rising(parse_counts("threads", threads, 1, VQSORT_MAX_THREADS))
                           : default_threads(),
        .base_cases = rising(parse_counts("base-case", base_cases, 2, MAX_KEYS)),
        .reps = parse_count("reps", reps, 1, 1000000),
        .folder = folder};
    make_folder(folder);

    printf("%s %s %s keys; vqsort %s on %s; CPUs: %zu; NUMA nodes: %zu\n"
           "Medians of %zu samples ± half their range; every output checked.\n",
           format_count(s.keys.n).text, shape, type, vqsort_version(), vqsort_isa(), cpu_count(),
           numa_node_count(), s.reps);
    bool complete = true;
    for (size_t i = 0; i < run.count; i++) {
        const char *name = experiments[run.values[i]].name;
        printf("\n[%s]\n", name);
        fflush(stdout);
        complete &= experiments[run.values[i]].run(&s, name);
    }
    return complete ? EXIT_SUCCESS : EXIT_FAILURE;
}
