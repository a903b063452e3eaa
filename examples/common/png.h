/* Writes an uncompressed PNG image as base64 text, to embed in an SVG file. */
#ifndef COMMON_PNG_H
#define COMMON_PNG_H
#include <stdint.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    uint32_t held; /* bits that do not yet fill a base64 digit */
    int held_count;
    uint32_t crc, sum, sum_of_sums; /* the chunk's CRC-32, and the two halves of the pixels' Adler-32 */
} png_writer;

static inline void png_bits(png_writer *png, uint32_t bits, int count) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    png->held = png->held << count | bits;
    for (png->held_count += count; png->held_count >= 6; png->held_count -= 6)
        putc(digits[png->held >> (png->held_count - 6) & 63], png->file);
}

/* The lowest `bytes` of the value, highest first. */
static inline void png_put(png_writer *png, uint32_t value, int bytes) {
    while (bytes-- > 0) {
        uint32_t byte = value >> 8 * bytes & 255;
        png_bits(png, byte, 8);
        png->crc ^= byte;
        for (int bit = 0; bit < 8; bit++) png->crc = png->crc >> 1 ^ (png->crc & 1 ? 0xedb88320 : 0);
    }
}

static inline void png_begin_chunk(png_writer *png, const char *name, uint32_t length) {
    png_put(png, length, 4);
    png->crc = UINT32_MAX;
    while (*name) png_put(png, (unsigned char)*name++, 1);
}

static inline void png_end_chunk(png_writer *png) { png_put(png, ~png->crc, 4); }

/* One row as a stored deflate block: its length, the length's complement, "no filter", the pixels. */
static inline void png_row(png_writer *png, const unsigned char *rgb, uint32_t length, int last) {
    png_put(png, last != 0, 1);
    for (int shift = 0; shift < 32; shift += 8) png_put(png, (~length << 16 | length) >> shift, 1);
    for (uint32_t i = 0; i < length; i++) {
        uint32_t byte = i ? rgb[i - 1] : 0;
        png_put(png, byte, 1);
        png->sum = (png->sum + byte) % 65521;
        png->sum_of_sums = (png->sum_of_sums + png->sum) % 65521;
    }
}

/* Three bytes a pixel, top row first, and at most 21,844 columns. */
static inline void png_write_base64(FILE *file, const unsigned char *rgb, int columns, int rows) {
    png_writer png = {.file = file, .sum = 1};
    uint32_t row_length = 1 + 3 * (uint32_t)columns;
    png_put(&png, 0x89504e47, 4); /* the signature */
    png_put(&png, 0x0d0a1a0a, 4);
    png_begin_chunk(&png, "IHDR", 13);
    png_put(&png, (uint32_t)columns, 4);
    png_put(&png, (uint32_t)rows, 4);
    png_put(&png, 0x0802, 2); /* 8-bit RGB */
    png_put(&png, 0, 3);
    png_end_chunk(&png);
    png_begin_chunk(&png, "IDAT", 6 + (uint32_t)rows * (5 + row_length));
    png_put(&png, 0x7801, 2); /* zlib's header */
    for (int row = 0; row < rows; row++) png_row(&png, rgb + 3 * row * columns, row_length, row == rows - 1);
    png_put(&png, png.sum_of_sums << 16 | png.sum, 4);
    png_end_chunk(&png);
    png_begin_chunk(&png, "IEND", 0);
    png_end_chunk(&png);
    int padding = (6 - png.held_count) % 6;
    png_bits(&png, 0, padding);
    fprintf(file, "%.*s", padding / 2, "==");
}

#endif
