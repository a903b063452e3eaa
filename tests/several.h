/* What the tests of several results, constraints and narrowed axes share. */
#ifndef TESTS_SEVERAL_H
#define TESTS_SEVERAL_H
#include "studies.h"

#define RESULT(role, value) \
    { role, R(value), 0, 0, 0 }
#define LOWEST RESULT(BDC_ROLE_MINIMIZE, 0)
#define HIGHEST RESULT(BDC_ROLE_MAXIMIZE, 0)
#define TARGET(value) RESULT(BDC_ROLE_TARGET, value)
#define AT_MOST(value) RESULT(BDC_ROLE_AT_MOST, value)
#define AT_LEAST(value) RESULT(BDC_ROLE_AT_LEAST, value)
#define MUST_PASS RESULT(BDC_ROLE_MUST_PASS, 0)
#define RULE(weights, lower, upper) \
    { weights, R(lower), R(upper) }
#define MISSING ((double)NAN)
#define ENDLESS ((double)INFINITY)

static inline bdc_config results_in(const bdc_axis *axes, int dim, int capacity, const bdc_result *results, int count) {
    bdc_config config = search_in(axes, dim, capacity);
    config.results = results;
    config.result_count = count;
    return config;
}

/* For one axis and two results. */
static inline void tell_pair(bdc_study *study, double x, double first, double second) {
    const point at = {{R(x)}};
    const bdc_real y[] = {R(first), R(second)};
    CHECK(bdc_tell_results(study, at.x, y) == BDC_OK);
}

typedef void experiment(const bdc_real *x, bdc_real *y);

static inline void measure(bdc_study *study, experiment *f, point at) {
    bdc_real y[BDC_MAX_RESULTS];
    f(at.x, y);
    CHECK(bdc_tell_results(study, at.x, y) == BDC_OK);
}

static inline bdc_study *run_results(bdc_study *study, experiment *f, int steps) {
    for (int i = 0; i < steps; i++) measure(study, f, asked(study));
    return study;
}

static inline double chance_of(bdc_study *study, point at) {
    bdc_real found = -1;
    CHECK(bdc_chance(study, at.x, &found) == BDC_OK && found >= 0 && found <= 1);
    return (double)found;
}

/* For one axis. */
static inline double chance_at(bdc_study *study, double x) {
    const point at = {{R(x)}};
    return chance_of(study, at);
}

static inline point recommended(bdc_study *study) {
    point at = {{0}};
    CHECK(bdc_recommend(study, at.x, NULL) == BDC_OK);
    return at;
}

/* Whether x keeps every constraint, to within a few roundings of the largest sum that the axes can give. */
static inline int keeps_rules(const bdc_config *config, const bdc_real *x, double roundings) {
    for (int k = 0; k < config->constraint_count; k++) {
        const bdc_constraint *rule = config->constraints + k;
        double sum = 0, size = 0;
        for (int j = 0; j < config->dim; j++) {
            sum += (double)rule->weights[j] * (double)x[j];
            size += fabs((double)rule->weights[j]) *
                    (fabs((double)config->axes[j].lower) + fabs((double)config->axes[j].upper));
        }
        const double slack = roundings * ROUNDING * size;
        if (sum < (double)rule->lower - slack || sum > (double)rule->upper + slack) return 0;
    }
    return 1;
}

/* ---- The front, by its definition ---- */

static inline int is_limit(const bdc_result *result) { return result->role >= BDC_ROLE_AT_MOST; }

/* More is better, and a limit is kept from 0 up. */
static inline bdc_real goodness(const bdc_result *result, bdc_real y) {
    switch (result->role) {
    case BDC_ROLE_MINIMIZE: return -y;
    case BDC_ROLE_MAXIMIZE: return y;
    case BDC_ROLE_TARGET: return y < result->value ? y - result->value : result->value - y;
    case BDC_ROLE_AT_MOST: return result->value - y;
    case BDC_ROLE_MUST_PASS: return y - 1;
    default: return y - result->value;
    }
}

/* Whether it has every result, and keeps every limit. */
static inline int qualifies(const bdc_config *config, const bdc_real *y) {
    for (int k = 0; k < config->result_count; k++)
        if (!isfinite(y[k]) || (is_limit(config->results + k) && goodness(config->results + k, y[k]) < 0)) return 0;
    return 1;
}

static inline int beats(const bdc_config *config, const bdc_real *a, const bdc_real *b) {
    int better = 0;
    for (int k = 0; k < config->result_count; k++) {
        const bdc_result *result = config->results + k;
        if (is_limit(result)) continue;
        if (goodness(result, a[k]) < goodness(result, b[k])) return 0;
        better |= goodness(result, a[k]) > goodness(result, b[k]);
    }
    return better;
}

#endif
