/* Fortran's unformatted sequential files: each record lies between two markers that give its
 * length. They have 4 or 8 bytes, in either order. A long record is a chain of subrecords, in which
 * a negative first marker says that another follows. */
#ifndef CLI_FORTRAN_H
#define CLI_FORTRAN_H

#include "cli/input.h"

bool looks_like_fortran(file_bytes file);

/* Of the record with this number, from 1; for 0, of the only one that holds more than one key.
 * Ends the program if there is no such record. */
key_places fortran_places(file_bytes file, vqsort_type type, size_t number);

#endif
