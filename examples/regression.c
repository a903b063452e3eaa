/* Gaussian-process regression. A study need not be asked anything: tell it data, and it gives a
 * curve through them, its doubt about that curve, and other curves that would fit as well. */
#include "common/plot.h"
#include "common/rng.h"

enum { READINGS = 30, GRID = 200, DRAWS = 3 };
static const double noise = 0.15;

static double truth(double x) { return sin(x) + 0.4 * sin(2.3 * x); }

int main(void) {
    const bdc_axis axis = {.lower = 0, .upper = 10};
    const bdc_config config = {.axes = &axis, .dim = 1, .capacity = READINGS, .goal = BDC_ESTIMATE};
    bdc_study *study;
    void *memory = must_init(&study, &config);

    /* Noisy readings, with none between 5 and 7. */
    double seen_x[READINGS], seen_y[READINGS];
    rng random = {1};
    for (int i = 0; i < READINGS; i++) {
        seen_x[i] = i % 3 ? rng_between(&random, 0, 5) : rng_between(&random, 7, 10);
        seen_y[i] = truth(seen_x[i]) + noise * rng_normal(&random);
        must(bdc_tell(study, &seen_x[i], seen_y[i]));
    }

    /* The kernel's length and the noise are those that make the readings likeliest. */
    double length;
    bdc_summary fit;
    must(bdc_fitted(study, &length, &fit));
    printf("fitted length %.2f\nfitted noise %.3f (truly %.3f)\n", length, fit.noise_deviation, noise);

    double x[GRID], exact[GRID], mean[GRID], band[GRID], drawn[GRID];
    int covered = 0;
    for (int i = 0; i < GRID; i++) {
        double deviation;
        x[i] = axis.upper * i / (GRID - 1);
        must(bdc_predict(study, &x[i], &mean[i], &deviation));
        exact[i] = truth(x[i]);
        band[i] = 2 * deviation;
        covered += fabs(exact[i] - mean[i]) < band[i];
    }
    printf("covered %d%% of the truth, within two deviations\n", 100 * covered / GRID);

    FILE *file = svg_open("build/regression.svg", 760, 400);
    plot p = {.file = file, .left = 64, .top = 36, .width = 540, .height = 310, .x = {0, 10}, .y = {-2.5, 2.5}};
    plot_axes(&p, "The doubt grows where there are no readings", "x", "y");
    plot_band(&p, x, mean, band, GRID, PLOT_BLUE);
    for (uint64_t seed = 0; seed < DRAWS; seed++) {
        must(bdc_draw(study, seed, x, GRID, drawn));
        plot_line(&p, x, drawn, GRID, PLOT_SKY, PLOT_THIN);
    }
    plot_line(&p, x, exact, GRID, PLOT_INK, PLOT_DASHED);
    plot_line(&p, x, mean, GRID, PLOT_BLUE, PLOT_SOLID);
    for (int i = 0; i < READINGS; i++) plot_mark(&p, seen_x[i], seen_y[i], 3.5, PLOT_RED);
    plot_legend(&p, "truth", PLOT_INK, PLOT_DASHED);
    plot_legend(&p, "readings", PLOT_RED, PLOT_DOT);
    plot_legend(&p, "mean, ± 2 dev.", PLOT_BLUE, PLOT_SOLID);
    plot_legend(&p, "plausible curves", PLOT_SKY, PLOT_THIN);
    svg_close(file);
    puts("The picture is build/regression.svg");
    free(memory);
    return 0;
}
