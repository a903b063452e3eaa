#include "map.h"

enum { GRID = 72, WIDTH = 340, HEIGHT = 300, TOP = 44, LEFT = 130, PITCH = 540, KEY_WIDTH = 14, FOOT = 84 };

map_layout lay_out_maps(const search *s) {
    const experiment *e = s->experiment;
    double shares[BDC_MAX_AXES];
    int first = -1, second = -1;
    require(bdc_importance(s->study, shares));
    for (int j = 0; j < e->dim; j++) {
        if (!axis_moves(e->axes + j)) continue;
        if (first < 0 || shares[j] > shares[first]) {
            second = first;
            first = j;
        } else if (second < 0 || shares[j] > shares[second]) {
            second = j;
        }
    }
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
        for (int side = 0, crossings = 0; side < 4; side++) {
            const int *from = corners[side], *to = corners[side + 1];
            const double a = values[(row + from[1]) * GRID + column + from[0]];
            const double b = values[(row + to[1]) * GRID + column + to[0]];
            if ((a > level) == (b > level)) continue;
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

/* The values in colour, with a key to the right. */
static void draw_colours(const plot *p, const double *values) {
    double low = HUGE_VAL, high = -HUGE_VAL, ramp[GRID];
    for (int i = 0; i < GRID * GRID; i++) {
        low = fmin(low, values[i]);
        high = fmax(high, values[i]);
    }
    const plot key = {
        .file = p->file, .left = p->left + p->width + 10, .top = p->top, .width = KEY_WIDTH, .height = p->height};
    for (int i = 0; i < GRID; i++) ramp[i] = 1 - (double)i / (GRID - 1);
    plot_heat(p, values, GRID, GRID, low, high > low ? high : low + 1 + fabs(low), PLOT_HEAT);
    plot_heat(&key, ramp, 1, GRID, 0, 1, PLOT_HEAT);
    for (int k = 0; k <= 2; k++)
        svg_text(p->file, key.left + KEY_WIDTH + 4, key.top + key.height * k / 2 + 4, 11, "start",
                 formatted("%.3g", high / 2 * (2 - k) + low / 2 * k));
}

static void draw_map(const plot *p, const experiment *e, map_layout layout, const char *title, const double *values) {
    const axis *across = e->axes + layout.across, *up = e->axes + layout.up;
    draw_axis_labels(p, across, 0);
    draw_axis_labels(p, up, 1);
    draw_colours(p, values);
    plot_axes(p, title, NULL, NULL);
    svg_text(p->file, p->left + p->width / 2, p->top + p->height + 34 + label_depth(across, WIDTH), 12, "middle",
             formatted("%s (across) and %s (up)", shortened(across->name, 24), shortened(up->name, 24)));
    for (int i = 0; i < e->count; i++) {
        const double *x = e->readings[i].x;
        if (is_drawn(e, i)) draw_dot(p, place_of(across, x[layout.across]), place_of(up, x[layout.up]), 3, PLOT_INK);
    }
}

void draw_maps(FILE *file, const search *s, map_layout layout, const reading *through) {
    const experiment *e = s->experiment;
    const request *goal = e->results->request;
    const char *result = shortened(experiment_result_name(e, 0), 24);
    double *means = NEW(double, GRID *GRID), *deviations = NEW(double, GRID *GRID), x[BDC_MAX_AXES];
    plot p = {.file = file, .left = LEFT, .top = TOP, .width = WIDTH, .height = HEIGHT};
    set_map_edges(p.x, e->axes + layout.across);
    set_map_edges(p.y, e->axes + layout.up);
    memcpy(x, through->x, (size_t)e->dim * sizeof *x);
    for (int i = 0; i < GRID * GRID; i++) {
        x[layout.across] = x_of_cell(e->axes + layout.across, p.x, i % GRID);
        x[layout.up] = x_of_cell(e->axes + layout.up, p.y, GRID - 1 - i / GRID);
        double mean[MAX_RESULTS], deviation[MAX_RESULTS];
        search_model(s, x, mean, deviation);
        means[i] = *mean;
        deviations[i] = *deviation;
    }
    const int is_contour = goal->aim == AIM_CONTOUR;
    draw_map(&p, e, layout,
             formatted("The model's %s%s", result, is_contour ? formatted(", and %g in red", goal->level) : ""), means);
    if (is_contour) draw_contour(&p, means, goal->level);
    p.left += PITCH;
    draw_map(&p, e, layout, "Its standard deviation", deviations);
    if (is_contour) draw_contour(&p, means, goal->level);
    if (e->dim > 2)
        svg_text(file, LEFT, layout.height - 28, 12, "start",
                 formatted("The other settings are those of %s. Dots are all the rows.", name_place(e, through)));
}
