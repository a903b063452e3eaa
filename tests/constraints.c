/* Linear rules on the settings: bdc_check's verdict on them, and suggestions that keep them exactly. */
#include "several.h"

enum { MOST_SHARES = 8, MOST_RULES = 5, EXACT = 8 /* roundings */ };
static const bdc_real ones[MOST_SHARES] = {1, 1, 1, 1, 1, 1, 1, 1}, rising[] = {1, 2, 3, 4}, first_alone[] = {1, 0};

static bdc_config ruled(const bdc_axis *axes, int dim, int capacity, const bdc_constraint *rules, int count) {
    bdc_config config = search_in(axes, dim, capacity);
    config.constraints = rules;
    config.constraint_count = count;
    return config;
}

static void check_point(const bdc_config *config, const bdc_real *x) {
    CHECK(keeps_rules(config, x, EXACT));
    for (int j = 0; j < config->dim; j++) {
        const double lower = (double)config->axes[j].lower, upper = (double)config->axes[j].upper;
        const double step = config->axes[j].scale == BDC_SCALE_CATEGORY ? 1 : (double)config->axes[j].step;
        CHECK((double)x[j] >= lower && (double)x[j] <= upper);
        if (step > 0) CHECK_NEAR(remainder((double)x[j] - lower, step), 0, 4 * ROUNDING * (fabs(lower) + fabs(upper)));
    }
}

/* Runs a study until it is full, and checks every reading. */
static bdc_study *after_ruled_run(const bdc_config *config, objective *f) {
    bdc_study *study = after_run(config, f, config->capacity);
    bdc_real x[MOST_SHARES];
    for (int i = 0; bdc_get(study, i, x, NULL) == BDC_OK; i++) check_point(config, x);
    return study;
}

/* ---- Searches ---- */

TEST(a_search_ends_on_the_edge_of_an_inequality) {
    static const bdc_constraint rule = RULE(ones, -ENDLESS, 0.5);
    const bdc_config config = ruled(unit_box, 2, 20, &rule, 1);
    bdc_study *study = after_ruled_run(&config, bowl);
    CHECK_NEAR(best_value(study), 0.18, 0.01);
    check_point(&config, recommended(study).x);
}

static double from_the_recipe(const bdc_real *x) {
    static const double recipe[] = {30, 22.5, 17, 15.5, 10, 5};
    double sum = 0;
    for (int j = 0; j < 6; j++) sum += square((double)x[j] - recipe[j]);
    return sum;
}

TEST(six_shares_in_steps_total_exactly_100) {
    static const bdc_constraint total = RULE(ones, 100, 100);
    static const bdc_axis share = STEPPED(0, 100, 0.5);
    const bdc_axis axes[] = {share, share, share, share, share, share};
    const bdc_config config = ruled(axes, 6, 70, &total, 1);
    bdc_study *study = after_ruled_run(&config, from_the_recipe);
    bdc_real x[6];
    for (int i = 0; bdc_get(study, i, x, NULL) == BDC_OK; i++) CHECK(x[0] + x[1] + x[2] + x[3] + x[4] + x[5] == 100);
    CHECK(sqrt(best_value(study)) < 5);
}

/* A blend with a fixed total and a fixed strength. The two planes meet at a sharp angle. */
TEST(two_equalities_or_thin_bands_are_kept_together) {
    static const bdc_real strengths[] = {10, 11, 12, 14};
    static const bdc_constraint rules[][2] = {{RULE(ones, 1, 1), RULE(rising, 2.2, 2.2)},
                                              {RULE(ones, 1, 1), RULE(strengths, 11.5, 11.5)},
                                              {RULE(ones, 0.9999, 1.0001), RULE(strengths, 11.499, 11.501)}};
    for (int k = 0; k < COUNT(rules); k++) {
        const bdc_config config = ruled(unit_box, 4, 12, rules[k], 2);
        bdc_study *study = after_ruled_run(&config, bowl);
        bdc_real lowest = 1, highest = 0;
        for (int i = 0; i < bdc_count(study); i++) {
            const bdc_real share = told(study, i).x[1];
            if (share < lowest) lowest = share;
            if (share > highest) highest = share;
        }
        CHECK(highest - lowest > R(0.3));
    }
}

static int points_until_exhausted(const bdc_config *config) {
    bdc_study *study = open_study(config);
    CHECK(run(study, bowl, config->capacity) == BDC_EXHAUSTED && repeats_in(study) == 0);
    for (int i = 0; i < bdc_count(study); i++) check_point(config, told(study, i).x);
    return bdc_count(study);
}

/* Tenths are not exact in binary, and near 0 a step's rounding is that of the far larger lower bound. */
TEST(every_step_that_keeps_a_rule_is_offered) {
    static const bdc_axis tenths[] = {STEPPED(0, 1, 0.1), STEPPED(0, 1, 0.1), STEPPED(0, 1, 0.1)};
    static const bdc_axis either_side[] = {STEPPED(-10, 1, 0.1), STEPPED(-0.3, 0.3, 0.1)};
    static const bdc_constraint total = RULE(ones, 0.7, 0.7), balance = RULE(ones, 0, 0);
    bdc_config config = ruled(tenths, 3, 40, &total, 1);
    CHECK(points_until_exhausted(&config) == 36); /* 9 choose 2 */
    config = ruled(either_side, 2, 40, &balance, 1);
    CHECK(points_until_exhausted(&config) == 7);
}

TEST(only_candidates_that_keep_the_rules_are_offered) {
    static const bdc_real rows[] = {R(0.1), R(0.2), R(0.2), R(0.2), R(0.3), 0, R(0.15), R(0.15), 1, 1};
    static const bdc_constraint total = RULE(ones, 0.3, 0.3);
    bdc_config config = ruled(unit_box, 2, 8, &total, 1);
    config.candidates = rows;
    config.candidate_count = 5;
    CHECK(points_until_exhausted(&config) == 3);
}

TEST(rules_bind_log_category_stepped_and_fixed_axes_together) {
    static const bdc_axis axes[] = {LOGARITHMIC(0.001, 3), STEPPED(0, 1, 0.25), CATEGORY(0, 2), LINEAR(0.5, 0.5)};
    static const bdc_constraint total = RULE(ones, 3, 3);
    const bdc_config config = ruled(axes, 4, 8, &total, 1);
    CHECK(repeats_in(after_ruled_run(&config, bowl)) == 0);
}

TEST(a_mixture_keeps_max_move_in_batches_while_it_forgets) {
    static const bdc_constraint total = RULE(ones, 1.5, 1.5);
    bdc_axis axes[] = {LINEAR(0, 1), LINEAR(0, 1), STEPPED(0, 1, 0.01)};
    for (int j = 0; j < 3; j++) axes[j].max_move = R(0.1);
    bdc_config config = ruled(axes, 3, 14, &total, 1);
    config.forget = BDC_FORGET_LEAST_USEFUL;
    bdc_study *study = open_study(&config);
    for (int round = 0; round < 20; round++) {
        point batch[2];
        for (int k = 0; k < 2; k++) {
            batch[k] = asked(study);
            check_point(&config, batch[k].x);
            for (int j = 0; j < 3 && bdc_count(study) > 0; j++)
                CHECK_NEAR(batch[k].x[j], told(study, bdc_count(study) - 1).x[j], 0.10001);
            CHECK(bdc_tell_pending(study, batch[k].x, NULL) == BDC_OK);
        }
        for (int k = 0; k < 2; k++) CHECK(bdc_tell(study, batch[k].x, R(bowl(batch[k].x))) == BDC_OK);
    }
    CHECK(best_value(study) < 0.01);
}

TEST(surveys_keep_the_rules_too) {
    static const bdc_constraint rule = RULE(rising, 1, 1.5);
    bdc_config config = ruled(unit_box, 2, 8, &rule, 1);
    config.samples = config.mesh = 32;
    config.level = R(0.1);
    for (config.goal = BDC_ESTIMATE; config.goal <= BDC_CONTOUR; config.goal++) after_ruled_run(&config, bowl);
}

TEST(a_held_axis_leaves_the_rest_of_the_total_to_the_others) {
    static const bdc_constraint total = RULE(ones, 1, 1);
    const bdc_config config = ruled(unit_box, 3, 10, &total, 1);
    bdc_study *study = open_study(&config);
    bdc_real x[3];
    CHECK(bdc_narrow(study, 2, R(0.37), R(0.37)) == BDC_OK && run(study, bowl, 8) == BDC_OK);
    for (int i = 0; bdc_get(study, i, x, NULL) == BDC_OK; i++) CHECK(x[2] == R(0.37) && keeps_rules(&config, x, EXACT));
    CHECK(bdc_narrow(study, 0, R(0.7), 1) == BDC_OK && bdc_ask(study, x) == BDC_EXHAUSTED);
}

TEST(a_reading_that_breaks_a_rule_is_never_the_best_nor_displaces_it) {
    static const bdc_constraint rule = RULE(first_alone, 0.3, ENDLESS);
    bdc_config config = ruled(unit_box, 1, 4, &rule, 1);
    config.forget = BDC_FORGET_LEAST_USEFUL;
    config.noise = BDC_NOISE_NONE;
    bdc_study *study = open_study(&config);
    tell(study, 0.1, 0);
    CHECK(bdc_best(study, NULL, NULL) == BDC_EMPTY);
    tell(study, 0.5, 1);
    for (int i = 1; i <= 6; i++) tell(study, 0.5 + 0.01 * i * i, 2);
    CHECK(best_value(study) == 1);
}

TEST(init_copies_the_rules_and_their_weights) {
    bdc_real weights[] = {1, 2};
    bdc_constraint rule = RULE(weights, 1, 1);
    const bdc_config config = ruled(unit_box, 2, 8, &rule, 1);
    bdc_study *kept = after_run(&config, bowl, 8), *study = open_study(&config);
    memset(weights, 0xFF, sizeof weights);
    memset(&rule, 0xFF, sizeof rule);
    CHECK(run(study, bowl, 8) == BDC_OK && same_path(study, kept));
}

/* ---- Random rules round a planted point ---- */

static struct {
    bdc_config config;
    bdc_axis axes[MOST_SHARES];
    bdc_constraint rules[MOST_RULES + 1];
    bdc_real weights[MOST_RULES + 1][MOST_SHARES];
    double x[MOST_SHARES], units[MOST_SHARES];
} planted;

/* In decimals, as a user would type them. The point is often at an end. */
static void plant_axis(int j, int stepped) {
    const double unit = below(4) ? 0.1 : pow(10, below(13) - 6);
    const int first = below(2) ? 0 : below(41) - 20, steps = below(10) ? 1 + below(20) : 0;
    const int at = below(3) ? below(steps + 1) : below(2) * steps;
    const bdc_axis axis = STEPPED(first * unit, (first + steps) * unit, stepped && below(3) ? unit : 0);
    const bdc_axis category = CATEGORY(first, first + steps);
    planted.axes[j] = stepped && below(8) == 0 ? category : axis;
    if (first > 0 && below(4) == 0 && planted.axes[j].scale == BDC_SCALE_LINEAR) planted.axes[j].scale = BDC_SCALE_LOG;
    planted.units[j] = planted.axes[j].scale == BDC_SCALE_CATEGORY ? 1 : unit;
    planted.x[j] = (first + at) * planted.units[j];
}

static void plant_rule(int k) {
    const double scale = below(3) ? 1 : pow(10, below(13) - 6);
    double sum = 0;
    for (int j = 0; j < planted.config.dim; j++) {
        const double weight = scale * (below(9) - 3) / planted.units[j];
        planted.weights[k][j] = R(weight);
        sum += weight * planted.x[j];
    }
    const double rooms[] = {0, 0, scale * 3 * uniform(), ENDLESS};
    planted.rules[k].weights = planted.weights[k];
    planted.rules[k].lower = R(sum - rooms[below(4)]);
    planted.rules[k].upper = R(sum + rooms[below(4)]);
}

static void plant(int seed, int most_axes, int most_rules, int stepped) {
    seed_chance(seed);
    const int dim = 1 + below(most_axes);
    planted.config = ruled(planted.axes, dim, 4, planted.rules, 1 + below(most_rules));
    for (int j = 0; j < dim; j++) plant_axis(j, stepped);
    for (int k = 0; k < planted.config.constraint_count; k++) plant_rule(k);
}

TEST(rules_that_some_point_keeps_are_never_refused) {
    for (int seed = 1; seed <= 1000; seed++) {
        plant(seed, MOST_SHARES, MOST_RULES, 1);
        const char *fault = bdc_check(&planted.config);
        if (!CHECK(!fault)) printf("with seed %d: %s\n", seed, fault);
    }
}

/* Every rule has a lower bound, and one more asks that their sum be well under the sum of those. */
TEST(rules_that_contradict_each_other_are_refused) {
    int missed = 0;
    for (int seed = 1; seed <= 300; seed++) {
        plant(seed, MOST_SHARES, 3, 1);
        const int last = planted.config.constraint_count++;
        const bdc_constraint against = RULE(planted.weights[last], -ENDLESS, -2);
        planted.rules[last] = against;
        memset(planted.weights[last], 0, sizeof planted.weights[last]);
        for (int k = 0; k < last; k++) {
            double sum = 0;
            for (int j = 0; j < planted.config.dim; j++) {
                planted.weights[k][j] = R((below(9) - 4) / planted.units[j]);
                planted.weights[last][j] += planted.weights[k][j];
                sum += (double)planted.weights[k][j] * planted.x[j];
            }
            planted.rules[k].lower = R(sum);
            planted.rules[k].upper = R(INFINITY);
            planted.rules[last].upper += R(sum);
        }
        missed += bdc_check(&planted.config) == NULL;
    }
    CHECK_NEAR(missed, 0, 0);
}

static void check_planted_asks(int most_axes, int most_rules, int stepped) {
    for (int seed = 1; seed <= 300; seed++) {
        bdc_real x[MOST_SHARES];
        plant(seed, most_axes, most_rules, stepped);
        bdc_study *study = open_study(&planted.config);
        if (CHECK(bdc_ask(study, x) == BDC_OK))
            check_point(&planted.config, x);
        else
            printf("with seed %d\n", seed);
        close_study(study);
    }
}

TEST(a_point_is_found_on_continuous_axes) { check_planted_asks(MOST_SHARES, 3, 0); }
TEST(a_point_is_found_on_steps) { check_planted_asks(4, 2, 1); }

TEST(seven_equalities_on_ten_axes_are_kept) {
    enum { PARTS = 10, RULES = 7 };
    bdc_axis axes[PARTS];
    bdc_constraint rules[RULES];
    bdc_real weights[RULES][PARTS], inside[PARTS], x[PARTS];
    for (int seed = 0; seed < 4; seed++) {
        seed_chance(seed);
        for (int j = 0; j < PARTS; j++) {
            axes[j] = unit_box[0];
            inside[j] = R(0.2 + 0.6 * uniform());
        }
        for (int k = 0; k < RULES; k++) {
            double sum = 0;
            for (int j = 0; j < PARTS; j++) {
                weights[k][j] = R(uniform());
                sum += (double)weights[k][j] * (double)inside[j];
            }
            rules[k] = (bdc_constraint)RULE(weights[k], sum, sum);
        }
        const bdc_config config = ruled(axes, PARTS, 8, rules, RULES);
        REQUIRE(bdc_ask(open_study(&config), x) == BDC_OK);
        check_point(&config, x);
    }
}

/* ---- Reports ---- */

/* The rule's range over the box is 2, so a thousandth of that is 0.002. */
TEST(a_reading_keeps_a_rule_that_it_misses_by_under_a_thousandth) {
    static const bdc_constraint rule = RULE(ones, 1, 1);
    const bdc_config config = ruled(unit_box, 2, 3, &rule, 1);
    const point exact = {{R(0.2), R(0.8)}}, close = {{R(0.5), R(0.5015)}}, off = {{R(0.8), R(0.2025)}};
    bdc_study *study = open_study(&config);
    CHECK(bdc_tell(study, exact.x, 3) == BDC_OK && bdc_tell(study, close.x, 2) == BDC_OK);
    CHECK(bdc_tell(study, off.x, 1) == BDC_OK && same_point(best(study), close));
}

static void blend_and_slack(const bdc_real *x, bdc_real *y) {
    static const double stiffness[] = {1, 2, 1, 3};
    y[0] = 0;
    for (int j = 0; j < 4; j++) y[0] += R(stiffness[j] * square((double)x[j] - 0.1 * (j + 1)));
    y[1] = x[0] + x[3];
}

TEST(a_mixture_that_is_told_as_it_was_weighed_is_still_searched) {
    static const bdc_constraint rule = RULE(ones, 1, 1);
    static const bdc_result results[] = {LOWEST, AT_MOST(0.8)};
    bdc_config config = ruled(unit_box, 4, 40, &rule, 1);
    config.results = results;
    config.result_count = 2;
    seed_chance(1);
    for (config.seed = 0; config.seed < 3; config.seed++) {
        bdc_study *study = open_study(&config);
        for (int i = 0; i < 40; i++) {
            point at = asked(study);
            check_point(&config, at.x);
            for (int j = 0; j < 4; j++) at.x[j] = R(fmin(fabs((double)at.x[j] + 1e-4 * normal()), 1));
            measure(study, blend_and_slack, at);
        }
        CHECK_NEAR(best_value(study), 0, 1e-3);
        close_study(study);
    }
}

static double sum_of_two(const bdc_real *x) { return (double)(x[0] + x[1]); }

/* The sum has the density 2s on the triangle, and so a mean of 2/3. Over the whole box its mean is 1. */
TEST(an_estimate_is_the_mean_where_the_rules_hold) {
    static const bdc_constraint rule = RULE(ones, -INFINITY, 1);
    bdc_config config = ruled(unit_box, 2, 25, &rule, 1);
    bdc_real mean = 0;
    config.goal = BDC_ESTIMATE;
    CHECK(bdc_answer(after_ruled_run(&config, sum_of_two), &mean, NULL) == BDC_OK);
    CHECK_NEAR(mean, 2 / 3.0, 0.03);
}

RUN_TESTS(CASE(a_search_ends_on_the_edge_of_an_inequality), CASE(six_shares_in_steps_total_exactly_100),
          CASE(two_equalities_or_thin_bands_are_kept_together), CASE(every_step_that_keeps_a_rule_is_offered),
          CASE(only_candidates_that_keep_the_rules_are_offered),
          CASE(rules_bind_log_category_stepped_and_fixed_axes_together),
          CASE(a_mixture_keeps_max_move_in_batches_while_it_forgets), CASE(surveys_keep_the_rules_too),
          CASE(a_held_axis_leaves_the_rest_of_the_total_to_the_others),
          CASE(a_reading_that_breaks_a_rule_is_never_the_best_nor_displaces_it),
          CASE(init_copies_the_rules_and_their_weights), CASE(rules_that_some_point_keeps_are_never_refused),
          CASE(rules_that_contradict_each_other_are_refused), CASE(a_point_is_found_on_continuous_axes),
          CASE(a_point_is_found_on_steps), CASE(seven_equalities_on_ten_axes_are_kept),
          CASE(a_reading_keeps_a_rule_that_it_misses_by_under_a_thousandth),
          CASE(a_mixture_that_is_told_as_it_was_weighed_is_still_searched),
          CASE(an_estimate_is_the_mean_where_the_rules_hold))
