#include "picture.h"
#include "examples/common/plot.h"

enum { WIDTH = 290, HEIGHT = 200, MARGIN = 80, TOP = 44, ACROSS = 3, POINTS = 97, MOST_DOTS = 1000, MOST_LABELS = 8 };
#define FAINT "#b8b8b8"

/* Edges a little outside the values, which differ however flat the data are. */
static void set_edges(double *edges, double low, double high) {
    low = fmax(low, -1e300), high = fmin(high, 1e300);
    const double room = high > low ? (high - low) / 16 : fmax(fabs(low) / 16, 0.5);
    edges[0] = low - room, edges[1] = high + room;
}

static void draw_dot(const plot *p, double x, double y, double radius, const char *colour) {
    if (x >= p->x[0] && x <= p->x[1] && y >= p->y[0] && y <= p->y[1]) plot_mark(p, x, y, radius, colour);
}

static int is_drawn(const experiment *e, int i) {
    return e->readings[i].state == BDC_READING_DONE && i % (1 + e->count / MOST_DOTS) == 0;
}

static void draw_progress(plot p, const experiment *e, const char *result) {
    const double sign = e->options->goal == BDC_MAXIMIZE ? 1 : -1;
    double *rows = NEW(double, 2 * e->count + 1), *records = NEW(double, 2 * e->count + 1);
    int corners = 0;
    set_edges(p.x, sheet_row(e->sheet, 0), sheet_row(e->sheet, e->sheet->table.rows - 1));
    plot_axes(&p, "Progress: each result, and the best so far", "row", result);
    for (int i = 0; i < e->count; i++) {
        const reading *r = e->readings + i;
        if (is_drawn(e, i)) draw_dot(&p, sheet_row(e->sheet, r->row), r->y, 3, PLOT_GREY);
        if (r->state != BDC_READING_DONE || (corners > 0 && sign * r->y <= sign * records[corners - 1])) continue;
        if (corners > 0)
            rows[corners] = sheet_row(e->sheet, r->row), records[corners] = records[corners - 1], corners++;
        rows[corners] = sheet_row(e->sheet, r->row), records[corners++] = r->y;
    }
    rows[corners] = sheet_row(e->sheet, e->sheet->table.rows - 1), records[corners] = records[corners - 1];
    plot_line(&p, rows, records, corners + 1, PLOT_RED, PLOT_SOLID);
}

static double across(const axis *a, double x) { return a->range.scale == BDC_SCALE_LOG ? log10(x) : x; }

static void label_place(const plot *p, double x, const char *text) {
    svg_text(p->file, plot_x(p, x), p->top + p->height + 16, 11, "middle", text);
}

static void draw_axis_labels(const plot *p, const axis *a) {
    const int stride = (a->label_count + MOST_LABELS - 1) / MOST_LABELS;
    for (int k = 0; k < a->label_count; k += stride)
        label_place(p, k, shortened(a->labels[k], 40 * stride / a->label_count));
    for (int k = 0; k <= 4 && a->range.scale == BDC_SCALE_LOG; k++) {
        const double place = (across(a, a->range.lower) * (4 - k) + across(a, a->range.upper) * k) / 4;
        label_place(p, place, formatted("%.3g", pow(10, place)));
    }
    if (!a->labels && a->range.scale != BDC_SCALE_LOG) plot_ticks(p, 0);
}

static void draw_slice(plot p, const search *s, const reading *best, int j, const char *result) {
    const experiment *e = s->experiment;
    const axis *a = e->axes + j;
    const int count = a->labels ? a->label_count : POINTS;
    const double low = across(a, a->range.lower), high = across(a, a->range.upper);
    double x[BDC_MAX_AXES], places[MAX_LABELS], means[MAX_LABELS], spreads[MAX_LABELS];
    memcpy(x, best->x, (size_t)e->dim * sizeof *x);
    for (int k = 0; k < count; k++) {
        const double share = (double)k / (POINTS - 1);
        places[k] = a->labels ? k : low * (1 - share) + high * share;
        x[j] = a->range.scale == BDC_SCALE_LOG ? pow(10, places[k]) : places[k];
        require(bdc_predict(s->study, x, means + k, spreads + k));
        means[k] = fmax(-1e300, fmin(means[k], 1e300)), spreads[k] = 2 * fmin(spreads[k], 1e300);
    }
    set_edges(p.x, low - (a->labels ? 0.4 : 0), high + (a->labels ? 0.4 : 0));
    plot_axes(&p, shortened(a->name, 38), NULL, result);
    draw_axis_labels(&p, a);
    for (int i = 0; i < e->count; i++)
        if (is_drawn(e, i)) draw_dot(&p, across(a, e->readings[i].x[j]), e->readings[i].y, 2.2, FAINT);
    for (int k = 0; k < (a->labels ? count : 1); k++) {
        const double *xs = a->labels ? (double[]){k - 0.3, k + 0.3} : places;
        const double *ys = a->labels ? (double[]){means[k], means[k]} : means;
        plot_band(&p, xs, ys, a->labels ? (double[]){spreads[k], spreads[k]} : spreads, a->labels ? 2 : count,
                  PLOT_BLUE);
        plot_line(&p, xs, ys, a->labels ? 2 : count, PLOT_BLUE, PLOT_SOLID);
    }
    draw_dot(&p, across(a, best->x[j]), best->y, 4.5, PLOT_RED);
}

void draw_report(const char *path, const search *s, const reading *best) {
    const experiment *e = s->experiment;
    const char *result = shortened(sheet_name(e->sheet, e->result), 30);
    const int width = ACROSS * (WIDTH + MARGIN), pitch = HEIGHT + MARGIN - 14, first = TOP + pitch + 46;
    double low = best->y, high = best->y;
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (r->state == BDC_READING_DONE) low = fmin(low, r->y), high = fmax(high, r->y);
    FILE *file = svg_open(path, width + 20, first + (e->dim + ACROSS - 1) / ACROSS * pitch - 30);
    plot p = {.file = file, .left = MARGIN, .top = TOP, .width = width - MARGIN, .height = HEIGHT};
    set_edges(p.y, low, high);
    draw_progress(p, e, result);
    svg_text(file, MARGIN, first - 40, 14, "start",
             "The model along each axis, through the best row (red), with two deviations either side. Grey dots are "
             "the rows.");
    set_edges(p.y, p.y[0], p.y[1]);
    for (int j = 0; j < e->dim; j++) {
        const int left = MARGIN + j % ACROSS * (WIDTH + MARGIN), top = first + j / ACROSS * pitch;
        p.left = left, p.top = top, p.width = WIDTH;
        draw_slice(p, s, best, j, result);
    }
    svg_close(file);
}
