/* The centre of a resonance on a sloping background, read with 0.02 of noise. Two kinds of unit do not follow the
 * formula: one has a second peak, and one is lopsided. */
#include "formulas.h"

enum { READINGS = 40 };
enum { CENTRE, HALF_WIDTH, HEIGHT, BACKGROUND, SLOPE, UNKNOWNS };
typedef enum { TRUE_TO_FORMULA, SECOND_PEAK, LOPSIDED, KINDS } unit_kind;
static const double reading_noise = 0.02, alarming_misfit = 1.4;
static const char by_hand[] = "by hand: an even sweep, and the same fit";
static const bdc_axis unknowns[UNKNOWNS] = {{.lower = 0.1, .upper = 0.9},
                                            {.lower = 0.01, .upper = 0.05, .scale = BDC_SCALE_LOG},
                                            {.lower = 0.5, .upper = 1.5},
                                            {.lower = 0, .upper = 0.4},
                                            {.lower = -0.2, .upper = 0.2}};

typedef struct {
    unit_kind kind;
    double truth[UNKNOWNS];
    rng random;
} resonator;

static resonator make_resonator(unit_kind kind, int seed) {
    resonator r = {.kind = kind, .random = stream_of(seed, UNIT_STREAM)};
    for (int k = 0; k < UNKNOWNS; k++) {
        const bdc_axis *range = unknowns + k;
        r.truth[k] = range->scale == BDC_SCALE_LOG ? exp(rng_between(&r.random, log(range->lower), log(range->upper)))
                                                   : rng_between(&r.random, range->lower, range->upper);
    }
    return r;
}

static double lorentzian(const double *x, const double *p, void *user) {
    (void)user;
    return p[HEIGHT] / (1 + square((*x - p[CENTRE]) / p[HALF_WIDTH])) + p[BACKGROUND] + p[SLOPE] * *x;
}

static double read_response(void *unit, const double *x) {
    resonator *r = unit;
    const double detuning = (*x - r->truth[CENTRE]) / r->truth[HALF_WIDTH];
    const double departure = r->kind == SECOND_PEAK ? 0.5 / (1 + square(detuning - 4))
                             : r->kind == LOPSIDED  ? 0.4 * detuning / (1 + square(detuning))
                                                    : 0;
    return lorentzian(x, r->truth, NULL) + departure + reading_noise * rng_normal(&r->random);
}

/* What the runs on one kind of unit found. The last three are 1 or 0. */
typedef struct {
    unit_kind kind;
    int first_seed;
    scores errors, alarms, held, unnoticed;
} findings;

static double centre_error(int method, int seed, void *context) {
    static const bdc_axis frequency = {.lower = 0, .upper = 1};
    const bdc_config config = {.axes = &frequency,
                               .dim = 1,
                               .capacity = READINGS,
                               .noise_deviation = reading_noise,
                               .formula = lorentzian,
                               .parameters = unknowns,
                               .parameter_count = UNKNOWNS,
                               .wanted = 1};
    findings *f = context;
    resonator r = make_resonator(f->kind, seed);
    const estimate found = estimate_unknowns(config, method, seed, read_response, &r);
    const double error = fabs(found.means[CENTRE] - r.truth[CENTRE]);
    const int alarm = found.misfit > alarming_misfit, held = error <= 3 * found.deviations[CENTRE];
    const int run = seed - f->first_seed;
    f->alarms.of[method][run] = alarm;
    f->held.of[method][run] = held;
    f->unnoticed.of[method][run] = !held && !alarm;
    return 100 * error / r.truth[HALF_WIDTH];
}

void bench_resonance(const settings *s) {
    static const char *const titles[KINDS] = {"true to the formula", "with a second peak", "lopsided"};
    findings *f = must_allocate(1, sizeof *f);
    printf("  An alarm is a misfit over %g. A centre is held if it is within three deviations of the estimate, and\n"
           "  unnoticed if it is not held and there is no alarm.\n",
           alarming_misfit);
    for (int kind = 0; kind < KINDS; kind++) {
        f->kind = (unit_kind)kind;
        f->first_seed = s->first_seed;
        run_trials(s, METHODS, centre_error, f, &f->errors);
        printf("  %-46s %7s %15s %7s %10s\n", titles[kind], "error", "alarms", "held", "unnoticed");
        for (int method = 0; method < METHODS; method++) {
            const average median = median_of(s, f->errors.of[method]);
            printf("    %-44s %7.2f +- %-5.2f %5.1f%% %6.1f%% %9.1f%%\n", method_name(method, by_hand), median.mean,
                   median.error, percent_over(s, f->alarms.of[method], 0), percent_over(s, f->held.of[method], 0),
                   percent_over(s, f->unnoticed.of[method], 0));
        }
    }
    free(f);
}
