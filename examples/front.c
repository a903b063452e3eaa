/* Trade one result against another. We want a reaction's yield high and its cost low, and no setting is best at both.
 * With two objectives the study looks for the front: the settings that no other beats in both. Choose from it after. */
#include "common/plot.h"

enum { READINGS = 30, SIDE = 60 };
enum { HEAT, CATALYST, SETTINGS };
enum { YIELD, COST, RESULTS };

/* Heat is cheap and speeds the reaction, but too much of it spoils the product. Catalyst is dear. */
static void react(const double *x, double *y) {
    const double rate = (0.1 + 1.2 * x[CATALYST]) * exp(2 * x[HEAT]);
    y[YIELD] = 100 * (1 - exp(-rate)) * exp(-1.2 * pow(x[HEAT], 4));
    y[COST] = 1 + 2 * x[HEAT] + 7 * x[CATALYST];
}

static void draw(const char *path, const bdc_study *study, const int *front, int count) {
    FILE *file = svg_open(path, 800, 440);
    plot p = {.file = file, .left = 70, .top = 40, .width = 570, .height = 350, .x = {0, 11}, .y = {0, 100}};
    double y[RESULTS];
    plot_axes(&p, "Readings spread along the edge of what is possible", "cost", "yield, in percent");
    for (int i = 0; i <= SIDE; i++)
        for (int j = 0; j <= SIDE; j++) {
            react((double[]){(double)i / SIDE, (double)j / SIDE}, y);
            plot_mark(&p, y[COST], y[YIELD], 2, PLOT_SKY);
        }
    for (int i = 0; bdc_get_results(study, i, y) == BDC_OK; i++) plot_mark(&p, y[COST], y[YIELD], 4, PLOT_INK);
    for (int k = 0; k < count; k++) {
        must(bdc_get_results(study, front[k], y));
        plot_mark(&p, y[COST], y[YIELD], 5, PLOT_RED);
    }
    plot_legend(&p, "possible", PLOT_SKY, PLOT_DOT);
    plot_legend(&p, "the front", PLOT_RED, PLOT_DOT);
    plot_legend(&p, "other readings", PLOT_INK, PLOT_DOT);
    svg_close(file);
    printf("drew %s\n", path);
}

int main(void) {
    const bdc_axis axes[SETTINGS] = {[HEAT] = {.upper = 1}, [CATALYST] = {.upper = 1}};
    const bdc_result results[RESULTS] = {
        [YIELD] = {.role = BDC_ROLE_MAXIMIZE, .lower = 0, .upper = 100}, [COST] = {.role = BDC_ROLE_MINIMIZE}};
    const bdc_config config = {
        .axes = axes, .dim = SETTINGS, .capacity = READINGS, .results = results, .result_count = RESULTS};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double x[SETTINGS], y[RESULTS];
    for (int i = 0; i < READINGS; i++) {
        must(bdc_ask(study, x));
        react(x, y);
        must(bdc_tell_results(study, x, y));
    }

    int front[READINGS], count = 0;
    must(bdc_front(study, front, &count));
    puts("heat  catalyst  yield   cost");
    for (int k = 0; k < count; k++) {
        must(bdc_get(study, front[k], x, NULL));
        must(bdc_get_results(study, front[k], y));
        printf("%4.2f %9.2f %6.2f %6.3f\n", x[HEAT], x[CATALYST], y[YIELD], y[COST]);
    }
    draw("build/front.svg", study, front, count);
    free(memory);
    return 0;
}
