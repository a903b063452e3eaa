#include "panel.h"
#include "number.h"

enum { MOST_DOTS = 1000, MOST_TICKS = 64, TICK_FONT = 11, LINE_HEIGHT = 12 };
enum { LONGEST_LABEL = 260, WIDEST_UP_LABEL = 116, WIDEST_NUMBER = 52, LABEL_GAP = 8 }; /* pixels */
#define LETTER_WIDTH 0.62 /* of the font's size: a little over the mean of the common sans-serif fonts */

void set_edges(double *edges, span places) {
    const double room = places.high > places.low ? (places.high - places.low) / 16 : fmax(fabs(places.low) / 16, 0.5);
    edges[0] = places.low - room;
    edges[1] = places.high + room;
}

/* ---- Rows ---- */

void draw_dot(const plot *p, double x, double y, double radius, const char *colour) {
    if (x >= p->x[0] && x <= p->x[1] && y >= p->y[0] && y <= p->y[1]) plot_mark(p, x, y, radius, colour);
}

int is_drawn(const experiment *e, int i) {
    return e->readings[i].state == BDC_READING_DONE && i % (1 + e->count / MOST_DOTS) == 0;
}

const char *name_place(const experiment *e, const reading *r) {
    return r->row < 0 ? "the model's choice" : formatted("row %d", sheet_row(e->sheet, r->row));
}

/* ---- Labels ---- */

/* From U+2E80 on, characters are square. */
static double text_width(const char *text, int font_size) {
    double width = 0;
    while (*text) width += text_next(&text) < 0x2E80 ? LETTER_WIDTH : 1;
    return width * font_size;
}

const char *fitted(const char *text, double pixels, int font_size) {
    int length = (int)fmin(text_length(text), pixels);
    while (length > 1 && text_width(shortened(text, length), font_size) > pixels) length--;
    return shortened(text, length);
}

int label_depth(const axis *a, double width) {
    double widest = 0;
    for (int k = 0; k < a->label_count; k++)
        widest = fmax(widest, text_width(fitted(a->labels[k], LONGEST_LABEL, TICK_FONT), TICK_FONT));
    return (widest + LABEL_GAP) * (a->label_count + 1) <= width || a->label_count == 0 ? 0 : (int)widest;
}

/* Round numbers between the edges, ascending: even steps, or powers of ten, with twice and five times each if few. */
static int choose_ticks(scale s, const double *edges, double *ticks) {
    static const double multiples[] = {1, 2, 5};
    const double low = number_at(s, edges[0]), high = number_at(s, edges[1]), decades = edges[1] - edges[0];
    int count = 0;
    if (!s.is_log || decades < 1) {
        const double step = fmax(plot_tick_step(high - low), s.is_whole), first = ceil(low / step - 1e-9);
        for (; count < MOST_TICKS && first + count <= high / step + 1e-9; count++)
            ticks[count] = (first + count) * step;
        return count;
    }
    if (s.shift > 0 && low <= 0) ticks[count++] = 0;
    for (int power = (int)floor(log10(fmax(low, s.shift))); power <= edges[1]; power += (int)ceil(decades / 8))
        for (int k = 0; k < (decades < 3 ? 3 : 1) && count < MOST_TICKS; k++) {
            const double tick = multiples[k] * pow(10, power);
            if (tick >= fmax(low, s.shift) && tick <= high) ticks[count++] = tick;
        }
    return count;
}

/* A tick that would touch the last one is left out. Up the side, long numbers are made small, to clear the axis's name.
 */
double draw_ticks(const plot *p, scale s, int on_y) {
    double ticks[MOST_TICKS], widest = 0, last = HUGE_VAL;
    const char *labels[MOST_TICKS];
    const int count = choose_ticks(s, on_y ? p->y : p->x, ticks);
    for (int k = 0; k < count; k++) {
        int digits = 6;
        while (digits < DBL_DIG && number_round(ticks[k], digits) != number_round(ticks[k], DBL_DIG - 1)) digits++;
        labels[k] = formatted("%.*g", digits, ticks[k] + 0);
        widest = fmax(widest, text_width(labels[k], TICK_FONT));
    }
    for (int k = 0; k < count; k++) {
        const double place = place_on(s, ticks[k]), pixel = on_y ? plot_y(p, place) : plot_x(p, place);
        if (fabs(pixel - last) < (on_y ? LINE_HEIGHT : widest + LABEL_GAP)) continue;
        last = pixel;
        if (on_y) {
            plot_segment(p, p->x[0], place, p->x[1], place, "#dddddd", PLOT_THIN);
            svg_text(p->file, p->left - 6, pixel + 4, (int)(TICK_FONT * fmin(1, WIDEST_NUMBER / widest)), "end",
                     labels[k]);
        } else {
            svg_text(p->file, pixel, p->top + p->height + 16, TICK_FONT, "middle", labels[k]);
        }
    }
    return fmin(widest, WIDEST_NUMBER);
}

static void draw_turned(FILE *file, double x, double y, int size, const char *anchor, const char *text) {
    fputs("<g transform='rotate(-90)'>", file);
    svg_text(file, -y, x, size, anchor, text);
    fputs("</g>\n", file);
}

void draw_result_axis(const plot *p, const view *v, int k, int on_y) {
    const char *name = fitted(experiment_result_name(v->experiment, k), on_y ? p->height : p->width, 12);
    const double width = draw_ticks(p, v->scales[k], on_y);
    if (on_y)
        draw_turned(p->file, p->left - width - 14, p->top + p->height / 2, 12, "middle", name);
    else
        svg_text(p->file, p->left + p->width / 2, p->top + p->height + 34, 12, "middle", name);
    double levels[3];
    find_levels(v->experiment, k, levels);
    for (const double *at = levels; at < levels + 3; at++) {
        if (isfinite(*at) && on_y) plot_segment(p, p->x[0], *at, p->x[1], *at, PLOT_RED, PLOT_DASHED);
        if (isfinite(*at) && !on_y) plot_segment(p, *at, p->y[0], *at, p->y[1], PLOT_RED, PLOT_DASHED);
    }
}

void draw_axis_labels(const plot *p, const axis *a, int on_y) {
    const int stride = 1 + (int)(a->label_count * LINE_HEIGHT / (on_y ? p->height : p->width));
    const int is_turned = label_depth(a, p->width) > 0;
    for (int k = 0; k < a->label_count; k += stride) {
        const char *text = fitted(a->labels[k], on_y ? WIDEST_UP_LABEL : LONGEST_LABEL, TICK_FONT);
        if (on_y)
            svg_text(p->file, p->left - 6, plot_y(p, k) + 4, TICK_FONT, "end", text);
        else if (is_turned)
            draw_turned(p->file, plot_x(p, k) + 4, p->top + p->height + 6, TICK_FONT, "end", text);
        else
            svg_text(p->file, plot_x(p, k), p->top + p->height + 16, TICK_FONT, "middle", text);
    }
    if (!a->labels) draw_ticks(p, axis_scale(a), on_y);
}
