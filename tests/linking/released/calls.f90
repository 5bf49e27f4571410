! A program of 0.2.0: each subroutine of the module. Lines are only ever added.
program calls
    use vqsort
    implicit none
    integer :: cell(4) = [7, 2, 7, 1], order(4), rows(2, 2), first(1, 2), stat
    integer(vqsort_index) :: wide(4)
    real :: mass(4) = [1., 2., 3., 4.]
    character :: name(4) = ['a', 'b', 'c', 'd']

    call vqsort_order(order, vqsort_column(cell), vqsort_column(mass, .true., nan_first=.true.))
    call vqsort_permute(order, cell, mass, name, options=vqsort_options(threads=2))
    if (any(name /= ['d', 'b', 'c', 'a'])) error stop 'order, permute'
    call vqsort_segments_by_key(mass, name, [1, 3, 5])
    if (any(name /= ['b', 'd', 'a', 'c'])) error stop 'segments_by_key'
    call vqsort_argsort(mass, wide)
    call vqsort_argselect(mass, 4, order)
    if (any(wide /= [3, 1, 4, 2]) .or. order(4) /= 2) error stop 'argsort, argselect'
    call vqsort_order(mass, order(1:1), vqsort_options(descending=.true.))
    if (order(1) /= 2) error stop 'top-k'
    call vqsort_by_key(mass, name, vqsort_options(stable=.true., ties_by_value=.true.), stat)
    if (stat /= vqsort_ok .or. any(name /= ['a', 'b', 'c', 'd'])) error stop 'by_key'
    rows = reshape([2, 1, 3, 4], [2, 2])
    call vqsort_order_rows(rows, first)
    if (any(first(1, :) /= [2, 1])) error stop 'order_rows'
    call vqsort_by_key(rows(1, :), rows(2, :), vqsort_options(descending=.true.))
    if (any(rows(:, 1) /= [3, 4])) error stop 'sections that interleave'
    cell = [4, 3, 2, 1]
    call vqsort_segments(cell, [1, 3, 5])
    if (any(cell /= [3, 4, 1, 2])) error stop 'segments'
    call vqsort_select_many(cell, [1, 4])
    call vqsort_partial_sort(cell, 2, vqsort_options(min_is_missing=.true.))
    call vqsort_select(cell, 3)
    if (cell(3) /= 3) error stop 'selections'
    call vqsort_select(cell, 5, stat=stat)
    if (stat /= vqsort_invalid_argument) error stop 'stat'
    if (len(vqsort_version()//vqsort_isa()//vqsort_status_string(stat)) < 20) error stop 'names'
end program
