/* Learning in advance whether a write will fit. Both return 0, or the errno that it would meet. */
#ifndef CLI_ROOM_H
#define CLI_ROOM_H

#include <sys/types.h>

/* For any descriptor. It changes nothing. */
int check_room(int fd, off_t size);

/* For an empty file that is removed after a failure. Where it can, it allocates the blocks. */
int reserve_room(int fd, off_t size);

#endif
