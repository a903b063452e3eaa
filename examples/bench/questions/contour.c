/* BDC_CONTOUR against two formulas, on the same model and from the same first readings. */
#include "bench.h"

enum { READINGS = 60, SHARED_READINGS = 4, CANDIDATES = 1024, SIDE = 96 };
enum { CORRELATION, VARIANCE, STRADDLE, METHODS };
static const char *const names[METHODS] = {"BDC_CONTOUR", "largest variance", "straddle"};

typedef struct {
    field ground;
    double *heights, level;
} problem;

static double upper_quartile(field ground) {
    double *heights = field_grid(ground, SIDE);
    qsort(heights, (size_t)SIDE * SIDE, sizeof *heights, stats_compare);
    double quartile = heights[SIDE * SIDE * 3 / 4];
    free(heights);
    return quartile;
}

/* The best of many random points, by the deviation, or by the straddle of Bryan and others (2005). */
static void choose_by_formula(bdc_study *study, int method, double level, rng *random, double *chosen) {
    double best = -HUGE_VAL;
    for (int i = 0; i < CANDIDATES; i++) {
        double x[2], mean = 0, deviation = 0;
        for (int j = 0; j < 2; j++) x[j] = rng_uniform(random);
        must(bdc_predict(study, x, &mean, &deviation));
        double score = method == VARIANCE ? deviation : 1.96 * deviation - fabs(mean - level);
        if (score > best) best = score, chosen[0] = x[0], chosen[1] = x[1];
    }
}

/* The percentage of the map that the model's mean puts on the wrong side of the level. */
static double misclassified(int method, int seed, void *context) {
    const problem *p = context;
    rng random = {(uint64_t)seed};
    bdc_study *study;
    bdc_config config = unit_config(2, BDC_CONTOUR, READINGS, seed);
    config.level = p->level;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < READINGS; i++) {
        double x[2] = {0};
        if (method == CORRELATION || i < SHARED_READINGS)
            must(bdc_ask(study, x));
        else
            choose_by_formula(study, method, p->level, &random, x);
        must(bdc_tell(study, x, p->ground.at(p->ground.shape, x)));
    }
    double *estimate = field_grid(field_estimate(study), SIDE), wrong = 0;
    for (int i = 0; i < SIDE * SIDE; i++) wrong += (estimate[i] > p->level) != (p->heights[i] > p->level);
    free(estimate);
    free(memory);
    return 100 * wrong / (SIDE * SIDE);
}

static void print_methods(const settings *s, const char *place, const scores *wrong) {
    for (int method = 0; method < METHODS; method++) {
        char label[80];
        snprintf(label, sizeof label, "%% wrong, %s, %s", place, names[method]);
        print_scores(s, label, wrong->of[method]);
    }
}

void bench_contour(const settings *s) {
    map maps[MOST_MAPS];
    scores wrong, overall = {{{0}}};
    const int count = load_maps(s, maps);
    for (int k = 0; k < count; k++) {
        const field ground = map_field(maps + k);
        problem p = {ground, field_grid(ground, SIDE), upper_quartile(ground)};
        run_trials(s, METHODS, misclassified, &p, &wrong);
        print_methods(s, maps[k].name, &wrong);
        print_at_most(s, "less than by largest variance", wrong.of[CORRELATION], 1, wrong.of[VARIANCE]);
        for (int method = 0; method < METHODS; method++)
            for (int i = 0; i < s->seeds; i++) overall.of[method][i] += wrong.of[method][i] / count;
        free(p.heights);
    }
    free_maps(maps, count);
    if (count == 0) return;
    print_methods(s, "on average", &overall);
    print_at_most(s, "no more than by straddle on average", overall.of[CORRELATION], 1, overall.of[STRADDLE]);
}
