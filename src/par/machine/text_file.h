/* The small files in which Linux describes itself. */
#ifndef VQSORT_PAR_TEXT_FILE_H
#define VQSORT_PAR_TEXT_FILE_H

#include <stddef.h>

enum { PATH_BYTES = 1024 };

/* An unreadable file reads as empty, as all do on other systems. */
void vqsort_read_text(const char *folder, const char *name, char *text, size_t size);

/* The members of a list such as "0-3,8". At least 1. */
size_t vqsort_count_listed(const char *folder, const char *name);

#endif
