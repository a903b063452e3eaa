/* Reads a grey image in Netpbm's PGM format: text (P2) or binary (P5), with 8 or 16 bits a pixel. */
#ifndef COMMON_PGM_H
#define COMMON_PGM_H
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include "must.h"

enum { PGM_MOST_PIXELS = 1 << 28 };

typedef struct {
    int columns, rows;
    uint16_t *pixels; /* top row first; for the caller to free */
} pgm_image;

/* The next character that is neither a space nor in a comment. */
static inline int pgm_skip(FILE *file) {
    for (int in_comment = 0;;) {
        int c = getc(file);
        in_comment = c == '#' || (in_comment && c != '\n' && c != '\r');
        if (c == EOF || !(in_comment || isspace(c))) return c;
    }
}

/* A whole number, and the one space or comment that ends it. -1 if anything else comes next. */
static inline long pgm_number(FILE *file, int *ending) {
    long value = -1;
    int c = pgm_skip(file);
    for (; isdigit(c) && value <= PGM_MOST_PIXELS / 10; c = getc(file)) value = (value < 0 ? 0 : 10 * value) + c - '0';
    if (c == '#')
        while (c != '\n' && c != '\r' && c != EOF) c = getc(file);
    *ending = c;
    return c == EOF || isspace(c) ? value : -1;
}

static inline long pgm_binary_pixel(FILE *file, long white) {
    int high = white > 255 ? getc(file) : 0, low = high == EOF ? EOF : getc(file);
    return low == EOF ? -1 : high * 256L + low;
}

/* After a header that ends in CR, an LF is part of it, unless the pixels need that byte. */
static inline void pgm_finish_crlf(FILE *file, long pixel_bytes) {
    long start = ftell(file);
    int skip = getc(file) == '\n' && !fseek(file, 0, SEEK_END) && ftell(file) - start > pixel_bytes;
    fseek(file, start + skip, SEEK_SET);
}

static inline int pgm_kind(FILE *file) {
    int c = pgm_skip(file);
    if (c == 0xef && getc(file) == 0xbb && getc(file) == 0xbf) c = pgm_skip(file); /* an editor's byte-order mark */
    return c == 'P' ? getc(file) : 0;
}

/* Stops the program, with the cause, if the file is not a whole PGM image. */
static inline pgm_image pgm_load(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) fail(path, strerror(errno));
    int kind = pgm_kind(file), ending;
    if (kind != '2' && kind != '5') fail(path, "not a grey PGM image, which starts with P2 or P5 in plain ASCII");
    long columns = pgm_number(file, &ending), rows = pgm_number(file, &ending), white = pgm_number(file, &ending);
    if (columns < 1 || rows < 1) fail(path, "the width and the height must be whole numbers above 0");
    if (columns > PGM_MOST_PIXELS / rows) fail(path, "more than 268,435,456 pixels");
    if (white < 1 || white > 65535) fail(path, "the largest value, after the height, must be from 1 to 65535");
    if (kind == '5' && ending == '\r') pgm_finish_crlf(file, columns * rows * (white > 255 ? 2 : 1));

    pgm_image image = {(int)columns, (int)rows, must_allocate((size_t)(columns * rows), sizeof(uint16_t))};
    for (long i = 0; i < columns * rows; i++) {
        long value = kind == '2' ? pgm_number(file, &ending) : pgm_binary_pixel(file, white);
        if (value < 0 || value > white) {
            char cause[128];
            snprintf(cause, sizeof cause, "the pixel in row %ld, column %ld is %s from 0 to %ld", i / columns + 1,
                     i % columns + 1, value < 0 && feof(file) ? "missing: expected a value" : "not a whole number",
                     white);
            fail(path, cause);
        }
        image.pixels[i] = (uint16_t)value;
    }
    if (kind == '2' && isdigit(pgm_skip(file))) fail(path, "there are more pixels than the width times the height");
    fclose(file);
    return image;
}

#endif
