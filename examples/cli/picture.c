#include "picture.h"
#include "map.h"

enum { HEIGHT = 200, TOP = 44, PITCH = HEIGHT + 66, CAPTION = 46, POINTS = 97, MOST_NARROW_LABELS = 20 };
enum { FULL_WIDTH = PANELS_ACROSS * (PANEL_WIDTH + PANEL_MARGIN) - PANEL_MARGIN };
#define FAINT "#b8b8b8"

static void draw_progress(plot p, const experiment *e, const char *result) {
    const double sign = better_sign(e->options);
    const int last_row = sheet_row(e->sheet, e->sheet->table.rows - 1);
    double *rows = NEW(double, 2 * e->count + 1), *records = NEW(double, 2 * e->count + 1);
    int corners = 0;
    set_edges(p.x, sheet_row(e->sheet, 0), last_row);
    plot_axes(&p, "Progress: each result, and the best so far", "row", result);
    for (int i = 0; i < e->count; i++) {
        const reading *r = e->readings + i;
        if (is_drawn(e, i)) draw_dot(&p, sheet_row(e->sheet, r->row), *r->y, 3, PLOT_GREY);
        if (r->state != BDC_READING_DONE || (corners > 0 && sign * *r->y <= sign * records[corners - 1])) continue;
        if (corners > 0) {
            rows[corners] = sheet_row(e->sheet, r->row);
            records[corners] = records[corners - 1];
            corners++;
        }
        rows[corners] = sheet_row(e->sheet, r->row);
        records[corners++] = *r->y;
    }
    rows[corners] = last_row;
    records[corners] = records[corners - 1];
    plot_line(&p, rows, records, corners + 1, PLOT_RED, PLOT_SOLID);
}

static void draw_slice(plot p, const search *s, const reading *through, int j, const char *result) {
    const experiment *e = s->experiment;
    const request *goal = e->results->request;
    const axis *a = e->axes + j;
    const int count = a->labels ? a->label_count : POINTS;
    const double low = place_of(a, a->range.lower), high = place_of(a, a->range.upper);
    double x[BDC_MAX_AXES], places[MAX_LABELS], means[MAX_LABELS], spreads[MAX_LABELS];
    memcpy(x, through->x, (size_t)e->dim * sizeof *x);
    for (int k = 0; k < count; k++) {
        const double share = (double)k / (POINTS - 1);
        places[k] = a->labels ? k : low * (1 - share) + high * share;
        x[j] = x_at_place(a, places[k]);
        require(bdc_predict(s->study, x, means + k, spreads + k));
        means[k] = fmax(-1e300, fmin(means[k], 1e300));
        spreads[k] = 2 * fmin(spreads[k], 1e300);
    }
    set_edges(p.x, low - (a->labels ? 0.4 : 0), high + (a->labels ? 0.4 : 0));
    plot_axes(&p, shortened(a->name, 38), NULL, result);
    draw_axis_labels(&p, a, 0);
    for (int i = 0; i < e->count; i++)
        if (is_drawn(e, i)) draw_dot(&p, place_of(a, e->readings[i].x[j]), *e->readings[i].y, 2.2, FAINT);
    for (int k = 0; k < (a->labels ? count : 1); k++) {
        const double *xs = a->labels ? (double[]){k - 0.3, k + 0.3} : places;
        const double *ys = a->labels ? (double[]){means[k], means[k]} : means;
        plot_band(&p, xs, ys, a->labels ? (double[]){spreads[k], spreads[k]} : spreads, a->labels ? 2 : count,
                  PLOT_BLUE);
        plot_line(&p, xs, ys, a->labels ? 2 : count, PLOT_BLUE, PLOT_SOLID);
    }
    if (goal->aim == AIM_CONTOUR) plot_segment(&p, p.x[0], goal->level, p.x[1], goal->level, PLOT_RED, PLOT_DASHED);
    draw_dot(&p, place_of(a, through->x[j]), *through->y, 4.5, PLOT_RED);
}

/* Places a panel for each axis, from `top` down, and gives where they end. A long list has a row to itself. */
static int lay_out_slices(const experiment *e, int top, plot *panels) {
    int used = 0, depth = 0;
    for (int j = 0; j < e->dim; j++) {
        const int is_wide = e->axes[j].label_count > MOST_NARROW_LABELS;
        if (used > 0 && (is_wide || used == PANELS_ACROSS)) {
            top += PITCH + depth;
            used = depth = 0;
        }
        panels[j] = (plot){.left = PANEL_MARGIN + used * (PANEL_WIDTH + PANEL_MARGIN),
                           .top = top,
                           .width = is_wide ? FULL_WIDTH : PANEL_WIDTH,
                           .height = HEIGHT};
        if (label_depth(e->axes + j, panels[j].width) > depth) depth = label_depth(e->axes + j, panels[j].width);
        used += is_wide ? PANELS_ACROSS : 1;
    }
    return top + PITCH + depth - 30;
}

void draw_report(const char *path, const search *s, const reading *through) {
    const experiment *e = s->experiment;
    const char *result = shortened(experiment_result_name(e, 0), 30);
    const int has_best = !is_survey(e->options);
    const map_layout maps = has_best ? (map_layout){-1, -1, 0} : lay_out_maps(s);
    const int first = CAPTION + (has_best ? TOP + PITCH : maps.height + 24);
    plot *panels = NEW(plot, e->dim);
    double span[2];
    FILE *file = svg_open(path, PANEL_MARGIN + FULL_WIDTH + 20, lay_out_slices(e, first, panels));
    plot progress = {.file = file, .left = PANEL_MARGIN, .top = TOP, .width = FULL_WIDTH, .height = HEIGHT};
    result_span(e, span);
    set_edges(progress.y, span[0], span[1]);
    if (has_best) draw_progress(progress, e, result);
    if (maps.up >= 0) draw_maps(file, s, maps, through);
    svg_text(
        file, PANEL_MARGIN, first - 40, 14, "start",
        formatted(
            "The model along each axis, through %s (red), with two deviations either side. Grey dots are the rows.",
            has_best ? "the best row" : formatted("row %d", sheet_row(e->sheet, through->row))));
    for (int j = 0; j < e->dim; j++) {
        panels[j].file = file;
        set_edges(panels[j].y, progress.y[0], progress.y[1]);
        draw_slice(panels[j], s, through, j, result);
    }
    svg_close(file);
}
