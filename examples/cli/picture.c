#include "picture.h"
#include "map.h"
#include "rules.h"

enum { HEIGHT = 200, TOP = 44, PITCH = HEIGHT + 66, CAPTION = 58, POINTS = 97, MOST_NARROW_LABELS = 20 };
enum { FULL_WIDTH = PANELS_ACROSS * (PANEL_WIDTH + PANEL_MARGIN) - PANEL_MARGIN };
#define FAINT "#b8b8b8"

enum { FRONT_HEIGHT = 300, MOST_NUMBERED = 24 }; /* more rows than that cannot have their numbers beside them */

static const char *row_colour(const experiment *e, const reading *r) {
    return keeps_limits(e, r) ? PLOT_GREY : PLOT_SKY;
}

static const char *with_limit_key(const experiment *e, const char *title) {
    return formatted("%s%s", title, limits_results(e) ? ". Blue rows do not keep the limits" : "");
}

static void draw_progress(FILE *file, const view *v) {
    const experiment *e = v->experiment;
    const int last_row = sheet_row(e->sheet, e->sheet->table.rows - 1);
    double *rows = NEW(double, 2 * e->count + 1), *records = NEW(double, 2 * e->count + 1), record = (double)NAN;
    plot p = {.file = file, .left = PANEL_MARGIN, .top = TOP, .width = FULL_WIDTH, .height = HEIGHT};
    int corners = 0;
    set_edges(p.x, (span){sheet_row(e->sheet, 0), last_row});
    set_edges(p.y, span_with_levels(e, 0));
    plot_axes(&p, with_limit_key(e, "Progress: each result, and the best so far"), NULL, NULL);
    draw_ticks(&p, (scale){.is_whole = 1}, 0);
    svg_text(file, p.left + p.width / 2, p.top + p.height + 34, 12, "middle", "row");
    draw_result_axis(&p, v, 0, 1);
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

/* Each number is above its dot and inside the frame, unless that would cover one that is there already. */
static void draw_row_numbers(const plot *p, const experiment *e, const front *f, int across) {
    enum { NUMBER_WIDTH = 30, NUMBER_HEIGHT = 12 };
    double rights[MOST_NUMBERED], bottoms[MOST_NUMBERED];
    for (int k = 0, drawn = 0; k < f->count && f->count <= MOST_NUMBERED; k++) {
        int is_clear = 1;
        rights[drawn] = fmax(plot_x(p, f->places[k].y[across]) - 6, p->left + NUMBER_WIDTH);
        bottoms[drawn] = plot_y(p, *f->places[k].y) - 6;
        for (int i = 0; i < drawn; i++)
            is_clear &=
                fabs(rights[i] - rights[drawn]) > NUMBER_WIDTH || fabs(bottoms[i] - bottoms[drawn]) > NUMBER_HEIGHT;
        if (is_clear)
            svg_text(p->file, rights[drawn], bottoms[drawn], 11, "end",
                     formatted("%d", sheet_row(e->sheet, f->places[k].row)));
        drawn += is_clear;
    }
}

/* The first objective against objective k. */
static void draw_trade_off(plot p, const view *v, int k) {
    const experiment *e = v->experiment;
    const front *f = &v->front;
    const char *title = f->count > MOST_NUMBERED ? "The front (red)" : "The front (red), with its rows' numbers";
    set_edges(p.x, span_with_levels(e, k));
    set_edges(p.y, span_with_levels(e, 0));
    plot_axes(&p, k == 1 ? with_limit_key(e, title) : "", NULL, NULL);
    draw_result_axis(&p, v, 0, 1);
    draw_result_axis(&p, v, k, 0);
    for (const reading *r = e->readings; r < e->readings + e->count; r++)
        if (is_drawn(e, (int)(r - e->readings))) draw_dot(&p, r->y[k], *r->y, 3, row_colour(e, r));
    draw_staircase(&p, e, f);
    for (const reading *r = f->places; r < f->places + f->count; r++) draw_dot(&p, r->y[k], *r->y, 4.5, PLOT_RED);
    draw_row_numbers(&p, e, f, k);
}

static int front_height(const experiment *e) {
    return (count_objectives(e) + PANELS_ACROSS - 2) / PANELS_ACROSS * (FRONT_HEIGHT + PITCH - HEIGHT);
}

static void draw_front(FILE *file, const view *v) {
    const int panels = count_objectives(v->experiment) - 1, across = panels < PANELS_ACROSS ? panels : PANELS_ACROSS;
    const int pitch = (FULL_WIDTH + PANEL_MARGIN) / across;
    for (int k = 1; k <= panels; k++) {
        const int top = TOP + (k - 1) / across * (FRONT_HEIGHT + PITCH - HEIGHT);
        plot p = {.file = file,
                  .left = PANEL_MARGIN + (k - 1) % across * pitch,
                  .top = top,
                  .width = pitch - PANEL_MARGIN,
                  .height = FRONT_HEIGHT};
        draw_trade_off(p, v, k);
    }
}

/* The model of one result along one axis, in places. A point where no setting keeps a sum has a mean of NaN. */
typedef struct {
    double *places, *means;
    double *middles, *spreads; /* of the band: two deviations either side, as far as the result can go */
    int *are_allowed, count;
} slice;

static int is_allowed(const experiment *e, const double *x, int along) {
    for (int j = 0; j < e->dim; j++)
        if (j != along && e->rule_count > 0 && axis_share(e->axes + j, x[j]) > 1 + SUM_TOLERANCE) return 0;
    return rules_roughly_hold(e, x);
}

static slice take_slice(const search *s, const reading *through, int j, int result) {
    const experiment *e = s->experiment;
    const axis *a = e->axes + j;
    const result_column *r = e->results + result;
    const scale plain = {0};
    const int count = a->labels ? a->label_count : POINTS;
    const slice c = {NEW(double, count), NEW(double, count), NEW(double, count),
                     NEW(double, count), NEW(int, count),    count};
    for (int k = 0; k < count; k++) {
        double x[BDC_MAX_AXES], mean[MAX_RESULTS], deviation[MAX_RESULTS];
        const double share = (double)k / (POINTS - 1);
        c.places[k] = a->labels ? k : place_of(a, a->range.lower) * (1 - share) + place_of(a, a->range.upper) * share;
        c.means[k] = (double)NAN;
        memcpy(x, through->x, (size_t)e->dim * sizeof *x);
        x[j] = x_at_place(a, c.places[k]);
        if (!rebalance(e, j, j, x)) continue;
        search_model(s, x, mean, deviation);
        const double low = place_on(plain, fmax(mean[result] - 2 * deviation[result], r->lower));
        const double high = place_on(plain, fmin(mean[result] + 2 * deviation[result], r->upper));
        c.means[k] = place_on(plain, mean[result]);
        c.middles[k] = low / 2 + high / 2;
        c.spreads[k] = high / 2 - low / 2;
        c.are_allowed[k] = is_allowed(e, x, j);
    }
    return c;
}

/* A list has a bar for each value. A curve is in stretches, which are dashed where they break a limit. */
static void draw_model(const plot *p, const slice *c, int is_list) {
    for (int first = 0, end; first < c->count; first = end) {
        const plot_style style = c->are_allowed[first] ? PLOT_SOLID : PLOT_DASHED;
        end = first + 1;
        if (isnan(c->means[first])) continue;
        if (is_list) {
            const double xs[] = {first - 0.3, first + 0.3};
            plot_band(p, xs, (double[]){c->middles[first], c->middles[first]},
                      (double[]){c->spreads[first], c->spreads[first]}, 2, PLOT_BLUE);
            plot_segment(p, xs[0], c->means[first], xs[1], c->means[first], PLOT_BLUE, style);
            continue;
        }
        while (end < c->count && !isnan(c->means[end]) && c->are_allowed[end] == c->are_allowed[first]) end++;
        const int length = end - first + (end < c->count && !isnan(c->means[end]));
        plot_band(p, c->places + first, c->middles + first, c->spreads + first, length, PLOT_BLUE);
        plot_line(p, c->places + first, c->means + first, length, PLOT_BLUE, style);
    }
}

/* A result's panels share one scale, which holds its rows and all its curves. */
static void draw_slices(FILE *file, const plot *panels, const view *v, int result) {
    const experiment *e = v->experiment;
    const reading *through = &v->through;
    slice *slices = NEW(slice, e->dim);
    span shown = span_with_levels(e, result);
    for (int j = 0; j < e->dim; j++) {
        slices[j] = take_slice(v->search, through, j, result);
        for (int k = 0; k < slices[j].count; k++) shown = widened(shown, slices[j].means[k]);
    }
    for (int j = 0; j < e->dim; j++) {
        const axis *a = e->axes + j;
        const double room = a->labels ? 0.4 : 0;
        plot p = panels[j];
        p.file = file;
        set_edges(p.y, shown);
        set_edges(p.x, (span){place_of(a, a->range.lower) - room, place_of(a, a->range.upper) + room});
        plot_axes(&p, fitted(a->name, p.width, 14), NULL, NULL);
        draw_result_axis(&p, v, result, 1);
        draw_axis_labels(&p, a, 0);
        for (int i = 0; i < e->count; i++)
            if (is_drawn(e, i)) draw_dot(&p, place_of(a, e->readings[i].x[j]), e->readings[i].y[result], 2.2, FAINT);
        draw_model(&p, slices + j, a->labels != NULL);
        draw_dot(&p, place_of(a, through->x[j]), through->y[result], 4.5, PLOT_RED);
    }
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

static int has_sum(const experiment *e) {
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++)
        if (r->is_linear && r->lower == r->upper) return 1;
    return 0;
}

void draw_report(const char *path, const search *s, const reading *through, const front *f) {
    const view v = open_view(s, through, f);
    const experiment *e = v.experiment;
    const int objectives = count_objectives(e);
    const map_layout maps = objectives > 0 ? (map_layout){-1, -1, 0} : lay_out_maps(v.search);
    const int first = CAPTION + (objectives > 1   ? TOP + front_height(e)
                                 : objectives > 0 ? TOP + PITCH
                                                  : maps.height + 24);
    plot *panels = NEW(plot, e->result_count * e->dim);
    int end = first;
    for (int k = 0; k < e->result_count; k++)
        if (s->measured[k] > 0) end = lay_out_slices(e, end, panels + k * e->dim);
    FILE *file = svg_open(path, PANEL_MARGIN + FULL_WIDTH + 20, end - 30);
    if (objectives > 1) draw_front(file, &v);
    if (objectives == 1) draw_progress(file, &v);
    if (maps.up >= 0) draw_maps(file, &v, maps);
    svg_text(
        file, PANEL_MARGIN, first - (e->rule_count > 0 ? 56 : 40), 14, "start",
        formatted(
            "The model along each axis, through %s (red), with two deviations either side. Grey dots are the rows.",
            name_place(e, through)));
    if (e->rule_count > 0)
        svg_text(file, PANEL_MARGIN, first - 38, 12, "start",
                 formatted("%sA curve is dashed where it breaks a limit on the settings.",
                           has_sum(e) ? "The other parts of a sum are scaled to keep it. " : ""));
    for (int k = 0; k < e->result_count; k++)
        if (s->measured[k] > 0) draw_slices(file, panels + k * e->dim, &v, k);
    svg_close(file);
}
