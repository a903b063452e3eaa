/* Verdicts and figures. A difference counts when it is more than two standard errors, paired by seed. */
#include <stdarg.h>
#include "paper.h"

static int tally[2][2]; /* by kind of statement, then by whether it holds */

void verdict(statement kind, int holds, const char *format, ...) {
    static const char *const words[2][2] = {{"claim  FAILS", "claim  holds"}, {"target MISSED", "target met"}};
    va_list arguments;
    va_start(arguments, format);
    printf("  %-14s", words[kind][holds != 0]);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
    tally[kind][holds != 0]++;
}

void verdict_ahead(statement kind, const char *text, const double *high, const double *low, int runs) {
    average lead = stats_paired(high, low, runs);
    verdict(kind, lead.mean > 2 * lead.error, "%s (%+.3f ± %.3f)", text, lead.mean, lead.error);
}

void verdict_no_worse(const double *high, const double *low, int runs) {
    average lead = stats_paired(high, low, runs);
    verdict(TARGET, lead.mean >= -2 * lead.error, "the defaults are no worse than the paper's procedure (%+.3f ± %.3f)",
            lead.mean, lead.error);
}

void print_tally(void) {
    printf("\n%d of %d claims hold, and the defaults meet %d of %d targets.\n", tally[CLAIM][1],
           tally[CLAIM][0] + tally[CLAIM][1], tally[TARGET][1], tally[TARGET][0] + tally[TARGET][1]);
}

plot open_figure(const char *name, const char *suffix) {
    char path[128];
    snprintf(path, sizeof path, "build/figures/%s%s.svg", name, suffix);
    return (plot){.file = svg_open(path, 820, 420), .left = 70, .top = 36, .width = 520, .height = 330};
}

/* The mean and one standard error at each step, as a multiple of the unit's mean if there is a unit. */
void draw_series(plot *p, const series *method, int readings, const series *unit) {
    double x[MOST_READINGS], mean[MOST_READINGS], error[MOST_READINGS];
    if (!method->runs) return;
    for (int i = 0; i < readings; i++) {
        average value = stats_average(method->at[i + 1], method->runs);
        double scale = unit ? stats_average(unit->at[i + 1], unit->runs).mean + 1e-12 : 1;
        x[i] = i + 1, mean[i] = value.mean / scale, error[i] = value.error / scale;
    }
    plot_band(p, x, mean, error, readings, method->colour);
    plot_line(p, x, mean, readings, method->colour, method->style);
    plot_legend(p, method->name, method->colour, method->style);
}
