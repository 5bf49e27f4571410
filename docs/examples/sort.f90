! Ranks cells by temperature, and sorts one row of a matrix.
program example
    use vqsort
    implicit none
    real(kind(1d0)) :: temperature(5) = [281.5d0, 310d0, 273d0, 310d0, 295.25d0]
    integer(vqsort_index) :: hottest(5)
    integer :: matrix(2, 3) = reshape([9, 6, 7, 5, 8, 4], [2, 3])

    call vqsort_argsort(temperature, hottest, vqsort_options(descending=.true.))
    if (any(hottest /= [2, 4, 5, 1, 3])) error stop 'wrong ranks'
    print '(a, *(1x, i0))', 'Cells from hot to cold:', hottest

    call vqsort_sort(matrix(1, :))
    if (any(matrix(1, :) /= [7, 8, 9]) .or. any(matrix(2, :) /= [6, 5, 4])) error stop 'wrong rows'
end program
