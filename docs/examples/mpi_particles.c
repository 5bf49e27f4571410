/* Keeps particles spread evenly over the ranks, along a Morton curve, as they move.
 *
 *   mpicc mpi_particles.c $(pkg-config --cflags --libs vqsort-mpi) -o mpi_particles
 *   mpirun -n 2 --bind-to none ./mpi_particles */
#include <stdio.h>
#include <stdlib.h>
#include <vqsort_mpi.h>

enum { TOTAL = 100000, STEPS = 3 };

typedef struct {
    size_t n;
    uint64_t key[TOTAL];
    double x[TOTAL], y[TOTAL], z[TOTAL]; /* in [0, 1) */
} particles;

static uint64_t morton(double x, double y, double z) {
    const uint64_t cell[] = {(uint64_t)(x * 1024), (uint64_t)(y * 1024), (uint64_t)(z * 1024)};
    uint64_t key = 0;
    for (int bit = 0; bit < 30; bit++)
        key |= (cell[bit % 3] >> bit / 3 & 1) << bit;
    return key;
}

static double drift(double x, double most) {
    x += most * rand() / RAND_MAX;
    return x - (int)x;
}

static void move(particles *p, double most) {
    for (size_t i = 0; i < p->n; i++) {
        p->x[i] = drift(p->x[i], most);
        p->y[i] = drift(p->y[i], most);
        p->z[i] = drift(p->z[i], most);
        p->key[i] = morton(p->x[i], p->y[i], p->z[i]);
    }
}

int main(int argc, char **argv) {
    int support, rank, ranks;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    static particles p;
    p.n = rank == 0 ? TOTAL : 0; /* as if rank 0 had read them from a file */
    move(&p, 1);
    const size_t share = (size_t)(TOTAL / ranks) + (rank < TOTAL % ranks);
    const vqsort_array arrays[] = {{p.key, 8}, {p.x, 8}, {p.y, 8}, {p.z, 8}};

    vqsort_status status = VQSORT_OK;
    for (int step = 0; step < STEPS; step++) {
        /* The result may take the place of the input, if the arrays have room for both counts. */
        status = vqsort_mpi_sort_into(arrays, p.n, arrays, share, 4, 0, VQSORT_U64, MPI_COMM_WORLD,
                                      NULL);
        if (status != VQSORT_OK)
            break;
        p.n = share;
        printf("step %d, rank %d: %zu particles, from %.2f of the curve\n", step, rank, p.n,
               (double)p.key[0] / (1 << 30));
        move(&p, 0.001);
    }
    if (status != VQSORT_OK)
        fprintf(stderr, "rank %d: %s\n", rank, vqsort_status_string(status));
    MPI_Finalize();
    return status != VQSORT_OK;
}
