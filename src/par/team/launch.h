/* Running a call on a team: its size, its memory, its threads and its statistics. */
#ifndef VQSORT_PAR_LAUNCH_H
#define VQSORT_PAR_LAUNCH_H

#include "par/team/team.h"

typedef struct {
    const vqsort_options *options; /* complete */
    const void *data;              /* the array that the team divides, */
    size_t bytes;                  /* and its size */
    size_t effort;                 /* as many bytes of keys take as long to sort */
    void (*body)(team t, void *argument);
    void *argument;
} call;

/* Always runs the body: on the calling thread alone, if threads or memory cannot be had. In a
 * larger team the calling thread may have any rank, or none. */
void vqsort_launch(const call *c);

/* Not collective. NULL only for a team of one, if memory is short. */
thread_space *vqsort_space_of(member *self);

/* The member's buffers, for work on n elements. Empty if it has none, and they cannot be had or are
 * not worth allocating. Not collective. */
static inline scratch scratch_of(member *self, size_t n) {
    enum { WORTH_ALLOCATING = 1024 };
    thread_space *space = n > WORTH_ALLOCATING ? vqsort_space_of(self) : self->space;
    return space ? (scratch){space->local.buffers, BUFFER_BYTES} : NO_SCRATCH;
}

#endif
