/* Lines on standard error. VQSORT_VERBOSE is 1 for all, 0 for none, and unset for warnings. */
#ifndef VQSORT_PAR_DIAGNOSTICS_H
#define VQSORT_PAR_DIAGNOSTICS_H

typedef enum { LOG_WARNING, LOG_DETAIL } log_level;

/* Prints "vqsort: subject: text". A text, which is static, is printed once in a process. */
void vqsort_log(log_level level, const char *subject, const char *text);

#endif
