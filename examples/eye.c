/* Find the middle of a region from tests that only pass or fail. A memory interface works inside an "eye" of delay taps
 * and reference voltages. A contour study learns the eye's edge, and bdc_recommend names the setting deepest inside. */
#include "common/eye.h"
#include "common/plot.h"

enum { TESTS = 40, TAPS = EYE_TOP_TAP + 1, VREFS = EYE_TOP_VREF + 1 };

static void draw_true_edge(const plot *p, const eye *opening) {
    enum { CORNERS = 97 };
    double taps[CORNERS], vrefs[CORNERS];
    for (int i = 0; i < CORNERS; i++) { /* the margin falls linearly along each ray from the centre */
        const double angle = 2 * acos(-1.0) * i / (CORNERS - 1);
        const double reach = 1 / (1 - eye_margin(opening, opening->tap + cos(angle), opening->vref + sin(angle)));
        taps[i] = opening->tap + reach * cos(angle);
        vrefs[i] = opening->vref + reach * sin(angle);
    }
    plot_line(p, taps, vrefs, CORNERS, PLOT_INK, PLOT_DASHED);
}

static void draw(const char *path, bdc_study *study, const eye *opening, const double *chosen) {
    static double chances[VREFS * TAPS];
    for (int row = 0; row < VREFS; row++)
        for (int tap = 0; tap < TAPS; tap++)
            must(bdc_predict(study, (double[]){tap, EYE_TOP_VREF - row}, chances + (row * TAPS + tap), NULL));
    FILE *file = svg_open(path, 880, 410);
    plot p = {file, 70, 40, 640, 320, {-0.5, TAPS - 0.5}, {-0.5, VREFS - 0.5}, 0, 0};
    plot_axes(&p, "The chance of a pass, from grey (0) to white (1)", "delay tap", "reference voltage's code");
    plot_heat(&p, chances, TAPS, VREFS, -2, 1, PLOT_GREYS);
    draw_true_edge(&p, opening);
    double x[2];
    bdc_reading test;
    for (int i = 0; bdc_get(study, i, x, &test) == BDC_OK; i++)
        plot_mark(&p, x[0], x[1], 4, test.y > 0 ? PLOT_BLUE : PLOT_RED);
    plot_mark(&p, chosen[0], chosen[1], 6, PLOT_GREEN);
    plot_legend(&p, "true edge", PLOT_INK, PLOT_DASHED);
    plot_legend(&p, "passed", PLOT_BLUE, PLOT_DOT);
    plot_legend(&p, "failed", PLOT_RED, PLOT_DOT);
    plot_legend(&p, "recommended", PLOT_GREEN, PLOT_DOT);
    svg_close(file);
    printf("drew %s\n", path);
}

int main(void) {
    const eye opening = eye_make(1);
    rng jitter = {1};
    const bdc_axis axes[] = {{.upper = EYE_TOP_TAP, .step = 1}, {.upper = EYE_TOP_VREF, .step = 1}};
    const bdc_config config = {
        .axes = axes, .dim = 2, .capacity = TESTS, .goal = BDC_CONTOUR, .noise = BDC_NOISE_PASS_FAIL};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double x[2], chance = 0;
    for (int i = 0; i < TESTS; i++) {
        must(bdc_ask(study, x));
        must(bdc_tell(study, x, eye_passes(&opening, x[0], x[1], &jitter)));
    }
    must(bdc_recommend(study, x, &chance));
    printf("after %d tests: use tap %.0f and code %.0f, whose chance of a pass is %.2f\n", TESTS, x[0], x[1], chance);
    printf("the centre is truly at tap %.1f and code %.1f\n", opening.tap, opening.vref);
    printf("on a scale from 0 at the edge to 1 at the centre, the margin is %.2f\n", eye_margin(&opening, x[0], x[1]));

    draw("build/eye.svg", study, &opening, x);
    free(memory);
    return 0;
}
