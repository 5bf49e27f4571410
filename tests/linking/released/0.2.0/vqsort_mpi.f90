! The Fortran interface of libvqsort_mpi; docs/mpi.md is its manual. Compile this file with your
! program, after vqsort.f90. MIT licence.
!
! `comm` is an integer of `use mpi` or mpif.h, or a type(MPI_Comm) of `use mpi_f08`. Both are one
! integer in memory, so this module needs none of MPI's.
module vqsort_mpi
    use, intrinsic :: iso_c_binding
    use vqsort, only: vqsort_options, vqsort_ok, vqsort_invalid_argument, vqsort_out_of_memory, &
                      vqsort_to_c_, vqsort_report_, vqsort_size_
    implicit none
    private
    public :: vqsort_mpi_sort, vqsort_mpi_sort_into
    public :: vqsort_options, vqsort_ok, vqsort_invalid_argument, vqsort_out_of_memory

    integer(c_int), parameter :: i8 = 0, i16 = 2, i32 = 4, i64 = 6, f32 = 12, f64 = 13

    type, bind(c) :: c_array
        type(c_ptr) :: data = c_null_ptr
        integer(c_size_t) :: size = 0
    end type

    ! One side of a sort: the keys, and the arrays that go with them.
    type :: table
        type(c_array) :: arrays(9) = c_array()
        integer(c_size_t) :: n = 0, count = 0
        integer :: given = 0 ! a bit for each argument
        logical :: valid = .true.
    end type

    interface
        integer(c_int) function c_sort_into(from, n, to, to_n, count, key_offset, key_type, comm, &
            options) bind(c, name='vqsort_mpi_sort_into_f')
            import
            type(c_array), intent(in) :: from(*), to(*)
            integer(c_size_t), value :: n, to_n, count, key_offset
            integer(c_int), value :: key_type, comm
            type(*), intent(in) :: options
        end function
    end interface

    interface vqsort_mpi_sort
        module procedure sort_i8, sort_i16, sort_i32, sort_i64, sort_f32, sort_f64
    end interface

    interface vqsort_mpi_sort_into
        module procedure into_i8, into_i16, into_i32, into_i64, into_f32, into_f64
    end interface

contains

    ! The last dimension counts the elements. The address must outlast this call, so an array with a
    ! stride is refused, not packed.
    subroutine add(side, place, array)
        type(table), intent(inout) :: side
        integer, intent(in) :: place
        type(*), intent(in), target, optional :: array(..)
        integer(c_size_t) :: extents(15), bytes
        integer :: last
        if (.not. present(array)) return
        last = rank(array)
        side%valid = side%valid .and. last > 0
        if (.not. side%valid) return
        extents(:last) = max(shape(array, c_size_t), 0_c_size_t)
        if (place == 0) side%n = extents(last)
        bytes = vqsort_size_(array)
        side%valid = extents(last) == side%n .and. bytes >= 0 .and. &
                     (product(extents(:last)) <= 1 .or. is_contiguous(array))
        side%count = side%count + 1
        side%given = ibset(side%given, place)
        side%arrays(side%count)%size = bytes*product(extents(:last - 1))
        if (side%valid .and. all(extents(:last) > 0)) side%arrays(side%count)%data = c_loc(array)
    end subroutine

    type(table) function table_of(keys, a, b, c, d, e, f, g, h) result(side)
        type(*), intent(in), target :: keys(..)
        type(*), intent(in), target, optional, dimension(..) :: a, b, c, d, e, f, g, h
        side = table()
        call add(side, 0, keys)
        call add(side, 1, a)
        call add(side, 2, b)
        call add(side, 3, c)
        call add(side, 4, d)
        call add(side, 5, e)
        call add(side, 6, f)
        call add(side, 7, g)
        call add(side, 8, h)
    end function

    ! A rank with bad arguments still takes part, with no arrays, so that all get the error.
    subroutine run(from, to, key_type, comm, options, stat)
        type(table), intent(in) :: from, to
        integer(c_int), intent(in) :: key_type
        type(*), intent(in), target :: comm
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        integer, pointer :: handle
        integer(c_size_t) :: count
        call c_f_pointer(c_loc(comm), handle)
        count = 0
        if (from%valid .and. to%valid .and. from%given == to%given) count = from%count
        call vqsort_report_(c_sort_into(from%arrays, from%n, to%arrays, to%n, count, 0_c_size_t, &
                                        key_type, int(handle, c_int), vqsort_to_c_(options)), stat)
    end subroutine

    ! ---- The rest only names each kind of key ----

    subroutine sort_i8(keys, comm, a, b, c, d, e, f, g, h, options, stat)
        integer(c_int8_t), intent(inout), target :: keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: a, b, c, d, e, f, g, h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        type(table) :: side
        side = table_of(keys, a, b, c, d, e, f, g, h)
        call run(side, side, i8, comm, options, stat)
    end subroutine

    subroutine sort_i16(keys, comm, a, b, c, d, e, f, g, h, options, stat)
        integer(c_int16_t), intent(inout), target :: keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: a, b, c, d, e, f, g, h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        type(table) :: side
        side = table_of(keys, a, b, c, d, e, f, g, h)
        call run(side, side, i16, comm, options, stat)
    end subroutine

    subroutine sort_i32(keys, comm, a, b, c, d, e, f, g, h, options, stat)
        integer(c_int32_t), intent(inout), target :: keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: a, b, c, d, e, f, g, h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        type(table) :: side
        side = table_of(keys, a, b, c, d, e, f, g, h)
        call run(side, side, i32, comm, options, stat)
    end subroutine

    subroutine sort_i64(keys, comm, a, b, c, d, e, f, g, h, options, stat)
        integer(c_int64_t), intent(inout), target :: keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: a, b, c, d, e, f, g, h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        type(table) :: side
        side = table_of(keys, a, b, c, d, e, f, g, h)
        call run(side, side, i64, comm, options, stat)
    end subroutine

    subroutine sort_f32(keys, comm, a, b, c, d, e, f, g, h, options, stat)
        real(c_float), intent(inout), target :: keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: a, b, c, d, e, f, g, h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        type(table) :: side
        side = table_of(keys, a, b, c, d, e, f, g, h)
        call run(side, side, f32, comm, options, stat)
    end subroutine

    subroutine sort_f64(keys, comm, a, b, c, d, e, f, g, h, options, stat)
        real(c_double), intent(inout), target :: keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: a, b, c, d, e, f, g, h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        type(table) :: side
        side = table_of(keys, a, b, c, d, e, f, g, h)
        call run(side, side, f64, comm, options, stat)
    end subroutine

    subroutine into_i8(keys, to_keys, comm, a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, &
                       f, to_f, g, to_g, h, to_h, options, stat)
        integer(c_int8_t), intent(inout), target :: keys(:), to_keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: &
            a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, f, to_f, g, to_g, h, to_h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call run(table_of(keys, a, b, c, d, e, f, g, h), &
                 table_of(to_keys, to_a, to_b, to_c, to_d, to_e, to_f, to_g, to_h), &
                 i8, comm, options, stat)
    end subroutine

    subroutine into_i16(keys, to_keys, comm, a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, &
                       f, to_f, g, to_g, h, to_h, options, stat)
        integer(c_int16_t), intent(inout), target :: keys(:), to_keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: &
            a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, f, to_f, g, to_g, h, to_h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call run(table_of(keys, a, b, c, d, e, f, g, h), &
                 table_of(to_keys, to_a, to_b, to_c, to_d, to_e, to_f, to_g, to_h), &
                 i16, comm, options, stat)
    end subroutine

    subroutine into_i32(keys, to_keys, comm, a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, &
                       f, to_f, g, to_g, h, to_h, options, stat)
        integer(c_int32_t), intent(inout), target :: keys(:), to_keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: &
            a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, f, to_f, g, to_g, h, to_h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call run(table_of(keys, a, b, c, d, e, f, g, h), &
                 table_of(to_keys, to_a, to_b, to_c, to_d, to_e, to_f, to_g, to_h), &
                 i32, comm, options, stat)
    end subroutine

    subroutine into_i64(keys, to_keys, comm, a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, &
                       f, to_f, g, to_g, h, to_h, options, stat)
        integer(c_int64_t), intent(inout), target :: keys(:), to_keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: &
            a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, f, to_f, g, to_g, h, to_h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call run(table_of(keys, a, b, c, d, e, f, g, h), &
                 table_of(to_keys, to_a, to_b, to_c, to_d, to_e, to_f, to_g, to_h), &
                 i64, comm, options, stat)
    end subroutine

    subroutine into_f32(keys, to_keys, comm, a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, &
                       f, to_f, g, to_g, h, to_h, options, stat)
        real(c_float), intent(inout), target :: keys(:), to_keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: &
            a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, f, to_f, g, to_g, h, to_h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call run(table_of(keys, a, b, c, d, e, f, g, h), &
                 table_of(to_keys, to_a, to_b, to_c, to_d, to_e, to_f, to_g, to_h), &
                 f32, comm, options, stat)
    end subroutine

    subroutine into_f64(keys, to_keys, comm, a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, &
                       f, to_f, g, to_g, h, to_h, options, stat)
        real(c_double), intent(inout), target :: keys(:), to_keys(:)
        type(*), intent(in) :: comm
        type(*), intent(inout), target, optional, dimension(..) :: &
            a, to_a, b, to_b, c, to_c, d, to_d, e, to_e, f, to_f, g, to_g, h, to_h
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call run(table_of(keys, a, b, c, d, e, f, g, h), &
                 table_of(to_keys, to_a, to_b, to_c, to_d, to_e, to_f, to_g, to_h), &
                 f64, comm, options, stat)
    end subroutine
end module
