#include "picture.h"
#include "map.h"

enum { HEIGHT = 200, TOP = 44, PITCH = HEIGHT + 66, CAPTION = 46, POINTS = 97, MOST_NARROW_LABELS = 20 };
enum { FULL_WIDTH = PANELS_ACROSS * (PANEL_WIDTH + PANEL_MARGIN) - PANEL_MARGIN };
#define FAINT "#b8b8b8"

enum { FRONT_HEIGHT = 300, MOST_NUMBERED = 24 }; /* more rows than that cannot have their numbers beside them */

static const char *result_label(const experiment *e, int k) { return shortened(experiment_result_name(e, k), 30); }

/* The value that result k is to match or to have a contour at, and its limits. Those that it lacks are infinite. */
static void find_levels(const experiment *e, int k, double *levels) {
    const result_column *r = e->results + k;
    levels[0] = r->request->aim == AIM_MATCH || r->request->aim == AIM_CONTOUR ? r->request->level : HUGE_VAL;
    levels[1] = r->at_least;
    levels[2] = r->at_most;
}

static void set_result_edges(double *edges, const experiment *e, int k) {
    double span[2], levels[3];
    result_span(e, k, span);
    find_levels(e, k, levels);
    for (int i = 0; i < 3; i++) {
        if (!isfinite(levels[i])) continue;
        span[0] = fmin(span[0], levels[i]);
        span[1] = fmax(span[1], levels[i]);
    }
    if (span[0] > span[1]) span[0] = span[1] = 0;
    set_edges(edges, span[0], span[1]);
}

static void draw_levels(const plot *p, const experiment *e, int k, int on_y) {
    double levels[3];
    find_levels(e, k, levels);
    for (int i = 0; i < 3; i++) {
        const double at = levels[i];
        if (isfinite(at) && on_y) plot_segment(p, p->x[0], at, p->x[1], at, PLOT_RED, PLOT_DASHED);
        if (isfinite(at) && !on_y) plot_segment(p, at, p->y[0], at, p->y[1], PLOT_RED, PLOT_DASHED);
    }
}

static const char *row_colour(const experiment *e, const reading *r) {
    return keeps_limits(e, r) ? PLOT_GREY : PLOT_SKY;
}

static const char *with_limit_key(const experiment *e, const char *title) {
    return formatted("%s%s", title, limits_results(e) ? ". Blue rows do not keep the limits" : "");
}

static void draw_progress(FILE *file, const experiment *e) {
    const int last_row = sheet_row(e->sheet, e->sheet->table.rows - 1);
    double *rows = NEW(double, 2 * e->count + 1), *records = NEW(double, 2 * e->count + 1), record = (double)NAN;
    plot p = {.file = file, .left = PANEL_MARGIN, .top = TOP, .width = FULL_WIDTH, .height = HEIGHT};
    int corners = 0;
    set_edges(p.x, sheet_row(e->sheet, 0), last_row);
    set_result_edges(p.y, e, 0);
    plot_axes(&p, with_limit_key(e, "Progress: each result, and the best so far"), "row", result_label(e, 0));
    draw_levels(&p, e, 0, 1);
    for (int i = 0; i < e->count; i++) {
        const reading *r = e->readings + i;
        if (is_drawn(e, i)) draw_dot(&p, sheet_row(e->sheet, r->row), *r->y, 3, row_colour(e, r));
        if (!keeps_limits(e, r) || merit(e->results, *r->y) <= merit(e->results, record)) continue;
        if (corners > 0) {
            rows[corners] = sheet_row(e->sheet, r->row);
            records[corners++] = record;
        }
        rows[corners] = sheet_row(e->sheet, r->row);
        records[corners++] = record = *r->y;
    }
    rows[corners] = last_row;
    records[corners] = record;
    if (corners > 0) plot_line(&p, rows, records, corners + 1, PLOT_RED, PLOT_SOLID);
}

/* The edge of what the front beats. Round a value to match, that is no one line. */
static void draw_staircase(const plot *p, const experiment *e, const front *f) {
    if (count_objectives(e) > 2 || e->results[0].request->aim == AIM_MATCH || e->results[1].request->aim == AIM_MATCH)
        return;
    for (const reading *r = f->places; r + 1 < f->places + f->count; r++)
        plot_line(p, (double[]){r->y[1], r->y[1], r[1].y[1]}, (double[]){r->y[0], r[1].y[0], r[1].y[0]}, 3, PLOT_RED,
                  PLOT_THIN);
}

/* Each number is above its dot, unless that would cover one that is there already. */
static void draw_row_numbers(const plot *p, const experiment *e, const front *f, int k) {
    enum { NUMBER_WIDTH = 24, NUMBER_HEIGHT = 12 };
    double xs[MOST_NUMBERED], ys[MOST_NUMBERED];
    int drawn = 0;
    for (const reading *r = f->places; r < f->places + f->count && f->count <= MOST_NUMBERED; r++) {
        int is_clear = 1;
        xs[drawn] = plot_x(p, r->y[k]) - 6;
        ys[drawn] = plot_y(p, *r->y) - 5;
        for (int i = 0; i < drawn; i++)
            is_clear &= fabs(xs[i] - xs[drawn]) > NUMBER_WIDTH || fabs(ys[i] - ys[drawn]) > NUMBER_HEIGHT;
        if (is_clear) svg_text(p->file, xs[drawn], ys[drawn], 11, "end", formatted("%d", sheet_row(e->sheet, r->row)));
        drawn += is_clear;
    }
}

static int front_height(const experiment *e) {
    return (count_objectives(e) + PANELS_ACROSS - 2) / PANELS_ACROSS * (FRONT_HEIGHT + PITCH - HEIGHT);
}

/* The first objective against each of the others. */
static void draw_front(FILE *file, const experiment *e, const front *f) {
    const int panels = count_objectives(e) - 1, across = panels < PANELS_ACROSS ? panels : PANELS_ACROSS;
    const int pitch = (FULL_WIDTH + PANEL_MARGIN) / across;
    for (int k = 1; k <= panels; k++) {
        const int top = TOP + (k - 1) / across * (FRONT_HEIGHT + PITCH - HEIGHT);
        plot p = {.file = file,
                  .left = PANEL_MARGIN + (k - 1) % across * pitch,
                  .top = top,
                  .width = pitch - PANEL_MARGIN,
                  .height = FRONT_HEIGHT};
        set_result_edges(p.x, e, k);
        set_result_edges(p.y, e, 0);
        plot_axes(&p,
                  k == 1 ? with_limit_key(e, f->count > MOST_NUMBERED ? "The front (red)"
                                                                      : "The front (red), with its rows' numbers")
                         : "",
                  result_label(e, k), result_label(e, 0));
        draw_levels(&p, e, k, 0);
        draw_levels(&p, e, 0, 1);
        for (const reading *r = e->readings; r < e->readings + e->count; r++)
            if (is_drawn(e, (int)(r - e->readings))) draw_dot(&p, r->y[k], *r->y, 3, row_colour(e, r));
        draw_staircase(&p, e, f);
        for (const reading *r = f->places; r < f->places + f->count; r++) draw_dot(&p, r->y[k], *r->y, 4.5, PLOT_RED);
        draw_row_numbers(&p, e, f, k);
    }
}

/* Two deviations either side of the mean, as far as the result can go, given as a middle and a half width. */
static void find_band(const result_column *r, double mean, double deviation, double *middle, double *spread) {
    const double low = fmax(mean - 2 * deviation, fmax(r->lower, -1e300));
    const double high = fmin(mean + 2 * deviation, fmin(r->upper, 1e300));
    *middle = low / 2 + high / 2;
    *spread = high / 2 - low / 2;
}

static void draw_slice(plot p, const search *s, const reading *through, int j, int result) {
    const experiment *e = s->experiment;
    const axis *a = e->axes + j;
    const int count = a->labels ? a->label_count : POINTS;
    const double low = place_of(a, a->range.lower), high = place_of(a, a->range.upper);
    double x[BDC_MAX_AXES], places[MAX_LABELS], means[MAX_LABELS], middles[MAX_LABELS], spreads[MAX_LABELS];
    memcpy(x, through->x, (size_t)e->dim * sizeof *x);
    for (int k = 0; k < count; k++) {
        const double share = (double)k / (POINTS - 1);
        places[k] = a->labels ? k : low * (1 - share) + high * share;
        x[j] = x_at_place(a, places[k]);
        double mean[MAX_RESULTS], deviation[MAX_RESULTS];
        search_model(s, x, mean, deviation);
        means[k] = fmax(-1e300, fmin(mean[result], 1e300));
        find_band(e->results + result, means[k], deviation[result], middles + k, spreads + k);
    }
    set_result_edges(p.y, e, result);
    set_edges(p.x, low - (a->labels ? 0.4 : 0), high + (a->labels ? 0.4 : 0));
    plot_axes(&p, shortened(a->name, 38), NULL, result_label(e, result));
    draw_axis_labels(&p, a, 0);
    for (int i = 0; i < e->count; i++)
        if (is_drawn(e, i)) draw_dot(&p, place_of(a, e->readings[i].x[j]), e->readings[i].y[result], 2.2, FAINT);
    for (int k = 0; k < (a->labels ? count : 1); k++) {
        const double *xs = a->labels ? (double[]){k - 0.3, k + 0.3} : places;
        const double *ys = a->labels ? (double[]){means[k], means[k]} : means;
        plot_band(&p, xs, a->labels ? (double[]){middles[k], middles[k]} : middles,
                  a->labels ? (double[]){spreads[k], spreads[k]} : spreads, a->labels ? 2 : count, PLOT_BLUE);
        plot_line(&p, xs, ys, a->labels ? 2 : count, PLOT_BLUE, PLOT_SOLID);
    }
    draw_levels(&p, e, result, 1);
    draw_dot(&p, place_of(a, through->x[j]), through->y[result], 4.5, PLOT_RED);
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
    return top + PITCH + depth;
}

void draw_report(const char *path, const search *s, const reading *through, const front *f) {
    const experiment *e = s->experiment;
    const int objectives = count_objectives(e);
    const map_layout maps = objectives > 0 ? (map_layout){-1, -1, 0} : lay_out_maps(s);
    const int first = CAPTION + (objectives > 1   ? TOP + front_height(e)
                                 : objectives > 0 ? TOP + PITCH
                                                  : maps.height + 24);
    plot *panels = NEW(plot, e->result_count * e->dim);
    int end = first;
    for (int k = 0; k < e->result_count; k++)
        if (s->measured[k] > 0) end = lay_out_slices(e, end, panels + k * e->dim);
    FILE *file = svg_open(path, PANEL_MARGIN + FULL_WIDTH + 20, end - 30);
    if (objectives > 1) draw_front(file, e, f);
    if (objectives == 1) draw_progress(file, e);
    if (maps.up >= 0) draw_maps(file, s, maps, through);
    svg_text(
        file, PANEL_MARGIN, first - 40, 14, "start",
        formatted(
            "The model along each axis, through %s (red), with two deviations either side. Grey dots are the rows.",
            name_place(e, through)));
    for (int i = 0; i < e->result_count * e->dim; i++) {
        panels[i].file = file;
        if (s->measured[i / e->dim] > 0) draw_slice(panels[i], s, through, i % e->dim, i / e->dim);
    }
    svg_close(file);
}
