/* The entry points of libvqsort_mpi. A rank with bad arguments still takes part, to tell the rest.
 */
#include "entry.h"
#include "mpi/sort.h"

/* The struct of the first release; later ones only grow. */
enum {
    FIRST_MPI_STATS_SIZE =
        offsetof(vqsort_mpi_stats, phase_seconds) + VQSORT_MAX_PHASES * sizeof(double)
};

vqsort_status vqsort_mpi_profile(void *records, size_t n, size_t record_size, size_t key_offset,
                                 vqsort_type type, MPI_Comm comm, const vqsort_options *options,
                                 vqsort_mpi_stats *stats) {
    /* An empty sort has libvqsort check the options, the type and the layout. */
    const bool valid =
        vqsort_records(NULL, 0, record_size, key_offset, type, options) == VQSORT_OK &&
        is_array(records, n, record_size) && (!stats || stats->size >= FIRST_MPI_STATS_SIZE);
    rank_state self = {.options = VQSORT_OPTIONS_INIT, .stats = VQSORT_MPI_STATS_INIT};
    if (valid) {
        if (options)
            memcpy(&self.options, options, min_size(size_of_options(options), sizeof *options));
        self.options.size = sizeof self.options;
        /* Only a stable sort can show it. */
        self.options.ties_by_value &= self.options.stable;
        const key_order order = order_of(type, &self.options);
        const size_t key_size = vqsort_type_size(type);
        self.array = (keyed_array){records,
                                   n,
                                   record_size,
                                   key_offset,
                                   key_size,
                                   type,
                                   key_map_for(order, key_size),
                                   order.ties_by_value ? order.type.mantissa_bits : 0};
    }
    const vqsort_status status = vqsort_mpi_run(&self, comm, valid);
    if (status == VQSORT_OK && stats) {
        self.stats.size = stats->size;
        memcpy(stats, &self.stats, min_size(stats->size, sizeof *stats));
    }
    return status;
}

vqsort_status vqsort_mpi_records(void *records, size_t n, size_t record_size, size_t key_offset,
                                 vqsort_type type, MPI_Comm comm, const vqsort_options *options) {
    return vqsort_mpi_profile(records, n, record_size, key_offset, type, comm, options, NULL);
}

vqsort_status vqsort_mpi_sort(void *keys, size_t n, vqsort_type type, MPI_Comm comm,
                              const vqsort_options *options) {
    return vqsort_mpi_profile(keys, n, vqsort_type_size(type), 0, type, comm, options, NULL);
}
