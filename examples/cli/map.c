#include "map.h"
#include "limit.h"
#include "rules.h"

enum {
    GRID = 72,
    WIDTH = 340,
    HEIGHT = 300,
    TOP = 44,
    LEFT = 130,
    PITCH = 540,
    KEY_WIDTH = 14,
    FOOT = 84,
    NAME_WIDTH = 190
};

/* Two axes that make up a sum by themselves have only a line between them. */
static int are_tied(const experiment *e, int j, int k) {
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++) {
        int terms = 0;
        for (int i = 0; i < e->dim; i++) terms += r->weights[i] != 0 && axis_moves(e->axes + i);
        if (r->lower == r->upper && terms == 2 && r->weights[j] != 0 && r->weights[k] != 0) return 1;
    }
    return 0;
}

/* The axis that matters most, of those that can be mapped against `other`, which may be -1. Or -1. */
static int choose_axis(const experiment *e, const double *shares, int other) {
    int best = -1;
    for (int j = 0; j < e->dim; j++)
        if (axis_moves(e->axes + j) && j != other && (other < 0 || !are_tied(e, j, other)) &&
            (best < 0 || shares[j] > shares[best]))
            best = j;
    return best;
}

map_layout lay_out_maps(const search *s) {
    const experiment *e = s->experiment;
    double shares[BDC_MAX_AXES];
    require(bdc_importance(s->study, shares));
    const int first = choose_axis(e, shares, -1), second = choose_axis(e, shares, first);
    if (second < 0) return (map_layout){first, -1, 0};
    map_layout layout = {first < second ? first : second, first < second ? second : first, 0};
    layout.height = TOP + HEIGHT + FOOT + label_depth(e->axes + layout.across, WIDTH);
    return layout;
}

static void set_map_edges(double *edges, const axis *a) {
    edges[0] = a->labels ? -0.5 : place_of(a, a->range.lower);
    edges[1] = a->labels ? a->label_count - 0.5 : place_of(a, a->range.upper);
}

/* The place of the middle of a cell, counted from the first edge. */
static double middle(const double *edges, double cell) {
    return edges[0] + (edges[1] - edges[0]) * (cell + 0.5) / GRID;
}

static double x_of_cell(const axis *a, const double *edges, int cell) {
    return a->labels ? round(middle(edges, cell)) : x_at_place(a, middle(edges, cell));
}

/* Marching squares: the level crosses two or four sides of each square between neighbouring cells. */
static void draw_contour(const plot *p, const double *values, double level) {
    static const int corners[5][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    fputs("<path d='", p->file);
    for (int cell = 0; cell < (GRID - 1) * (GRID - 1); cell++) {
        const int column = cell % (GRID - 1), row = cell / (GRID - 1);
        const double *corner = values + row * GRID + column;
        const int has_gap = isnan(corner[0] + corner[1] + corner[GRID] + corner[GRID + 1]);
        for (int side = 0, crossings = 0; side < 4; side++) {
            const int *from = corners[side], *to = corners[side + 1];
            const double a = values[(row + from[1]) * GRID + column + from[0]];
            const double b = values[(row + to[1]) * GRID + column + to[0]];
            if ((a > level) == (b > level) || has_gap) continue;
            const double share = (level - a) / (b - a);
            putc(crossings++ % 2 ? 'L' : 'M', p->file);
            plot_vertex(p, middle(p->x, column + from[0] + share * (to[0] - from[0])),
                        middle(p->y, GRID - 1 - (row + from[1] + share * (to[1] - from[1]))));
        }
    }
    putc('\'', p->file);
    plot_stroke(p->file, PLOT_RED, PLOT_SOLID);
    putc('\n', p->file);
}

/* Whitens the cells that have no value. */
static void draw_gaps(const plot *p, const double *values) {
    fputs("<path fill='white' stroke='white' d='", p->file);
    for (int i = 0; i < GRID * GRID; i++) {
        const int column = i % GRID, row = i / GRID;
        if (isnan(values[i]))
            fprintf(p->file, "M%.1f %.1fh%.1fv%.1fh%.1fz", p->left + p->width * column / GRID,
                    p->top + p->height * row / GRID, p->width / GRID, p->height / GRID, -p->width / GRID);
    }
    fputs("'/>\n", p->file);
}

/* The values in colour, with a key to the right. */
static void draw_colours(const plot *p, const double *values, scale s) {
    span all = EMPTY_SPAN;
    for (int i = 0; i < GRID * GRID; i++) all = widened(all, values[i]);
    const double low = all.low, high = all.high;
    double ramp[GRID];
    const plot key = {
        .file = p->file, .left = p->left + p->width + 10, .top = p->top, .width = KEY_WIDTH, .height = p->height};
    for (int i = 0; i < GRID; i++) ramp[i] = 1 - (double)i / (GRID - 1);
    plot_heat(p, values, GRID, GRID, low, high > low ? high : low + 1 + fabs(low), PLOT_HEAT);
    draw_gaps(p, values);
    plot_heat(&key, ramp, 1, GRID, 0, 1, PLOT_HEAT);
    for (int k = 0; k <= 2 && low <= high; k++)
        svg_text(p->file, key.left + KEY_WIDTH + 4, key.top + key.height * k / 2 + 4, 11, "start",
                 formatted("%.3g", number_at(s, high / 2 * (2 - k) + low / 2 * k)));
}

static void draw_map(const plot *p, const experiment *e, map_layout layout, const char *title, const double *values,
                     scale s) {
    const axis *across = e->axes + layout.across, *up = e->axes + layout.up;
    draw_axis_labels(p, across, 0);
    draw_axis_labels(p, up, 1);
    draw_colours(p, values, s);
    plot_axes(p, title, NULL, NULL);
    svg_text(
        p->file, p->left + p->width / 2, p->top + p->height + 34 + label_depth(across, WIDTH), 12, "middle",
        formatted("%s (across) and %s (up)", fitted(across->name, NAME_WIDTH, 12), fitted(up->name, NAME_WIDTH, 12)));
    for (int i = 0; i < e->count; i++) {
        const double *x = e->readings[i].x;
        if (is_drawn(e, i)) draw_dot(p, place_of(across, x[layout.across]), place_of(up, x[layout.up]), 3, PLOT_INK);
    }
}

/* A condition such as "at most two of these" holds only on the edges of a map, so it would leave nothing to see. */
static int is_mapped(const experiment *e, const double *x) {
    for (const rule *r = e->rules; r < e->rules + e->rule_count; r++)
        if (!rule_is_narrow(r) && limit_miss(e, r->limit, x) > 0) return 0;
    return 1;
}

void draw_maps(FILE *file, const view *v, map_layout layout) {
    const experiment *e = v->experiment;
    const reading *through = &v->through;
    const request *goal = e->results->request;
    const char *result = fitted(experiment_result_name(e, 0), NAME_WIDTH, 14);
    double *means = NEW(double, GRID *GRID), *deviations = NEW(double, GRID *GRID), x[BDC_MAX_AXES];
    plot p = {.file = file, .left = LEFT, .top = TOP, .width = WIDTH, .height = HEIGHT};
    set_map_edges(p.x, e->axes + layout.across);
    set_map_edges(p.y, e->axes + layout.up);
    for (int i = 0; i < GRID * GRID; i++) {
        memcpy(x, through->x, (size_t)e->dim * sizeof *x);
        x[layout.across] = x_of_cell(e->axes + layout.across, p.x, i % GRID);
        x[layout.up] = x_of_cell(e->axes + layout.up, p.y, GRID - 1 - i / GRID);
        double mean[MAX_RESULTS] = {(double)NAN}, deviation[MAX_RESULTS] = {(double)NAN};
        if (rebalance(e, layout.across, layout.up, x) && is_mapped(e, x)) search_model(v->search, x, mean, deviation);
        means[i] = *mean;
        deviations[i] = *deviation;
    }
    const int is_contour = goal->aim == AIM_CONTOUR;
    draw_map(&p, e, layout,
             formatted("The model's %s%s", result,
                       is_contour ? formatted(", and %g in red", number_at(*v->scales, goal->level)) : ""),
             means, *v->scales);
    if (is_contour) draw_contour(&p, means, goal->level);
    p.left += PITCH;
    draw_map(&p, e, layout, v->scales->is_log ? "Its standard deviation, in decades" : "Its standard deviation",
             deviations, (scale){0});
    if (is_contour) draw_contour(&p, means, goal->level);
    if (e->dim > 2)
        svg_text(file, LEFT, layout.height - 28, 12, "start",
                 formatted("The other settings are those of %s%s. Dots are all the rows.", name_place(e, through),
                           e->rule_count > 0 ? ", scaled to keep any sum. White breaks a limit" : ""));
}
