/* Rigs whose physics the user knows, but for a few numbers. In most, the user's formula is not quite the truth. */
#ifndef FORMULAS_FORMULAS_H
#define FORMULAS_FORMULAS_H
#include "../../common/rng.h"
#include "../results/results.h"

void bench_null(const settings *s);
void bench_threshold(const settings *s);
void bench_forced_choice(const settings *s);
void bench_preference(const settings *s);
void bench_resonance(const settings *s);

/* Who chooses the readings. All but a rig's hand-written routine leave the estimate to bdc_parameters. */
enum { LIBRARY, RANDOM_SETTINGS, GREATEST_VARIANCE, BY_HAND, METHODS };
const char *method_name(int method, const char *by_hand);

/* A seed's streams of random numbers. */
enum { UNIT_STREAM = 1, NOISE_STREAM, SETTINGS_STREAM };
rng stream_of(int seed, int stream);

typedef struct {
    double means[BDC_MAX_PARAMETERS], deviations[BDC_MAX_PARAMETERS], misfit;
} estimate;
typedef double instrument(void *unit, const double *x);

/* Takes `capacity` readings of a unit, and estimates its unknowns. BY_HAND is an even sweep of one axis. */
estimate estimate_unknowns(bdc_config config, int method, int seed, instrument *measure, void *unit);

/* These print a method's median, or every method's, and the share of its runs that are over the specification. */
void print_figure(const settings *s, const char *label, const double *values, double specification);
void print_figures(const settings *s, const scores *figures, const char *by_hand, double specification);
double percent_over(const settings *s, const double *values, double limit);

static inline double square(double x) { return x * x; }
static inline double clamp(double x, double lower, double upper) { return fmin(fmax(x, lower), upper); }

#endif
