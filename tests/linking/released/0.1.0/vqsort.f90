! The Fortran interface of vqsort. Compile this file with your program, and link libvqsort.
! It needs the C interoperability of Fortran 2018. MIT licence.
!
!   call vqsort_sort(keys [, options, stat])
!   call vqsort_select(keys, k [, options, stat])        keys(k) becomes the k-th key
!   call vqsort_argsort(keys, indices [, options, stat]) keys(indices) is sorted; stable
!
! keys is a rank-one array of 8- to 64-bit integers, or of 32- or 64-bit reals. k and indices have
! the kind vqsort_index, and count from 1 whatever the array's bounds. A section that is not
! contiguous is copied in and out. As with allocate, an error stops the program unless stat is given.
module vqsort
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: vqsort_sort, vqsort_select, vqsort_argsort

    integer, parameter, public :: vqsort_index = c_size_t
    integer, parameter, public :: vqsort_ok = 0, vqsort_invalid_argument = 1, &
                                  vqsort_out_of_memory = 2
    integer, parameter, public :: vqsort_placement_auto = 0, vqsort_placement_off = 1, &
                                  vqsort_placement_migrate = 2

    ! The fields mean what they do in vqsort.h.
    type, public :: vqsort_options
        integer :: threads = 0
        logical :: descending = .false.
        logical :: nan_first = .false.
        integer(vqsort_index) :: base_case = 0
        integer(c_int64_t) :: seed = 0
        integer :: placement = vqsort_placement_auto
    end type

    ! vqsort_type and vqsort_options of vqsort.h.
    integer(c_int), parameter :: i8 = 0, i16 = 2, i32 = 4, i64 = 6, f32 = 12, f64 = 13
    type, bind(c) :: c_options
        integer(c_size_t) :: size
        integer(c_int) :: threads
        logical(c_bool) :: descending, nan_first, stable = .false.
        integer(c_size_t) :: base_case
        integer(c_int64_t) :: seed
        integer(c_int) :: placement
        type(c_ptr) :: workspace = c_null_ptr, stats = c_null_ptr
        type(c_funptr) :: observer = c_null_funptr
        type(c_ptr) :: observer_context = c_null_ptr
    end type

    ! The arrays are assumed-size, so the compiler packs those that need it.
    interface
        integer(c_int) function c_sort(keys, n, key_type, options) bind(c, name='vqsort_sort')
            import
            type(*), intent(inout) :: keys(*)
            integer(c_size_t), value :: n
            integer(c_int), value :: key_type
            type(c_options), intent(in) :: options
        end function

        integer(c_int) function c_select(keys, n, k, key_type, options) &
            bind(c, name='vqsort_select')
            import
            type(*), intent(inout) :: keys(*)
            integer(c_size_t), value :: n, k
            integer(c_int), value :: key_type
            type(c_options), intent(in) :: options
        end function

        integer(c_int) function c_argsort(keys, n, indices, key_type, options) &
            bind(c, name='vqsort_argsort')
            import
            type(*), intent(in) :: keys(*)
            integer(c_size_t), value :: n
            integer(c_size_t), intent(inout) :: indices(*)
            integer(c_int), value :: key_type
            type(c_options), intent(in) :: options
        end function
    end interface

    interface vqsort_sort
        module procedure sort_i8, sort_i16, sort_i32, sort_i64, sort_f32, sort_f64
    end interface

    interface vqsort_select
        module procedure select_i8, select_i16, select_i32, select_i64, select_f32, select_f64
    end interface

    interface vqsort_argsort
        module procedure argsort_i8, argsort_i16, argsort_i32, argsort_i64, argsort_f32, argsort_f64
    end interface

contains

    type(c_options) function to_c(options)
        type(vqsort_options), intent(in), optional :: options
        type(vqsort_options) :: o
        if (present(options)) o = options
        to_c = c_options(size=0, threads=o%threads, descending=logical(o%descending, c_bool), &
                         nan_first=logical(o%nan_first, c_bool), base_case=o%base_case, &
                         seed=o%seed, placement=o%placement)
        to_c%size = c_sizeof(to_c)
    end function

    subroutine report(status, stat)
        integer(c_int), intent(in) :: status
        integer, intent(out), optional :: stat
        if (present(stat)) then
            stat = status
        else if (status == vqsort_out_of_memory) then
            error stop 'vqsort: out of memory'
        else if (status /= vqsort_ok) then
            error stop 'vqsort: invalid argument'
        end if
    end subroutine

    subroutine argsort(keys, n, indices, key_type, options, stat)
        type(*), intent(in) :: keys(*)
        integer(c_size_t), intent(in) :: n
        integer(vqsort_index), intent(inout) :: indices(:)
        integer(c_int), intent(in) :: key_type
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        integer(c_int) :: status
        status = vqsort_invalid_argument
        if (size(indices, kind=c_size_t) == n) &
            status = c_argsort(keys, n, indices, key_type, to_c(options))
        if (status == vqsort_ok) indices = indices + 1
        call report(status, stat)
    end subroutine

    ! Fortran has no templates: the rest only names each kind of key.

    subroutine sort_i8(keys, options, stat)
        integer(c_int8_t), intent(inout) :: keys(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_sort(keys, size(keys, kind=c_size_t), i8, to_c(options)), stat)
    end subroutine

    subroutine sort_i16(keys, options, stat)
        integer(c_int16_t), intent(inout) :: keys(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_sort(keys, size(keys, kind=c_size_t), i16, to_c(options)), stat)
    end subroutine

    subroutine sort_i32(keys, options, stat)
        integer(c_int32_t), intent(inout) :: keys(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_sort(keys, size(keys, kind=c_size_t), i32, to_c(options)), stat)
    end subroutine

    subroutine sort_i64(keys, options, stat)
        integer(c_int64_t), intent(inout) :: keys(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_sort(keys, size(keys, kind=c_size_t), i64, to_c(options)), stat)
    end subroutine

    subroutine sort_f32(keys, options, stat)
        real(c_float), intent(inout) :: keys(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_sort(keys, size(keys, kind=c_size_t), f32, to_c(options)), stat)
    end subroutine

    subroutine sort_f64(keys, options, stat)
        real(c_double), intent(inout) :: keys(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_sort(keys, size(keys, kind=c_size_t), f64, to_c(options)), stat)
    end subroutine

    subroutine select_i8(keys, k, options, stat)
        integer(c_int8_t), intent(inout) :: keys(:)
        integer(vqsort_index), intent(in) :: k
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_select(keys, size(keys, kind=c_size_t), k - 1, i8, to_c(options)), stat)
    end subroutine

    subroutine select_i16(keys, k, options, stat)
        integer(c_int16_t), intent(inout) :: keys(:)
        integer(vqsort_index), intent(in) :: k
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_select(keys, size(keys, kind=c_size_t), k - 1, i16, to_c(options)), stat)
    end subroutine

    subroutine select_i32(keys, k, options, stat)
        integer(c_int32_t), intent(inout) :: keys(:)
        integer(vqsort_index), intent(in) :: k
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_select(keys, size(keys, kind=c_size_t), k - 1, i32, to_c(options)), stat)
    end subroutine

    subroutine select_i64(keys, k, options, stat)
        integer(c_int64_t), intent(inout) :: keys(:)
        integer(vqsort_index), intent(in) :: k
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_select(keys, size(keys, kind=c_size_t), k - 1, i64, to_c(options)), stat)
    end subroutine

    subroutine select_f32(keys, k, options, stat)
        real(c_float), intent(inout) :: keys(:)
        integer(vqsort_index), intent(in) :: k
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_select(keys, size(keys, kind=c_size_t), k - 1, f32, to_c(options)), stat)
    end subroutine

    subroutine select_f64(keys, k, options, stat)
        real(c_double), intent(inout) :: keys(:)
        integer(vqsort_index), intent(in) :: k
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call report(c_select(keys, size(keys, kind=c_size_t), k - 1, f64, to_c(options)), stat)
    end subroutine

    subroutine argsort_i8(keys, indices, options, stat)
        integer(c_int8_t), intent(in) :: keys(:)
        integer(vqsort_index), intent(inout) :: indices(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call argsort(keys, size(keys, kind=c_size_t), indices, i8, options, stat)
    end subroutine

    subroutine argsort_i16(keys, indices, options, stat)
        integer(c_int16_t), intent(in) :: keys(:)
        integer(vqsort_index), intent(inout) :: indices(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call argsort(keys, size(keys, kind=c_size_t), indices, i16, options, stat)
    end subroutine

    subroutine argsort_i32(keys, indices, options, stat)
        integer(c_int32_t), intent(in) :: keys(:)
        integer(vqsort_index), intent(inout) :: indices(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call argsort(keys, size(keys, kind=c_size_t), indices, i32, options, stat)
    end subroutine

    subroutine argsort_i64(keys, indices, options, stat)
        integer(c_int64_t), intent(in) :: keys(:)
        integer(vqsort_index), intent(inout) :: indices(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call argsort(keys, size(keys, kind=c_size_t), indices, i64, options, stat)
    end subroutine

    subroutine argsort_f32(keys, indices, options, stat)
        real(c_float), intent(in) :: keys(:)
        integer(vqsort_index), intent(inout) :: indices(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call argsort(keys, size(keys, kind=c_size_t), indices, f32, options, stat)
    end subroutine

    subroutine argsort_f64(keys, indices, options, stat)
        real(c_double), intent(in) :: keys(:)
        integer(vqsort_index), intent(inout) :: indices(:)
        type(vqsort_options), intent(in), optional :: options
        integer, intent(out), optional :: stat
        call argsort(keys, size(keys, kind=c_size_t), indices, f64, options, stat)
    end subroutine
end module
