/* Tomography: picture the inside of a body from the means along sixty lines. The study chooses each
 * line's angle and place, and spends most of them where it has found something. */
#include "common/field.h"
#include "common/plot.h"

enum { LINES = 60, ANGLES = 12, ELLIPSES = 4, SIDE = 96 };

typedef struct {
    double density, centre[2], semi_axis[2], angle;
} ellipse;

/* The body is a sum of ellipses. */
static double density(void *ellipses, const double *x) {
    double sum = 0;
    for (int k = 0; k < ELLIPSES; k++) {
        const ellipse *e = (const ellipse *)ellipses + k;
        const double right = x[0] - e->centre[0], up = x[1] - e->centre[1];
        const double along = (right * cos(e->angle) + up * sin(e->angle)) / e->semi_axis[0];
        const double across = (up * cos(e->angle) - right * sin(e->angle)) / e->semi_axis[1];
        if (along * along + across * across < 1) sum += e->density;
    }
    return sum;
}

static plot draw_panel(FILE *file, int column, const char *title, field shown) {
    plot p = {
        .file = file, .left = 20 + 280 * column, .top = 40, .width = 260, .height = 260, .x = {0, 1}, .y = {0, 1}};
    double *picture = field_grid(shown, SIDE);
    plot_heat(&p, picture, SIDE, SIDE, 0, 2, PLOT_GREYS);
    plot_axes(&p, title, NULL, NULL);
    free(picture);
    return p;
}

static void draw(const char *path, field body, bdc_study *study) {
    FILE *file = svg_open(path, 860, 320);
    draw_panel(file, 0, "The phantom", body);
    draw_panel(file, 2, "The estimate", field_estimate(study));
    plot p = draw_panel(file, 1, "The lines, which reflect at an edge", body);
    double x[2];
    bdc_reading reading;
    for (int i = 0; bdc_get(study, i, x, &reading) == BDC_OK; i++) {
        double right = cos(reading.probe.angle) / 2, up = sin(reading.probe.angle) / 2;
        plot_segment(&p, x[0] - right, x[1] - up, x[0] + right, x[1] + up, PLOT_ORANGE, PLOT_THIN);
    }
    svg_close(file);
    printf("drew %s\n", path);
}

int main(void) {
    rng random = {1};
    ellipse hidden[ELLIPSES] = {{0.8, {0.35, 0.62}, {0.2, 0.12}, 0.6},
                                {0.7, {0.42, 0.55}, {0.09, 0.13}, 0},
                                {1.0, {0.7, 0.3}, {0.13, 0.09}, 2.2},
                                {0.6, {0.7, 0.72}, {0.07, 0.08}, 0}};
    const field body = {density, hidden};

    bdc_probe lines[ANGLES]; /* a probe for each angle that the scanner can turn to */
    for (int k = 0; k < ANGLES; k++)
        lines[k] = (bdc_probe){.shape = BDC_PROBE_LINE, .size = 1, .angle = acos(-1.0) * k / ANGLES, .noise = 0.01};
    bdc_config config = {.axes = unit_axes, .dim = 2, .capacity = LINES, .goal = BDC_ESTIMATE};
    config.probes = lines, config.probe_count = ANGLES, config.edge = BDC_EDGE_REFLECT;
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int i = 1; i <= LINES; i++) {
        double x[2];
        bdc_probe line;
        must(bdc_ask_probe(study, x, &line));
        must(bdc_tell_probe(study, x, &line, field_read(body, x, &line, &random)));
        if (i % 15 == 0) printf("after %d lines, R2 is %.2f\n", i, field_r2(body, field_estimate(study)));
    }

    draw("build/phantom.svg", body, study);
    free(memory);
    return 0;
}
