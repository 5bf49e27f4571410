/* A status line on standard error. */
#ifndef BENCH_PROGRESS_H
#define BENCH_PROGRESS_H

/* On a terminal, replaces the last status. Elsewhere prints a line, at most one in five seconds. */
__attribute__((format(printf, 1, 2))) void progress(const char *format, ...);
void progress_clear(void);

#endif
