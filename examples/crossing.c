/* Ask your own question: where does a curve first reach a limit? The question is a plain function of
 * one plausible curve, and the study reads where that will settle it. */
#include "common/plot.h"

enum { READINGS = 15, GRID = 2001 };
static const double limit = 1;

/* It comes near the limit before it first crosses, and crosses again later. */
static double measure(double x) { return 1.6 * x - 0.7 + 0.9 * sin(17 * x - 1.2) + 0.3 * sin(31 * x + 2); }

/* Where a curve first reaches the limit, or the end of the interval if it never does. */
static void first_crossing(const bdc_sample *sample, double *answer, void *user) {
    const double *x = sample->points, *y = sample->values;
    int i = 0;
    (void)user;
    while (i < sample->count - 1 && y[i] < limit) i++;
    *answer = x[i];
    if (i > 0 && y[i] >= limit) *answer -= (x[i] - x[i - 1]) * (y[i] - limit) / (y[i] - y[i - 1]);
}

static void draw(const char *path, const bdc_sample *truth, bdc_study *study, double answer) {
    double mean[GRID], spread[GRID], x = 0;
    for (int i = 0; i < GRID; i++) {
        must(bdc_predict(study, truth->points + i, mean + i, spread + i));
        spread[i] *= 2;
    }
    FILE *file = svg_open(path, 800, 380);
    plot p = {.file = file, .left = 70, .top = 40, .width = 570, .height = 290, .x = {0, 1}, .y = {-3, 3}};
    plot_axes(&p, "Readings rule out an earlier crossing, and ignore what comes later", "x", "f(x)");
    plot_band(&p, truth->points, mean, spread, GRID, PLOT_BLUE);
    plot_line(&p, truth->points, mean, GRID, PLOT_BLUE, PLOT_SOLID);
    plot_line(&p, truth->points, truth->values, GRID, PLOT_INK, PLOT_THIN);
    plot_segment(&p, 0, limit, 1, limit, PLOT_GREY, PLOT_DASHED);
    plot_segment(&p, answer, -3, answer, 3, PLOT_GREEN, PLOT_DASHED);
    for (int i = 0; bdc_get(study, i, &x, NULL) == BDC_OK; i++) plot_mark(&p, x, measure(x), 4, PLOT_RED);
    plot_legend(&p, "truth", PLOT_INK, PLOT_THIN);
    plot_legend(&p, "model ± 2σ", PLOT_BLUE, PLOT_SOLID);
    plot_legend(&p, "readings", PLOT_RED, PLOT_DOT);
    plot_legend(&p, "limit", PLOT_GREY, PLOT_DASHED);
    plot_legend(&p, "answer", PLOT_GREEN, PLOT_DASHED);
    svg_close(file);
    printf("drew %s\n", path);
}

int main(void) {
    bdc_axis axis = {.lower = 0, .upper = 1};
    bdc_config config = {.axes = &axis, .dim = 1, .capacity = READINGS, .goal = BDC_CUSTOM, .question = first_crossing};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double x = 0, answer = 0, deviation = 0;
    for (int i = 1; i <= READINGS; i++) {
        must(bdc_ask(study, &x));
        must(bdc_tell(study, &x, measure(x)));
        must(bdc_answer(study, &answer, &deviation));
        if (i % 3 == 0) printf("after %2d readings, the crossing is at %.4f +- %.4f\n", i, answer, deviation);
    }

    /* The same question, put to the true curve. */
    double points[GRID], values[GRID], exact;
    for (int i = 0; i < GRID; i++) {
        points[i] = i / (GRID - 1.0);
        values[i] = measure(points[i]);
    }
    const bdc_sample truth = {.points = points, .values = values, .count = GRID, .dim = 1};
    first_crossing(&truth, &exact, NULL);
    printf("it is truly at %.4f\n", exact);

    draw("build/crossing.svg", &truth, study, answer);
    free(memory);
    return 0;
}
