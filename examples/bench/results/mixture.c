/* The best recipe, among shares that are on their steps and have a fixed total. */
#include "results.h"

enum { SHARES = 6, TOTAL = 100, READINGS = 70, METHODS = FIRST_PEER };
static const double step = 0.5;

typedef struct {
    int first_seed;
    scores inexact; /* suggestions that broke a rule */
} records;

/* Uniform over the recipes, and then rounded at its running totals, which keeps the sum. */
static void draw_recipe(int seed, double *recipe) {
    rng random = {(uint64_t)seed << 32};
    double cuts[SHARES + 1] = {0, TOTAL};
    for (int j = 2; j <= SHARES; j++) cuts[j] = step * round(rng_between(&random, 0, TOTAL) / step);
    qsort(cuts, SHARES + 1, sizeof *cuts, stats_compare);
    for (int j = 0; j < SHARES; j++) recipe[j] = cuts[j + 1] - cuts[j];
}

static double squared_distance(const double *a, const double *b) {
    double sum = 0;
    for (int j = 0; j < SHARES; j++) sum += (a[j] - b[j]) * (a[j] - b[j]);
    return sum;
}

/* Halves are exact in binary, so no tolerance is needed. */
static int is_exact(const double *x) {
    double sum = 0;
    for (int j = 0; j < SHARES; j++) {
        if (x[j] < 0 || fmod(x[j], step) != 0) return 0;
        sum += x[j];
    }
    return sum == TOTAL;
}

static double distance_from_best(int method, int seed, void *context) {
    static const double ones[SHARES] = {1, 1, 1, 1, 1, 1};
    const bdc_constraint total = {.weights = ones, .lower = TOTAL, .upper = TOTAL};
    records *all = context;
    bdc_axis axes[SHARES];
    double recipe[SHARES], x[SHARES];
    for (int j = 0; j < SHARES; j++) axes[j] = (bdc_axis){.upper = TOTAL, .step = step};
    const bdc_config config = {.axes = axes,
                               .dim = SHARES,
                               .capacity = READINGS,
                               .seed = (uint64_t)seed,
                               .rivals = rivals_for(method),
                               .constraints = &total,
                               .constraint_count = 1};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    draw_recipe(seed, recipe);
    for (int i = 0; i < READINGS; i++) {
        must(bdc_ask(study, x));
        all->inexact.of[method][seed - all->first_seed] += !is_exact(x);
        must(bdc_tell(study, x, squared_distance(x, recipe)));
    }
    must(bdc_best(study, x, NULL));
    free(memory);
    return sqrt(squared_distance(x, recipe));
}

void bench_mixture(const settings *s) {
    records all = {.first_seed = s->first_seed};
    scores distances;
    double farthest = 0;
    run_trials(s, METHODS, distance_from_best, &all, &distances);
    const average ours = print_median(s, "median distance from the best recipe", distances.of[DEFAULTS]);
    print_median(s, "the same, with the acquisition alone", distances.of[ACQUISITION_ALONE]);
    for (int i = 0; i < s->seeds; i++) farthest = fmax(farthest, distances.of[DEFAULTS][i]);
    printf("  %-52s %7.3f\n", "the farthest, with the defaults", farthest);
    const average inexact = print_scores(s, "suggestions a run off the steps or the total", all.inexact.of[DEFAULTS]);
    print_goal(s, "every suggestion exact", under(inexact, 0));
    print_goal(s, "within 1.5", under(ours, 1.5));
}
