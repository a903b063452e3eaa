/* Pictures as SVG. Open a file, describe each panel with a `plot`, and draw in the data's own units:
 *
 *     FILE *file = svg_open("build/wave.svg", 640, 400);
 *     plot p = {.file = file, .left = 70, .top = 40, .width = 540, .height = 300, .x = {0, 1}, .y = {-2, 2}};
 *     plot_axes(&p, "A wave", "time", "height");
 *     plot_line(&p, times, heights, count, PLOT_BLUE, PLOT_SOLID);
 *     plot_legend(&p, "measured", PLOT_BLUE, PLOT_SOLID);
 *     svg_close(file);
 */
#ifndef COMMON_PLOT_H
#define COMMON_PLOT_H
#include <errno.h>
#include <math.h>
#include <string.h>
#include "must.h"
#include "png.h"

/* Okabe and Ito's colours, which the colour-blind can tell apart. */
#define PLOT_BLUE "#0072b2"
#define PLOT_RED "#d55e00"
#define PLOT_GREEN "#009e73"
#define PLOT_ORANGE "#e69f00"
#define PLOT_PINK "#cc79a7"
#define PLOT_SKY "#56b4e9"
#define PLOT_GREY "#888888"
#define PLOT_INK "#222222"

typedef enum { PLOT_SOLID, PLOT_DASHED, PLOT_THIN, PLOT_DOT } plot_style; /* a dot is for legends */

typedef struct {
    FILE *file;
    double left, top, width, height; /* in pixels; the labels go outside */
    double x[2], y[2];               /* the values at the edges */
    int log_y;
    int legend_rows; /* drawn so far */
} plot;

static inline FILE *svg_open(const char *path, int width, int height) {
    FILE *file = fopen(path, "w");
    if (!file) fail(path, strerror(errno));
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='%d' "
            "height='%d' viewBox='0 0 %d %d' font-family='Helvetica, Arial, sans-serif'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n",
            width, height, width, height);
    return file;
}

static inline void svg_close(FILE *file) {
    fputs("</svg>\n", file);
    int failed = ferror(file);
    if (fclose(file) || failed) fail("writing a picture", strerror(errno));
}

/* UTF-8 text at a pixel. The anchor is "start", "middle" or "end". */
static inline void svg_text(FILE *file, double x, double y, int size, const char *anchor, const char *text) {
    fprintf(file, "<text x='%.1f' y='%.1f' font-size='%d' text-anchor='%s' fill='" PLOT_INK "'>", x, y, size, anchor);
    for (; *text; text++) {
        if (strchr("<>&", *text))
            fprintf(file, "&#%d;", *text);
        else
            putc((unsigned char)*text < ' ' ? ' ' : *text, file);
    }
    fputs("</text>\n", file);
}

static inline double plot_x(const plot *p, double x) {
    return p->left + p->width * (x - p->x[0]) / (p->x[1] - p->x[0]);
}

static inline double plot_y(const plot *p, double y) {
    double share =
        p->log_y ? log(fmax(y / p->y[0], 1e-9)) / log(p->y[1] / p->y[0]) : (y - p->y[0]) / (p->y[1] - p->y[0]);
    return p->top + p->height * (1 - share);
}

/* Opens an element that hides whatever leaves the panel. "</svg>" ends it. */
static inline void plot_clip(const plot *p) {
    fprintf(p->file, "<svg x='%g' y='%g' width='%g' height='%g' viewBox='%g %g %g %g'>", p->left, p->top, p->width,
            p->height, p->left, p->top, p->width, p->height);
}

static inline void plot_stroke(FILE *file, const char *colour, plot_style style) {
    fprintf(file, " fill='none' stroke='%s' stroke-width='%s' stroke-linejoin='round'%s/>", colour,
            style == PLOT_THIN ? "0.8" : "2", style == PLOT_DASHED ? " stroke-dasharray='6 4'" : "");
}

static inline void plot_vertex(const plot *p, double x, double y) {
    fprintf(p->file, "%.1f,%.1f ", plot_x(p, x), plot_y(p, y));
}

static inline void plot_line(const plot *p, const double *x, const double *y, int count, const char *colour,
                             plot_style style) {
    plot_clip(p);
    fputs("<polyline points='", p->file);
    for (int i = 0; i < count; i++) plot_vertex(p, x[i], y[i]);
    putc('\'', p->file);
    plot_stroke(p->file, colour, style);
    fputs("</svg>\n", p->file);
}

static inline void plot_segment(const plot *p, double from_x, double from_y, double to_x, double to_y,
                                const char *colour, plot_style style) {
    plot_line(p, (double[]){from_x, to_x}, (double[]){from_y, to_y}, 2, colour, style);
}

/* Shades y[i] - spread[i] .. y[i] + spread[i]. */
static inline void plot_band(const plot *p, const double *x, const double *y, const double *spread, int count,
                             const char *colour) {
    plot_clip(p);
    fputs("<polygon points='", p->file);
    for (int i = 0; i < count; i++) plot_vertex(p, x[i], y[i] + spread[i]);
    for (int i = count; i-- > 0;) plot_vertex(p, x[i], y[i] - spread[i]);
    fprintf(p->file, "' fill='%s' opacity='0.18'/></svg>\n", colour);
}

static inline void plot_bar(const plot *p, double left, double bottom, double right, double top, const char *colour) {
    fprintf(p->file, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>\n", plot_x(p, left),
            plot_y(p, top), plot_x(p, right) - plot_x(p, left), plot_y(p, bottom) - plot_y(p, top), colour);
}

static inline void svg_dot(FILE *file, double x, double y, double radius, const char *colour) {
    fprintf(file, "<circle cx='%.1f' cy='%.1f' r='%g' fill='%s' stroke='white' stroke-width='0.8'/>\n", x, y, radius,
            colour);
}

/* A dot, with a radius in pixels. */
static inline void plot_mark(const plot *p, double x, double y, double radius, const char *colour) {
    svg_dot(p->file, plot_x(p, x), plot_y(p, y), radius, colour);
}

/* An outline, with a radius in x's units. */
static inline void plot_circle(const plot *p, double x, double y, double radius, const char *colour, plot_style style) {
    plot_clip(p);
    fprintf(p->file, "<circle cx='%.1f' cy='%.1f' r='%.1f'", plot_x(p, x), plot_y(p, y),
            plot_x(p, x + radius) - plot_x(p, x));
    plot_stroke(p->file, colour, style);
    fputs("</svg>\n", p->file);
}

/* Adds a row to the legend, which is to the right of the panel and needs about 150 pixels. */
static inline void plot_legend(plot *p, const char *label, const char *colour, plot_style style) {
    double x = p->left + p->width + 14, y = p->top + 8 + 18 * p->legend_rows++;
    if (style == PLOT_DOT) {
        svg_dot(p->file, x + 11, y, 5, colour);
    } else {
        fprintf(p->file, "<path d='M%g %gh22'", x, y);
        plot_stroke(p->file, colour, style);
    }
    svg_text(p->file, x + 28, y + 4, 12, "start", label);
}

/* 1, 2 or 5 times a power of ten, for at most eight ticks. */
static inline double plot_tick_step(double range) {
    double power = pow(10, floor(log10(range / 8))), needed = range / 8 / power;
    return power * (needed > 5 ? 10 : needed > 2 ? 5 : 2);
}

static inline void plot_tick(const plot *p, int on_y, double value) {
    char label[32];
    snprintf(label, sizeof label, "%g", value);
    if (on_y) {
        plot_segment(p, p->x[0], value, p->x[1], value, "#dddddd", PLOT_THIN);
        svg_text(p->file, p->left - 6, plot_y(p, value) + 4, 11, "end", label);
    } else {
        svg_text(p->file, plot_x(p, value), p->top + p->height + 16, 11, "middle", label);
    }
}

static inline void plot_ticks(const plot *p, int on_y) {
    const double *ends = on_y ? p->y : p->x;
    int decades = on_y && p->log_y;
    double low = decades ? log10(ends[0]) : ends[0], high = decades ? log10(ends[1]) : ends[1];
    if (!(high > low)) return;
    double step = decades ? ceil((high - low) / 8) : plot_tick_step(high - low), first = ceil(low / step - 1e-9);
    for (int i = 0; first + i <= high / step + 1e-9; i++)
        plot_tick(p, on_y, decades ? pow(10, (first + i) * step) : (first + i) * step);
}

/* The frame and the title. An axis whose label is NULL has no ticks either. */
static inline void plot_axes(const plot *p, const char *title, const char *x_label, const char *y_label) {
    svg_text(p->file, p->left, p->top - 10, 14, "start", title);
    if (x_label) {
        plot_ticks(p, 0);
        svg_text(p->file, p->left + p->width / 2, p->top + p->height + 34, 12, "middle", x_label);
    }
    if (y_label) {
        plot_ticks(p, 1);
        fputs("<g transform='rotate(-90)'>", p->file);
        svg_text(p->file, -p->top - p->height / 2, p->left - 46, 12, "middle", y_label);
        fputs("</g>\n", p->file);
    }
    fprintf(p->file, "<rect x='%g' y='%g' width='%g' height='%g'", p->left, p->top, p->width, p->height);
    plot_stroke(p->file, PLOT_GREY, PLOT_THIN);
}

typedef enum { PLOT_HEAT, PLOT_GREYS, PLOT_RELIEF } plot_palette; /* relief is lit from the top left */

/* Channel 0, 1 or 2 of the colour that is `share` of the way along a palette. */
static inline double plot_channel(plot_palette palette, double share, int channel) {
    static const double stops[][5][3] = {
        {{40, 20, 90}, {55, 90, 145}, {35, 150, 140}, {120, 205, 85}, {250, 235, 70}},
        {{0, 0, 0}, {64, 64, 64}, {128, 128, 128}, {191, 191, 191}, {255, 255, 255}},
        {{38, 98, 104}, {108, 158, 108}, {216, 202, 138}, {186, 132, 90}, {250, 244, 238}}};
    double along = 4 * fmin(fmax(share, 0), 1);
    int stop = along < 3 ? (int)along : 3;
    return (stop + 1 - along) * stops[palette][stop][channel] + (along - stop) * stops[palette][stop + 1][channel];
}

/* Fills the panel with a grid of values, top row first, coloured from `low` to `high`. */
static inline void plot_heat(const plot *p, const double *values, int columns, int rows, double low, double high,
                             plot_palette palette) {
    unsigned char *rgb = must_allocate((size_t)columns * (size_t)rows, 3);
    for (int i = 0; i < columns * rows; i++) {
        double west = values[i % columns ? i - 1 : i], north = values[i >= columns ? i - columns : i];
        double rise = (2 * values[i] - west - north) / (high - low) * columns;
        double light = palette == PLOT_RELIEF && high > low ? 1 + 0.3 * tanh(rise / 16) : 1;
        for (int c = 0; c < 3; c++)
            rgb[3 * i + c] =
                (unsigned char)fmin(255, light * plot_channel(palette, (values[i] - low) / (high - low), c));
    }
    fprintf(p->file, "<image x='%g' y='%g' width='%g' height='%g' preserveAspectRatio='none' ", p->left, p->top,
            p->width, p->height);
    fputs("xlink:href='data:image/png;base64,", p->file);
    png_write_base64(p->file, rgb, columns, rows);
    fputs("'/>\n", p->file);
    free(rgb);
}

#endif
