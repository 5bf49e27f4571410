/* Running a call on a team: its size, its memory, its threads and its statistics. */
#ifndef VQSORT_PAR_CALL_LAUNCH_H
#define VQSORT_PAR_CALL_LAUNCH_H

#include "par/call/member.h"

typedef struct {
    const vqsort_options *options; /* complete */
    const void *data;              /* the array that the team divides, */
    size_t bytes;                  /* and its size */
    size_t effort;                 /* as many bytes of keys take as long to sort */
    void (*body)(member *leader, void *argument);
    void *argument;
} call;

/* Always runs the body, once: with no helpers, if threads or memory cannot be had. */
void vqsort_launch(const call *c);

#endif
