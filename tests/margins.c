/* How far inside a limit a cautious ask and a recommendation stay, in the deviations that the study itself predicts. */
#include "several.h"

/* The first result falls along the axis, and the second passes its limit half way. */
static bdc_study *towards_a_limit(int cautious, double noise) {
    static const bdc_real length = R(0.5); /* given, so that predictions are not widened */
    const bdc_result results[] = {LOWEST, {BDC_ROLE_AT_MOST, R(0.5), 0, 0, R(noise)}};
    bdc_config config = results_in(unit_box, 1, 40, results, 2);
    config.cautious = cautious, config.lengths = &length, config.no_warp = 1;
    bdc_study *study = open_study(&config);
    for (int i = 0; i <= 8; i++) tell_pair(study, 0.05 * i, -0.05 * i, 0.05 * i);
    return study;
}

static double deviations_inside(bdc_study *study, point at, double noise) {
    bdc_real means[2] = {0}, deviations[2] = {0};
    CHECK(bdc_predict_results(study, at.x, means, deviations) == BDC_OK);
    return (0.5 - (double)means[1]) / hypot((double)deviations[1], noise);
}

TEST(a_cautious_ask_stays_three_deviations_inside) {
    bdc_study *study = towards_a_limit(1, 0.02);
    double least = ENDLESS;
    for (int step = 0; step < 8; step++) {
        const point at = asked(study);
        least = fmin(least, deviations_inside(study, at, 0.02));
        tell_pair(study, (double)at.x[0], -(double)at.x[0], (double)at.x[0]);
    }
    CHECK(least > 2.8);
    CHECK(least < 3.5); /* all the gain is towards the limit */
}

TEST(and_further_after_an_overstep) {
    bdc_study *study = towards_a_limit(1, 0.02);
    tell_pair(study, 0.6, -0.6, 0.6);
    CHECK(deviations_inside(study, asked(study), 0.02) > 3.5);
}

TEST(a_recommendation_is_likely_to_keep_the_limit) {
    bdc_study *study = towards_a_limit(0, 0.05);
    tell_pair(study, 0.8, -0.8, 0.8);
    const double inside = deviations_inside(study, recommended(study), 0);
    CHECK(inside > 1 && inside < 3);
}

RUN_TESTS(CASE(a_cautious_ask_stays_three_deviations_inside), CASE(and_further_after_an_overstep),
          CASE(a_recommendation_is_likely_to_keep_the_limit))
