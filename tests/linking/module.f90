! Tests of the Fortran module. With an argument, it makes an error that must stop the program.
program test_module
    use, intrinsic :: ieee_arithmetic
    use, intrinsic :: iso_fortran_env
    use vqsort
    implicit none
    integer, parameter :: shuffled(5) = [1, -2, 2, -1, -2], ranked(5) = [-2, -2, -1, 1, 2]
    integer(vqsort_index), parameter :: third = 3

    if (command_argument_count() > 0) call stop_on_error()
    call test_kinds()
    call test_sections()
    call test_options()
    call test_errors()

contains

    subroutine expect(right, what)
        logical, intent(in) :: right
        character(*), intent(in) :: what
        if (.not. right) error stop 'wrong: '//what
    end subroutine

    ! Column 1 is sorted, column 2 has its third key selected, and indices ranks the input.
    subroutine expect_kind(keys, indices, what)
        integer, intent(in) :: keys(5, 2)
        integer(vqsort_index), intent(inout) :: indices(5)
        character(*), intent(in) :: what
        call expect(all(keys(:, 1) == ranked) .and. keys(3, 2) == ranked(3) .and. &
                    all(indices == [2, 5, 4, 1, 3]), what)
        indices = 0
    end subroutine

    subroutine test_kinds()
        integer, parameter :: twice(5, 2) = spread(shuffled, 2, 2)
        integer(int8) :: a(5, 2) = int(twice, int8)
        integer(int16) :: b(5, 2) = int(twice, int16)
        integer(int32) :: c(5, 2) = twice
        integer(int64) :: d(5, 2) = twice
        real(real32) :: e(5, 2) = real(twice, real32)
        real(real64) :: f(5, 2) = twice
        integer(vqsort_index) :: indices(5)
        call vqsort_argsort(a(:, 1), indices)
        call vqsort_sort(a(:, 1))
        call vqsort_select(a(:, 2), third)
        call expect_kind(int(a), indices, 'int8')
        call vqsort_argsort(b(:, 1), indices)
        call vqsort_sort(b(:, 1))
        call vqsort_select(b(:, 2), third)
        call expect_kind(int(b), indices, 'int16')
        call vqsort_argsort(c(:, 1), indices)
        call vqsort_sort(c(:, 1))
        call vqsort_select(c(:, 2), third)
        call expect_kind(int(c), indices, 'int32')
        call vqsort_argsort(d(:, 1), indices)
        call vqsort_sort(d(:, 1))
        call vqsort_select(d(:, 2), third)
        call expect_kind(int(d), indices, 'int64')
        call vqsort_argsort(e(:, 1), indices)
        call vqsort_sort(e(:, 1))
        call vqsort_select(e(:, 2), third)
        call expect_kind(int(e), indices, 'real32')
        call vqsort_argsort(f(:, 1), indices)
        call vqsort_sort(f(:, 1))
        call vqsort_select(f(:, 2), third)
        call expect_kind(int(f), indices, 'real64')
    end subroutine

    subroutine test_sections()
        type particle
            integer(int8) :: tag
            real(real64) :: mass
        end type
        type(particle) :: particles(5)
        integer :: keys(-4:5)
        integer(vqsort_index) :: indices(2, 5)
        keys = 99
        keys(::2) = shuffled
        indices = -7
        call vqsort_argsort(keys(::2), indices(1, :))
        call expect(all(indices(1, :) == [2, 5, 4, 1, 3]) .and. all(indices(2, :) == -7), 'indices')
        call vqsort_sort(keys(::2))
        call expect(all(keys(::2) == ranked) .and. all(keys(-3::2) == 99), 'stride')
        call vqsort_sort(keys(4:-4:-2))
        call expect(all(keys(4:-4:-2) == ranked) .and. all(keys(-3::2) == 99), 'negative stride')
        particles%tag = 7
        particles%mass = shuffled
        call vqsort_sort(particles%mass)
        call expect(all(nint(particles%mass) == ranked) .and. all(particles%tag == 7), 'component')
        call vqsort_sort(keys(1:0))
        call vqsort_argsort(keys(1:0), indices(1, 1:0))
    end subroutine

    subroutine test_options()
        integer(int64), parameter :: n = 2**19
        integer(int64), allocatable :: keys(:)
        integer(int64) :: i
        real :: reals(3)
        allocate (keys(n))
        do i = 1, n
            keys(i) = mod(i*40503, n)
        end do
        call vqsort_sort(keys, vqsort_options(threads=2, descending=.true., base_case=1024, &
                                              seed=5, placement=vqsort_placement_off))
        call expect(keys(1) == n - 1 .and. all(keys(2:) == keys(:n - 1) - 1), 'descending')
        reals = [2.0, ieee_value(1.0, ieee_quiet_nan), 1.0]
        call vqsort_sort(reals, vqsort_options(nan_first=.true.))
        call expect(ieee_is_nan(reals(1)) .and. all(nint(reals(2:)) == [1, 2]), 'nan_first')
    end subroutine

    subroutine test_errors()
        integer :: keys(5), stat(6)
        integer(vqsort_index) :: indices(4)
        keys = shuffled
        indices = 0
        call vqsort_sort(keys, vqsort_options(threads=-1), stat(1))
        call vqsort_sort(keys, vqsort_options(placement=9), stat(2))
        call vqsort_select(keys, 0_vqsort_index, stat=stat(3))
        call vqsort_select(keys, 6_vqsort_index, stat=stat(4))
        call vqsort_argsort(keys, indices, stat=stat(5))
        call vqsort_argsort(keys(:4), indices, vqsort_options(threads=-1), stat(6))
        call expect(all(stat == vqsort_invalid_argument), 'statuses')
        call expect(all(keys == shuffled) .and. all(indices == 0), 'data after errors')
        call vqsort_select(keys, 5_vqsort_index, stat=stat(1))
        call expect(stat(1) == vqsort_ok .and. keys(5) == ranked(5), 'the last rank')
    end subroutine

    subroutine stop_on_error()
        integer :: keys(5) = shuffled
        call vqsort_sort(keys, vqsort_options(threads=-1))
    end subroutine
end program
