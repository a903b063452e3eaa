#define _POSIX_C_SOURCE 200809L
#include "messages.h"
#include "text.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int progress_is_shown;

void clear_progress(void) {
    if (progress_is_shown) fputs("\r\033[K", stderr);
    progress_is_shown = 0;
}

#define SAY(opening, format, ending) \
    do { \
        va_list arguments; \
        va_start(arguments, format); \
        clear_progress(); \
        fputs("bdc: " opening, stderr); \
        vfprintf(stderr, format, arguments); \
        fputs(ending, stderr); \
        va_end(arguments); \
    } while (0)

void note(const char *format, ...) { SAY("", format, "\n"); }

void warn(const char *format, ...) { SAY("warning: ", format, "\n"); }

void show_progress(const char *format, ...) {
    if (!isatty(STDERR_FILENO)) return;
    SAY("", format, "");
    progress_is_shown = 1;
}

void die(const char *format, ...) {
    SAY("", format, "\n");
    exit(1);
}

void misuse(const char *format, ...) {
    SAY("", format, "\nTry 'bdc --help'.\n");
    exit(2);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) die("there is not enough memory");
    return memory;
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = NEW(char, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void print_table(FILE *out, const char *const *cells, int rows, int columns) {
    enum { WIDEST_ALIGNED = 56 };
    int *widths = NEW(int, columns);
    for (int i = 0; i < rows * columns; i++) {
        const int length = text_length(cells[i]);
        if (length > widths[i % columns] && length <= WIDEST_ALIGNED) widths[i % columns] = length;
    }
    for (const char *const *row = cells; row < cells + rows * columns; row += columns) {
        fprintf(out, "  %s", *row);
        for (int j = 1; j < columns && *row[j]; j++) {
            const int padding = widths[j - 1] - text_length(row[j - 1]);
            fprintf(out, "%*s  %s", padding > 0 ? padding : 0, "", row[j]);
        }
        putc('\n', out);
    }
    free(widths);
}
