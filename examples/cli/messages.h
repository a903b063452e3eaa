/* What goes to standard error, and the ways to stop. */
#ifndef CLI_MESSAGES_H
#define CLI_MESSAGES_H
#include <stddef.h>
#include <stdio.h>

#ifdef __GNUC__
#define LIKE_PRINTF __attribute__((format(printf, 1, 2)))
#define NEVER_RETURNS __attribute__((noreturn))
#else
#define LIKE_PRINTF
#define NEVER_RETURNS
#endif

LIKE_PRINTF void note(const char *format, ...);
LIKE_PRINTF void warn(const char *format, ...);                 /* the advice may be wrong */
LIKE_PRINTF void show_progress(const char *format, ...);        /* one line, redrawn, and only on a terminal */
LIKE_PRINTF NEVER_RETURNS void die(const char *format, ...);    /* exits with 1 */
LIKE_PRINTF NEVER_RETURNS void misuse(const char *format, ...); /* exits with 2: the command line is wrong */
void clear_progress(void);
/* Aligns the columns, but for very long cells. Only the end of a row may be empty. */
void print_table(FILE *out, const char *const *cells, int rows, int columns);

/* Zeroed memory that lasts until the command ends. Running out of it is a failure. */
void *allocate(size_t count, size_t size);
#define NEW(type, count) ((type *)allocate((size_t)(count), sizeof(type)))
LIKE_PRINTF char *formatted(const char *format, ...);

#endif
