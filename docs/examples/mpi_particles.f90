program balance
    use mpi_f08
    use vqsort_mpi
    integer, allocatable :: key(:), new_key(:)
    real, allocatable :: place(:, :), new_place(:, :)
    integer :: rank, ranks, i

    call MPI_Init()
    call MPI_Comm_rank(MPI_COMM_WORLD, rank)
    call MPI_Comm_size(MPI_COMM_WORLD, ranks)
    key = [(i, i=merge(4*ranks, 0, rank == 0), 1, -1)] ! all on rank 0
    place = spread(real(key), 1, 3)

    allocate (new_key(4), new_place(3, 4))
    call vqsort_mpi_sort_into(key, new_key, MPI_COMM_WORLD, place, new_place)
    call move_alloc(new_key, key)
    call move_alloc(new_place, place)
    print '(a, i0, a, 4f4.1)', 'rank ', rank, ':', place(1, :)
    call MPI_Finalize()
end program
