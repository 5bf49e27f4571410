! The module vqsort_mpi on two ranks, with the handles of mpi_f08 if F08 is defined.
program module_test
#ifdef F08
    use mpi_f08
#else
    use mpi
#endif
    use vqsort
    use vqsort_mpi
    use, intrinsic :: iso_fortran_env
    implicit none
    type :: tagged
        integer :: id
        real(real64) :: mass
    end type
    type, extends(tagged) :: charged
        real :: charge
    end type
#ifdef F08
    type(MPI_Comm) :: comm
#else
    integer :: comm
#endif
    integer :: me, error

    call MPI_Init(error)
    call MPI_Comm_rank(MPI_COMM_WORLD, me, error)
    ! Its ranks are the other way round, so a sort on the wrong communicator would show.
    call MPI_Comm_split(MPI_COMM_WORLD, 0, -me, comm, error)
    me = 1 - me
    call every_kind_of_key()
    call uneven_ranks(9)
    call uneven_ranks(10)
    call sections()
    call bad_arguments()
    call MPI_Comm_free(comm, error)
    call MPI_Finalize(error)

contains

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (.not. holds) error stop what
    end subroutine

    subroutine every_kind_of_key()
        integer :: given(2), wanted(2)
        integer(int8) :: a(2), to_a(2)
        integer(int16) :: b(2), to_b(2)
        integer(int32) :: c(2), to_c(2)
        integer(int64) :: d(2), to_d(2)
        real(real32) :: e(2), to_e(2)
        real(real64) :: f(2), to_f(2)
        given = merge([5, -2], [3, -7], me == 0)
        wanted = merge([-7, -2], [3, 5], me == 0)
        a = int(given, int8); b = int(given, int16); c = given; d = given; e = real(given); f = given
        call vqsort_mpi_sort_into(a, to_a, comm)
        call vqsort_mpi_sort_into(b, to_b, comm)
        call vqsort_mpi_sort_into(c, to_c, comm)
        call vqsort_mpi_sort_into(d, to_d, comm)
        call vqsort_mpi_sort_into(e, to_e, comm)
        call vqsort_mpi_sort_into(f, to_f, comm)
        call expect(all(to_a == wanted .and. to_b == wanted .and. to_c == wanted .and. &
                        to_d == wanted .and. nint(to_e) == wanted .and. nint(to_f) == wanted), 'into')
        call vqsort_mpi_sort(a, comm)
        call vqsort_mpi_sort(b, comm)
        call vqsort_mpi_sort(c, comm)
        call vqsort_mpi_sort(d, comm)
        call vqsort_mpi_sort(e, comm)
        call vqsort_mpi_sort(f, comm)
        call expect(all(a == wanted .and. b == wanted .and. c == wanted .and. d == wanted .and. &
                        nint(e) == wanted .and. nint(f) == wanted), 'in place')
    end subroutine

    ! Ten particles, of which rank 0 has the first `most`. Their keys are 0, 0, 1, 1, ...
    subroutine uneven_ranks(most)
        integer, intent(in) :: most
        integer(int64), allocatable :: keys(:)
        real, allocatable :: places(:, :)
        type(tagged), allocatable :: tags(:)
        character(3), allocatable :: names(:)
        integer(int64) :: to_keys(5)
        real :: to_places(3, 5)
        type(tagged) :: to_tags(5)
        character(3) :: to_names(5)
        integer :: i, n, id, wanted(5)
        n = merge(most, 10 - most, me == 0)
        allocate (keys(n), places(3, n), tags(n), names(n))
        do i = 1, n
            id = i - 1 + me*most
            keys(i) = id/2
            places(:, i) = real([id, 2*id, 3*id])
            tags(i) = tagged(id, -id)
            names(i) = repeat(achar(65 + id), 3)
        end do
        call vqsort_mpi_sort_into(keys, to_keys, comm, places, to_places, tags, to_tags, h=names, &
                                  to_h=to_names, options=vqsort_options(descending=.true., stable=.true.))
        wanted = merge([8, 9, 6, 7, 4], [5, 2, 3, 0, 1], me == 0)
        call expect(all(to_keys == wanted/2 .and. nint(to_places(3, :)) == 3*wanted .and. &
                        to_tags%id == wanted .and. nint(to_tags%mass) == -wanted .and. &
                        to_names(:)(3:3) == achar(65 + wanted)), 'uneven ranks')
    end subroutine

    ! A section is either sorted or refused, whatever the compiler makes of it.
    subroutine sections()
        type(tagged), target :: tags(2)
        integer :: keys(4), values(2), stat
        keys = [3 - me, 1 - me, -1, -1]
        values = 10*keys(:2)
        call vqsort_mpi_sort(keys(:2), comm, values)
        call expect(all(keys == [2*me, 2*me + 1, -1, -1]) .and. all(values == 10*keys(:2)), 'a part')
        keys(:2) = [3 - me, 1 - me]
        tags = [tagged(keys(1), 7), tagged(keys(2), 8)]
        call vqsort_mpi_sort(keys(:2), comm, tags%id, stat=stat)
        call expect(all(tags%id == keys(:2) .and. nint(tags%mass) == [7, 8]), 'a component')
        call expect((stat == vqsort_ok) .eqv. (keys(1) == 2*me), 'its status')
        tags%id = [3 - me, 1 - me]
        call vqsort_mpi_sort(tags%id, comm, stat=stat)
        call expect(all(tags%id == merge([2*me, 2*me + 1], [3 - me, 1 - me], stat == vqsort_ok) &
                        .and. nint(tags%mass) == [7, 8]), 'a component as keys')
    end subroutine

    subroutine bad_arguments()
        integer :: keys(4), to_keys(4), values(8), to_values(4), stat(8)
        class(tagged), allocatable :: extended(:)
        allocate (charged :: extended(4))
        keys = [4, 3, 2, 1]
        values = 0
        call vqsort_mpi_sort(keys, comm, values(:4 + me), stat=stat(1))
        call vqsort_mpi_sort(keys, comm, values(1:4 + 3*me:1 + me), stat=stat(2))
        call vqsort_mpi_sort(keys, comm, values(1), stat=stat(3))
        call vqsort_mpi_sort_into(keys, to_keys(:4 - me), comm, stat=stat(4))
        call vqsort_mpi_sort_into(keys, to_keys, comm, values(:4), stat=stat(5))
        call vqsort_mpi_sort_into(keys, to_keys, comm, values(:4), to_b=to_values, stat=stat(6))
        call vqsort_mpi_sort(keys, MPI_COMM_NULL, stat=stat(7))
        call vqsort_mpi_sort(keys, comm, extended, stat=stat(8))
        call expect(all(stat == vqsort_invalid_argument) .and. all(keys == [4, 3, 2, 1]), 'errors')
    end subroutine
end program
