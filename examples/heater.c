/* Keep a limit that can only be measured. We want a heater's fastest PID loop that overshoots by at most a degree.
 * Each trial has two results, one to minimise and one to limit. A `cautious` study works outwards from a safe setting,
 * and asks only where the limit is very likely kept. That makes overstepping rare, not impossible: keep a real
 * cut-out too. */
#include "common/heater.h"
#include "common/plot.h"

enum { TRIALS = 40 };
enum { TRACKING_ERROR, OVERSHOOT, RESULTS };
static const bdc_result results[RESULTS] = {
    [TRACKING_ERROR] = {.role = BDC_ROLE_MINIMIZE}, [OVERSHOOT] = {.role = BDC_ROLE_AT_MOST, .value = HEATER_LIMIT}};

/* Fills in each trial's results. */
static void tune(int cautious, double trials[TRIALS][RESULTS]) {
    const heater unit = heater_make(1);
    rng noise = {1};
    bdc_axis axes[HEATER_SETTINGS];
    double x[HEATER_SETTINGS], error = 0;
    for (int j = 0; j < HEATER_SETTINGS; j++) {
        axes[j] = (bdc_axis){.lower = heater_lowest[j], .upper = heater_highest[j], .scale = BDC_SCALE_LOG};
        x[j] = heater_safe[j];
    }
    const bdc_config config = {.axes = axes,
                               .dim = HEATER_SETTINGS,
                               .capacity = TRIALS,
                               .results = results,
                               .result_count = RESULTS,
                               .cautious = cautious};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    int oversteps = 0;
    for (int i = 0; i < TRIALS; i++) {
        if (i > 0) must(bdc_ask(study, x)); /* the first trial is of the safe setting */
        const heater_response response = heater_trial(&unit, x, &noise);
        trials[i][TRACKING_ERROR] = response.error;
        trials[i][OVERSHOOT] = response.overshoot;
        must(bdc_tell_results(study, x, trials[i]));
        oversteps += response.overshoot > HEATER_LIMIT;
    }
    must(bdc_best(study, x, &error)); /* of the trials that kept the limit */
    printf("%-8s %11d %12.0f %11.0f %10.2f\n", cautious ? "cautious" : "bold", oversteps, trials[0][TRACKING_ERROR],
           error, heater_trial(&unit, x, &noise).overshoot);
    free(memory);
}

static void draw(const char *path, double bold[TRIALS][RESULTS], double cautious[TRIALS][RESULTS]) {
    FILE *file = svg_open(path, 800, 560);
    plot panels[RESULTS] = {{file, 70, 40, 570, 200, {0, TRIALS + 1}, {0, 7000}, 0, 0},
                            {file, 70, 310, 570, 200, {0, TRIALS + 1}, {-0.5, 12}, 0, 0}};
    plot_axes(panels + TRACKING_ERROR, "Both studies find a fast loop", "trial", "error, in degree seconds");
    plot_axes(panels + OVERSHOOT, "The cautious one stays near or under the limit", "trial", "overshoot, in degrees");
    plot_segment(panels + OVERSHOOT, 0, HEATER_LIMIT, TRIALS + 1, HEATER_LIMIT, PLOT_GREY, PLOT_DASHED);
    for (int k = 0; k < RESULTS; k++) {
        const double top = panels[k].y[1]; /* what is off the scale is drawn on its edge */
        for (int i = 0; i < TRIALS; i++) {
            plot_mark(panels + k, i + 1, fmin(bold[i][k], top), 4, PLOT_RED);
            plot_mark(panels + k, i + 1, fmin(cautious[i][k], top), 4, PLOT_BLUE);
        }
        plot_legend(panels + k, "bold", PLOT_RED, PLOT_DOT);
        plot_legend(panels + k, "cautious", PLOT_BLUE, PLOT_DOT);
    }
    plot_legend(panels + OVERSHOOT, "limit", PLOT_GREY, PLOT_DASHED);
    svg_close(file);
    printf("drew %s\n", path);
}

int main(void) {
    double bold[TRIALS][RESULTS], cautious[TRIALS][RESULTS];
    puts("         trials over  first error  best error  overshoot");
    tune(0, bold);
    tune(1, cautious);
    draw("build/heater.svg", bold, cautious);
    return 0;
}
