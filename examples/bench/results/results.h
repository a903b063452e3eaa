/* The tasks with several results, limits, held axes and rules on the settings. */
#ifndef RESULTS_RESULTS_H
#define RESULTS_RESULTS_H
#include "../questions/bench.h"

void bench_limits(const settings *s);
void bench_fronts(const settings *s);
void bench_reactions(const settings *s);
void bench_heater(const settings *s);
void bench_eye(const settings *s);
void bench_solar(const settings *s);
void bench_mixture(const settings *s);

/* Every task's first two methods. With one rival, distance correlation has nothing to choose. */
enum { DEFAULTS, ACQUISITION_ALONE, FIRST_PEER };
static inline int rivals_for(int method) { return method == ACQUISITION_ALONE ? 1 : 0; }

/* A median and its standard error, from the deviation of its rank, which is sqrt(count) / 2. */
static inline average median_of(const settings *s, const double *values) {
    double sorted[MOST_SEEDS];
    const int rank = (int)((s->seeds - sqrt(s->seeds)) / 2);
    for (int i = 0; i < s->seeds; i++) sorted[i] = values[i];
    const double median = stats_median(sorted, s->seeds);
    return (average){median, (sorted[s->seeds - 1 - rank] - sorted[rank]) / 2};
}

static inline average print_median(const settings *s, const char *label, const double *values) {
    const average median = median_of(s, values);
    printf("  %-52s %7.3f +- %.3f\n", label, median.mean, median.error);
    return median;
}

/* The margins by which a figure is under a bound, and over one. */
static inline average under(average figure, double bound) { return (average){bound - figure.mean, figure.error}; }
static inline average over(average figure, double bound) { return (average){figure.mean - bound, figure.error}; }

#endif
