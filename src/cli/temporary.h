/* The program's one temporary file, which any exit or fatal signal removes. A failure leaves its
 * cause in errno. */
#ifndef CLI_TEMPORARY_H
#define CLI_TEMPORARY_H

#include <stdbool.h>
#include <sys/types.h>

/* Returns its descriptor, or -1. The kernel applies the umask or the folder's default ACL to the
 * mode. Call it before any thread starts, and keep the folder open. */
int create_temporary(int folder, mode_t mode);

/* Gives it a lasting name in the same folder. */
bool rename_temporary(const char *name);

#endif
