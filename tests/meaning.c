/* What reports mean, over random mixes of goal, roles, noise, steps, constraints, batches and forgetting. TEST_FIRST
 * and TEST_SEEDS in the environment choose the mixes. */
#include "several.h"

enum { MOST_DIM = 3, MOST_RESULTS = 3, MOST_BATCH = 4, READINGS = 24, SHORT_MEMORY = 16 };

/* Each result is a random wave between -1 and 1, or for one that must pass, whether that is under its `value`. */
static struct {
    bdc_config config;
    bdc_axis axes[MOST_DIM];
    bdc_result results[MOST_RESULTS];
    bdc_constraint rule;
    double frequencies[MOST_RESULTS][MOST_DIM], phases[MOST_RESULTS];
    double noise; /* of every number */
    int count;    /* of results */
    int batch;
    point start; /* it keeps the rule and every limit */
} mix;

static int must_pass(int k) { return mix.results[k].role == BDC_ROLE_MUST_PASS; }

static double wave(int k, point at) {
    double angle = mix.phases[k];
    for (int j = 0; j < mix.config.dim; j++) angle += mix.frequencies[k][j] * (double)at.x[j];
    return sin(angle);
}

/* ---- A random mix ---- */

static void choose_axes(void) {
    static const bdc_axis kinds[] = {LINEAR(0, 1), LINEAR(0, 1), STEPPED(0, 1, 1 / 128.0), STEPPED(0, 1, 0.125),
                                     CATEGORY(0, 1)};
    static const bdc_real ones[MOST_DIM] = {1, 1, 1};
    mix.config = search_in(mix.axes, 1 + below(MOST_DIM), READINGS);
    for (int j = 0; j < mix.config.dim; j++) {
        mix.axes[j] = kinds[below(COUNT(kinds) - (j == 0))];
        mix.start.x[j] = mix.axes[j].scale == BDC_SCALE_CATEGORY ? 0 : R(below(3) / 4.0);
    }
    mix.rule = (bdc_constraint)RULE(ones, -INFINITY, 0.7 * mix.config.dim);
    mix.config.constraints = &mix.rule;
    mix.config.constraint_count = one_in(3);
}

static void choose_roles(void) {
    mix.config.results = mix.results;
    mix.config.result_count = mix.count = 1 + below(MOST_RESULTS);
    for (int k = 0; k < mix.count; k++) {
        bdc_result *result = mix.results + k;
        result->role = (bdc_role)below(BDC_ROLE_MUST_PASS + 1);
        result->value = R(wave(k, mix.start) + (result->role == BDC_ROLE_AT_LEAST ? -1 : 1) * (0.3 + 0.5 * uniform()));
        if (mix.config.noise == BDC_NOISE_UNKNOWN) result->noise = R(mix.noise);
        mix.config.cautious |= is_limit(result) && one_in(3);
    }
}

static void choose_mix(int seed) {
    bdc_config *c = &mix.config;
    memset(&mix, 0, sizeof mix);
    seed_chance(seed);
    choose_axes();
    for (int k = 0; k < MOST_RESULTS; k++) {
        mix.phases[k] = 7 * uniform();
        for (int j = 0; j < c->dim; j++) mix.frequencies[k][j] = 1 + 3 * uniform();
    }
    c->seed = (uint64_t)seed;
    c->forget = (bdc_forget)below(3);
    if (c->forget != BDC_FORGET_NOTHING) c->capacity = SHORT_MEMORY;
    c->noise = (bdc_noise)below(3);
    mix.noise = c->noise == BDC_NOISE_PRESENT || (c->noise == BDC_NOISE_UNKNOWN && one_in(3)) ? 0.03 : 0;
    mix.batch = one_in(2) ? 1 : MOST_BATCH;
    mix.count = 1;
    if (one_in(3))
        c->goal = (bdc_goal)below(BDC_CONTOUR + 1);
    else
        choose_roles();
    if (c->goal > BDC_MAXIMIZE) c->samples = c->mesh = 16;
}

/* ---- Running it ---- */

static void read_at(const bdc_real *x, bdc_real *y) {
    const point at = {{x[0], x[1], x[2]}};
    for (int k = 0; k < mix.count; k++)
        y[k] = must_pass(k) ? R(wave(k, at) < (double)mix.results[k].value) : R(wave(k, at) + mix.noise * normal());
}

/* Whether a reading was told within every limit, or outside by no more than `slack`. */
static int kept_its_limits(const bdc_study *study, int number, double slack) {
    bdc_real y[MOST_RESULTS];
    int kept = CHECK(bdc_get_results(study, number, y) == BDC_OK);
    for (int k = 0; k < mix.count; k++)
        kept &= !is_limit(mix.results + k) || (double)goodness(mix.results + k, y[k]) >= -slack;
    return kept;
}

/* Near is within a quarter of the box, which allows a coarse step on each axis, and never another category. */
static void check_near_a_safe_reading(const bdc_study *study, point at) {
    double nearest = ENDLESS;
    for (int i = 0; i < bdc_count(study); i++) {
        if (reading_of(study, i).state != BDC_READING_DONE || !kept_its_limits(study, i, 5 * mix.noise)) continue;
        double sum = 0;
        for (int j = 0; j < mix.config.dim; j++) sum += square((double)(at.x[j] - told(study, i).x[j]));
        nearest = fmin(nearest, sqrt(sum));
    }
    CHECK_NEAR(nearest, 0, 0.25);
}

/* A coarse grid may run out, and a cautious study may find nothing safe. */
static bdc_study *after_mixed_run(void) {
    bdc_study *study = open_study(&mix.config);
    measure(study, read_at, mix.start);
    for (int taken = 1, count = 1; count > 0 && taken + mix.batch <= READINGS; taken += count) {
        point batch[MOST_BATCH] = {{{0}}};
        for (count = 0; count < mix.batch; count++) {
            const bdc_status status = bdc_ask(study, batch[count].x);
            CHECK(status == BDC_OK || status == BDC_EXHAUSTED || (status == BDC_EMPTY && mix.config.cautious));
            if (status != BDC_OK) break;
            if (mix.config.cautious) check_near_a_safe_reading(study, batch[count]);
            if (count + 1 < mix.batch) CHECK(bdc_tell_pending(study, batch[count].x, NULL) == BDC_OK);
        }
        for (int k = count - 1; k >= 0; k--) measure(study, read_at, batch[k]);
    }
    return study;
}

/* ---- The properties ---- */

/* The same readings, with result k moved to place k + shift, and each number times `unit`, plus `offset`. */
static bdc_study *retold(const bdc_study *study, int shift, double unit, double offset) {
    bdc_config config = mix.config;
    bdc_result results[MOST_RESULTS];
    for (int k = 0; k < mix.count; k++) {
        bdc_result *result = results + (k + shift) % mix.count;
        *result = mix.results[k];
        result->value = R(unit * (double)result->value + offset);
        result->noise = R(unit * (double)result->noise);
    }
    if (config.results) config.results = results;
    if (config.goal == BDC_CONTOUR) config.level = R(offset);
    bdc_study *other = open_study(&config);
    for (int i = 0; i < bdc_count(study); i++) {
        bdc_real y[MOST_RESULTS], moved[MOST_RESULTS];
        CHECK(bdc_get_results(study, i, y) == BDC_OK);
        for (int k = 0; k < mix.count; k++)
            moved[(k + shift) % mix.count] = must_pass(k) ? y[k] : R(unit * (double)y[k] + offset);
        CHECK(bdc_tell_results(other, told(study, i).x, moved) == BDC_OK);
    }
    return other;
}

/* bdc_fitted tells only of the first result, so result k is put first. */
static double learned_noise(const bdc_study *study, int k) {
    bdc_summary summary = {0};
    if (mix.config.noise == BDC_NOISE_NONE) return 0;
    CHECK(bdc_fitted(retold(study, mix.count - k, 1, 0), NULL, &summary) == BDC_OK);
    return (double)summary.noise_deviation;
}

/* No reading of a smooth wave is an outlier, so all are believed. A study that may learn a noise may miss by as much
 * as it owns to. */
static void check_readings_are_predicted_back(bdc_study *study) {
    for (int k = 0; k < mix.count; k++) {
        const double noise = must_pass(k) ? 0 : learned_noise(study, k);
        for (int i = 0; !must_pass(k) && i < bdc_count(study); i++) {
            bdc_real y[MOST_RESULTS], means[MOST_RESULTS], deviations[MOST_RESULTS];
            CHECK(bdc_get_results(study, i, y) == BDC_OK);
            CHECK(bdc_predict_results(study, told(study, i).x, means, deviations) == BDC_OK);
            const double owned = noise > 0 ? 2 * hypot(noise, (double)deviations[k]) : 0;
            CHECK_NEAR(means[k], y[k], 0.01 + 5 * mix.noise + owned);
        }
    }
}

/* A bit for each reading. */
static uint32_t front_of(bdc_study *study) {
    int numbers[READINGS], count = 0;
    uint32_t bits = 0;
    if (mix.config.goal <= BDC_MAXIMIZE) CHECK(bdc_front(study, numbers, &count) == BDC_OK);
    while (count > 0) bits |= (uint32_t)1 << numbers[--count];
    return bits;
}

static void check_same_predictions(bdc_study *study, bdc_study *other, int shift, double unit, double offset) {
    for (int i = 0; i < bdc_count(study); i++) {
        bdc_real wanted[MOST_RESULTS], got[MOST_RESULTS];
        CHECK(bdc_predict_results(study, told(study, i).x, wanted, NULL) == BDC_OK);
        CHECK(bdc_predict_results(other, told(study, i).x, got, NULL) == BDC_OK);
        for (int k = 0; k < mix.count; k++) {
            const double moved = (double)got[(k + shift) % mix.count];
            CHECK_NEAR(must_pass(k) ? moved : (moved - offset) / unit, wanted[k],
                       BY_PRECISION(1e-3, 3e-3) + mix.noise / 2);
        }
    }
}

static void check_order_of_results_changes_nothing(bdc_study *study) {
    if (mix.count == 1) return;
    const int shift = 1 + below(mix.count - 1);
    bdc_study *other = retold(study, shift, 1, 0);
    check_same_predictions(study, other, shift, 1, 0);
    CHECK(front_of(other) == front_of(study));
}

/* Other units round y anew, which may break a tie. So the fronts are compared under a power of 2, which is exact. */
static void check_units_change_nothing(bdc_study *study) {
    const double unit = pow(10, 24 * uniform() - 12), offset = unit * 10 * normal();
    check_same_predictions(study, retold(study, 0, unit, offset), 0, unit, offset);
    CHECK(front_of(retold(study, 0, ldexp(1, ilogb(unit)), 0)) == front_of(study));
}

static void check_front_keeps_its_limits(bdc_study *study) {
    int limits = 0, safe = 0;
    for (int k = 0; k < mix.count; k++) limits += is_limit(mix.results + k);
    if (limits == 0) return;
    const uint32_t front = front_of(study);
    int has_best = 0;
    for (int i = 0; i < bdc_count(study); i++) {
        safe |= kept_its_limits(study, i, -5 * mix.noise);
        if (!(front >> i & 1)) continue;
        CHECK(kept_its_limits(study, i, 5 * mix.noise) && keeps_rules(&mix.config, told(study, i).x, 8));
        has_best |= same_point(best(study), told(study, i));
    }
    CHECK(has_best || (front == 0 && !safe));
}

/* Each is between 0 and 1, and none is sure of a limit that was plainly broken there. */
static void check_chances(bdc_study *study) {
    for (int i = 0; i < 2 * bdc_count(study); i++) {
        point at = told(study, i / 2);
        bdc_real means[MOST_RESULTS], deviations[MOST_RESULTS];
        if (i % 2) at.x[0] = R(below(9) / 8.0);
        const double found = chance_of(study, at);
        if (i % 2 == 0 && mix.noise == 0 && !kept_its_limits(study, i / 2, 0.1)) CHECK(found < 0.9);
        CHECK(bdc_predict_results(study, at.x, means, deviations) == BDC_OK);
        for (int k = 0; k < mix.count; k++)
            CHECK(!must_pass(k) || (means[k] >= 0 && means[k] <= 1 && deviations[k] >= 0 && deviations[k] <= R(0.5)));
    }
}

TEST(reports_mean_what_they_say_in_every_mix) {
    const int first = setting("TEST_FIRST", 1), seeds = setting("TEST_SEEDS", 300);
    int broken = 0;
    for (int seed = first; seed < first + seeds; seed++) {
        test_outcome = PASSED;
        choose_mix(seed);
        bdc_study *study = after_mixed_run();
        check_readings_are_predicted_back(study);
        check_order_of_results_changes_nothing(study);
        check_units_change_nothing(study);
        check_front_keeps_its_limits(study);
        check_chances(study);
        if (test_outcome == FAILED) printf("in mix %d\n", seed);
        broken += test_outcome == FAILED;
        while (buffers) close_study(buffers->study);
    }
    CHECK(broken == 0);
}

RUN_TESTS(CASE(reports_mean_what_they_say_in_every_mix))
