/* Memory that grows with n, for the length of one call. */
#ifndef VQSORT_PAR_CALL_TEMPORARY_H
#define VQSORT_PAR_CALL_TEMPORARY_H

#include "par/call/member.h"

typedef struct {
    void *bytes; /* NULL if memory was short */
    size_t size;
} temporary;

temporary vqsort_allocate_array(size_t n, size_t element_size);
/* Has the team give the pages back, which would take one thread longer than the sort did. */
void vqsort_discard_temporary(member *self, temporary memory);
void vqsort_free_temporary(temporary memory);

#endif
