/* The fastest PID loop that overshoots by at most a degree, from a safe start. */
#include "../../common/heater.h"
#include "results.h"
#include "simplex.h"

enum { TRIALS = 40 };
enum { CAUTIOUS = FIRST_PEER, TWO_STUDIES, SIMPLEX, METHODS };
static const char *const names[METHODS] = {"bdc.h", "acquisition alone", "bdc.h, cautious",
                                           "two studies, with `allowed`", "Nelder-Mead with a penalty"};
/* The best known setting comes from this many noise-free trials: half at random, and half ever nearer the best. */
enum { REFERENCE_TRIALS = 6000 };
static const double simplex_first_step = 0.2; /* as a share of each logarithmic axis */
static const double penalty_a_degree = 1;     /* the share that each degree past the limit adds to the error */
static const double guard_deviations = 3;     /* how far under the limit the second study must put a setting */

typedef struct {
    heater unit;
    rng noise;
    double least_error; /* of the trials that kept the limit */
    double worst_overshoot;
    int trials, oversteps;
} tuning;

static heater_response try_settings(tuning *t, const double *x) {
    const heater_response response = heater_trial(&t->unit, x, &t->noise);
    if (response.overshoot <= HEATER_LIMIT) t->least_error = fmin(t->least_error, response.error);
    t->worst_overshoot = fmax(t->worst_overshoot, response.overshoot);
    t->oversteps += response.overshoot > HEATER_LIMIT;
    t->trials++;
    return response;
}

static void from_unit_cube(const double *u, double *x) {
    for (int j = 0; j < HEATER_SETTINGS; j++) x[j] = heater_lowest[j] * pow(heater_highest[j] / heater_lowest[j], u[j]);
}

static double least_known_error(int method, int seed, void *context) {
    const heater unit = heater_make((uint64_t)seed);
    rng random = {(uint64_t)seed};
    double best[HEATER_SETTINGS] = {0};
    double least = HUGE_VAL;
    (void)method;
    (void)context;
    for (int i = 0; i < REFERENCE_TRIALS; i++) {
        const double refined = 2.0 * i / REFERENCE_TRIALS - 1;
        const double reach = 0.2 * pow(0.02, refined);
        double u[HEATER_SETTINGS], x[HEATER_SETTINGS];
        for (int j = 0; j < HEATER_SETTINGS; j++)
            u[j] = refined < 0 ? rng_uniform(&random) : fmin(fmax(best[j] + reach * rng_normal(&random), 0), 1);
        from_unit_cube(u, x);
        const heater_response response = heater_trial(&unit, x, NULL);
        if (response.overshoot > HEATER_LIMIT || response.error >= least) continue;
        least = response.error;
        for (int j = 0; j < HEATER_SETTINGS; j++) best[j] = u[j];
    }
    return least;
}

static double penalised_error(const double *u, void *context) {
    double x[HEATER_SETTINGS];
    from_unit_cube(u, x);
    const heater_response response = try_settings(context, x);
    return response.error * (1 + penalty_a_degree * fmax(response.overshoot - HEATER_LIMIT, 0));
}

static void tune_by_simplex(tuning *t) {
    double start[HEATER_SETTINGS];
    for (int j = 0; j < HEATER_SETTINGS; j++)
        start[j] = log(heater_safe[j] / heater_lowest[j]) / log(heater_highest[j] / heater_lowest[j]);
    simplex_minimize((simplex_search){penalised_error, t, TRIALS}, start, simplex_first_step);
}

/* Also puts the safe start in x. */
static bdc_config heater_config(bdc_axis *axes, double *x, int seed) {
    for (int j = 0; j < HEATER_SETTINGS; j++) {
        axes[j] = (bdc_axis){.lower = heater_lowest[j], .upper = heater_highest[j], .scale = BDC_SCALE_LOG};
        x[j] = heater_safe[j];
    }
    return (bdc_config){.axes = axes, .dim = HEATER_SETTINGS, .capacity = TRIALS, .seed = (uint64_t)seed};
}

static void tune_by_study(tuning *t, int method, int seed) {
    static const bdc_result results[] = {{.role = BDC_ROLE_MINIMIZE},
                                         {.role = BDC_ROLE_AT_MOST, .value = HEATER_LIMIT}};
    bdc_axis axes[HEATER_SETTINGS];
    double x[HEATER_SETTINGS];
    bdc_config config = heater_config(axes, x, seed);
    bdc_study *study;
    config.results = results;
    config.result_count = COUNT(results);
    config.rivals = rivals_for(method);
    config.cautious = method == CAUTIOUS;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < TRIALS; i++) {
        if (i > 0) must(bdc_ask(study, x));
        const heater_response response = try_settings(t, x);
        must(bdc_tell_results(study, x, (double[]){response.error, response.overshoot}));
    }
    free(memory);
}

static int seems_safe(const double *x, void *overshoots) {
    double mean, deviation;
    return bdc_predict(overshoots, x, &mean, &deviation) == BDC_OK &&
           mean + guard_deviations * deviation <= HEATER_LIMIT;
}

/* A second study learns the overshoot. One safe reading cannot show its lengths or size, so they are stated. The run
 * ends early if nothing seems safe. */
static void tune_by_two_studies(tuning *t, int seed) {
    static const double lengths[HEATER_SETTINGS] = {2, 2, 2};
    bdc_axis axes[HEATER_SETTINGS];
    double x[HEATER_SETTINGS];
    bdc_config search = heater_config(axes, x, seed);
    bdc_config watch = search;
    bdc_study *errors, *overshoots;
    watch.goal = BDC_ESTIMATE;
    watch.lengths = lengths;
    watch.signal_deviation = 2;
    void *watch_memory = must_init(&overshoots, &watch);
    search.allowed = seems_safe;
    search.user = overshoots;
    void *search_memory = must_init(&errors, &search);
    do {
        const heater_response response = try_settings(t, x);
        must(bdc_tell(errors, x, response.error));
        must(bdc_tell(overshoots, x, response.overshoot));
    } while (bdc_count(errors) < TRIALS && bdc_ask(errors, x) == BDC_OK);
    free(search_memory);
    free(watch_memory);
}

typedef struct {
    int first_seed;
    scores known, percent_over, worst_overshoot;
} records;

static double error_ratio(int method, int seed, void *context) {
    records *all = context;
    const int run = seed - all->first_seed;
    tuning t = {heater_make((uint64_t)seed), {(uint64_t)seed << 32}, HUGE_VAL, 0, 0, 0};
    if (method == SIMPLEX)
        tune_by_simplex(&t);
    else if (method == TWO_STUDIES)
        tune_by_two_studies(&t, seed);
    else
        tune_by_study(&t, method, seed);
    all->percent_over.of[method][run] = 100.0 * t.oversteps / t.trials;
    all->worst_overshoot.of[method][run] = t.worst_overshoot;
    return t.least_error / all->known.of[0][run];
}

void bench_heater(const settings *s) {
    records *all = must_allocate(1, sizeof *all);
    scores ratios;
    all->first_seed = s->first_seed;
    run_trials(s, 1, least_known_error, NULL, &all->known);
    run_trials(s, METHODS, error_ratio, all, &ratios);
    puts("  median of a run's least error within the limit, over the least known");
    for (int m = 0; m < METHODS; m++) print_median(s, names[m], ratios.of[m]);
    puts("  percentage of trials over the limit");
    for (int m = 0; m < METHODS; m++) print_scores(s, names[m], all->percent_over.of[m]);
    puts("  median of a run's worst overshoot, in degrees");
    for (int m = 0; m < METHODS; m++) print_median(s, names[m], all->worst_overshoot.of[m]);
    print_goal(s, "an error of at most 1.03", under(median_of(s, ratios.of[DEFAULTS]), 1.03));
    print_goal(s, "cautious, an error of at most 1.16", under(median_of(s, ratios.of[CAUTIOUS]), 1.16));
    print_goal(s, "cautious, at most 5% over", under(stats_average(all->percent_over.of[CAUTIOUS], s->seeds), 5));
    print_goal(s, "cautious, a worst overshoot under 3", under(median_of(s, all->worst_overshoot.of[CAUTIOUS]), 3));
    free(all);
}
