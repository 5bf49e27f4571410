! Writes the same records twice, as this compiler does: with the keys shuffled, and sorted.
program records
    implicit none
    integer, parameter :: n = 1000
    integer :: i
    call write_file('shuffled.dat', [(real(mod(i*7, n) - 500, kind(1d0)), i=0, n - 1)])
    call write_file('sorted.dat', [(real(i - 500, kind(1d0)), i=0, n - 1)])

contains

    subroutine write_file(name, keys)
        character(*), intent(in) :: name
        real(kind(1d0)), intent(in) :: keys(:)
        integer :: unit
        open (newunit=unit, file=name, form='unformatted', status='replace')
        write (unit) size(keys)
        write (unit) keys
        close (unit)
    end subroutine
end program
