#include "panel.h"

enum { MOST_DOTS = 1000, LONGEST_LABEL = 40, LETTER_WIDTH = 7, LINE_HEIGHT = 12, LOG_TICKS = 4 };

void set_edges(double *edges, double low, double high) {
    low = fmax(low, -1e300);
    high = fmin(high, 1e300);
    const double room = high > low ? (high - low) / 16 : fmax(fabs(low) / 16, 0.5);
    edges[0] = low - room;
    edges[1] = high + room;
}

double place_of(const axis *a, double x) { return a->range.scale == BDC_SCALE_LOG ? log10(x) : x; }

double x_at_place(const axis *a, double place) { return a->range.scale == BDC_SCALE_LOG ? pow(10, place) : place; }

void draw_dot(const plot *p, double x, double y, double radius, const char *colour) {
    if (x >= p->x[0] && x <= p->x[1] && y >= p->y[0] && y <= p->y[1]) plot_mark(p, x, y, radius, colour);
}

int is_drawn(const experiment *e, int i) {
    return e->readings[i].state == BDC_READING_DONE && i % (1 + e->count / MOST_DOTS) == 0;
}

const char *name_place(const experiment *e, const reading *r) {
    return r->row < 0 ? "the model's choice" : formatted("row %d", sheet_row(e->sheet, r->row));
}

int label_depth(const axis *a, double width) {
    int longest = 0;
    for (int k = 0; k < a->label_count; k++) {
        const int length = text_length(shortened(a->labels[k], LONGEST_LABEL));
        if (length > longest) longest = length;
    }
    return (longest + 1) * LETTER_WIDTH * a->label_count <= width ? 0 : longest * LETTER_WIDTH;
}

static void draw_label(const plot *p, int on_y, int is_turned, double place, const char *text) {
    if (on_y) {
        svg_text(p->file, p->left - 6, plot_y(p, place) + 4, 11, "end", text);
    } else if (is_turned) {
        fputs("<g transform='rotate(-90)'>", p->file);
        svg_text(p->file, -p->top - p->height - 6, plot_x(p, place) + 4, 11, "end", text);
        fputs("</g>\n", p->file);
    } else {
        svg_text(p->file, plot_x(p, place), p->top + p->height + 16, 11, "middle", text);
    }
}

void draw_axis_labels(const plot *p, const axis *a, int on_y) {
    const int stride = 1 + (int)(a->label_count * LINE_HEIGHT / (on_y ? p->height : p->width));
    const double low = place_of(a, a->range.lower), high = place_of(a, a->range.upper);
    const int is_turned = label_depth(a, p->width) > 0;
    for (int k = 0; k < a->label_count; k += stride)
        draw_label(p, on_y, is_turned, k, shortened(a->labels[k], LONGEST_LABEL));
    for (int k = 0; k <= LOG_TICKS && a->range.scale == BDC_SCALE_LOG; k++) {
        const double place = (low * (LOG_TICKS - k) + high * k) / LOG_TICKS;
        draw_label(p, on_y, 0, place, formatted("%.3g", pow(10, place)));
    }
    if (!a->labels && a->range.scale != BDC_SCALE_LOG) plot_ticks(p, on_y);
}
