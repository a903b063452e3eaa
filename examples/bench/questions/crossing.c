/* Does asking the question beat learning the whole curve, and asking afterwards? */
#include "bench.h"
#include "curve.h"

enum { READINGS = 15 };
enum { ASKING, ESTIMATING, METHODS };

/* The error of bdc_answer's mean, in powers of ten. */
static double crossing_error(int method, int seed, void *context) {
    rng random = {(uint64_t)seed};
    curve truth;
    bdc_study *asker, *estimator;
    bdc_config config = unit_config(1, BDC_ESTIMATE, READINGS, seed);
    void *estimator_memory = must_init(&estimator, &config);
    config.goal = BDC_CUSTOM, config.question = first_crossing;
    void *asker_memory = must_init(&asker, &config);
    double x = 0, answer = 0;
    (void)context;

    curve_draw_crossing(&truth, &random);
    curve_survey(&truth, method == ASKING ? asker : estimator, READINGS);
    for (int i = 0; bdc_get(estimator, i, &x, NULL) == BDC_OK; i++) must(bdc_tell(asker, &x, curve_at(&truth, x)));
    must(bdc_answer(asker, &answer, NULL));
    free(asker_memory);
    free(estimator_memory);
    return log10(fabs(answer - curve_answer(&truth, first_crossing)));
}

/* A median's rank has a deviation of sqrt(count) / 2, which gives its standard error. */
static average print_median(const char *label, double *logarithms, int count) {
    double median = stats_median(logarithms, count);
    int rank = (int)((count - sqrt(count)) / 2);
    average found = {median, (logarithms[count - 1 - rank] - logarithms[rank]) / 2};
    printf("  %-52s %.6f +- %.6f\n", label, pow(10, median), pow(10, median) * log(10) * found.error);
    return found;
}

void bench_crossing(const settings *s) {
    scores errors;
    run_trials(s, METHODS, crossing_error, NULL, &errors);
    average asking = print_median("median error, BDC_CUSTOM", errors.of[ASKING], s->seeds);
    average estimating = print_median("median error, BDC_ESTIMATE", errors.of[ESTIMATING], s->seeds);
    double ratio = pow(10, asking.mean - estimating.mean);
    printf("  %-52s 1/%.0f\n", "ratio", 1 / ratio);
    print_goal(s, "a ratio of at most 1/20",
               (average){1.0 / 20 - ratio, ratio * log(10) * hypot(asking.error, estimating.error)});
}
