/* Ask your own question: where does a curve first reach a limit? The question is a plain function of
 * one plausible curve (first_crossing, in curve.h), and the study reads where that will settle it. */
#include "bench/questions/curve.h"
#include "common/plot.h"

enum { READINGS = 15 };

static void draw(const char *path, const curve *truth, bdc_study *study, double answer) {
    double mean[CURVE_POINTS], spread[CURVE_POINTS], x = 0;
    for (int i = 0; i < CURVE_POINTS; i++) {
        must(bdc_predict(study, truth->x + i, mean + i, spread + i));
        spread[i] *= 2;
    }
    FILE *file = svg_open(path, 800, 380);
    plot p = {.file = file, .left = 70, .top = 40, .width = 570, .height = 290, .x = {0, 1}, .y = {-3, 3}};
    plot_axes(&p, "Readings rule out an earlier crossing, and ignore what comes later", "x", "f(x)");
    plot_band(&p, truth->x, mean, spread, CURVE_POINTS, PLOT_BLUE);
    plot_line(&p, truth->x, mean, CURVE_POINTS, PLOT_BLUE, PLOT_SOLID);
    plot_line(&p, truth->x, truth->y, CURVE_POINTS, PLOT_INK, PLOT_THIN);
    plot_segment(&p, 0, CURVE_LIMIT, 1, CURVE_LIMIT, PLOT_GREY, PLOT_DASHED);
    plot_segment(&p, answer, -3, answer, 3, PLOT_GREEN, PLOT_DASHED);
    for (int i = 0; bdc_get(study, i, &x, NULL) == BDC_OK; i++) plot_mark(&p, x, curve_at(truth, x), 4, PLOT_RED);
    plot_legend(&p, "truth", PLOT_INK, PLOT_THIN);
    plot_legend(&p, "model ± 2σ", PLOT_BLUE, PLOT_SOLID);
    plot_legend(&p, "readings", PLOT_RED, PLOT_DOT);
    plot_legend(&p, "limit", PLOT_GREY, PLOT_DASHED);
    plot_legend(&p, "answer", PLOT_GREEN, PLOT_DASHED);
    svg_close(file);
    printf("drew %s\n", path);
}

int main(void) {
    rng random = {5};
    curve truth;
    curve_draw_crossing(&truth, &random);

    bdc_axis axis = {.lower = 0, .upper = 1};
    bdc_config config = {.axes = &axis, .dim = 1, .capacity = READINGS, .goal = BDC_CUSTOM, .question = first_crossing};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double x = 0, answer = 0, deviation = 0;
    for (int i = 1; i <= READINGS; i++) {
        must(bdc_ask(study, &x));
        must(bdc_tell(study, &x, curve_at(&truth, x)));
        must(bdc_answer(study, &answer, &deviation));
        if (i % 3 == 0) printf("after %2d readings, the crossing is at %.4f +- %.4f\n", i, answer, deviation);
    }
    printf("it is truly at %.4f\n", curve_answer(&truth, first_crossing));

    draw("build/crossing.svg", &truth, study, answer);
    free(memory);
    return 0;
}
