/* Telling text from keys. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <stddef.h>

/* The name of the encoding in which these bytes are text, or NULL. */
const char *text_encoding(const unsigned char *bytes, size_t size);

#endif
