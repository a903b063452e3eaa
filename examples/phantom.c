/* Tomography: picture the inside of a body from the means along sixty lines. The study chooses each
 * line's angle and place, and spends most of them where it has found something. */
#include "bench/questions/phantom.h"
#include "common/plot.h"

enum { SIDE = 96 };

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
    phantom hidden = phantom_draw(&random);
    const field body = {phantom_at, &hidden};

    bdc_probe lines[PHANTOM_ANGLES]; /* a probe for each angle that the scanner can turn to */
    for (int k = 0; k < PHANTOM_ANGLES; k++) lines[k] = phantom_line(k, PHANTOM_ANGLES);
    bdc_config config = {.axes = unit_axes, .dim = 2, .capacity = PHANTOM_LINES, .goal = BDC_ESTIMATE};
    config.probes = lines, config.probe_count = PHANTOM_ANGLES, config.edge = BDC_EDGE_REFLECT;
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int i = 1; i <= PHANTOM_LINES; i++) {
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
