/* The header's own elementary functions, against libm. */
#include "parts.h"

enum { TRIALS = 100000 };

TEST(exp_is_right_to_a_few_roundings) {
    for (int i = 0; i < TRIALS; i++) {
        bdc_real x = between(-1, 1) * (i % 2 ? 1 : BDCI_EXP_LIMIT);
        if (!CHECK_NEAR((double)bdci_exp(x) / exp((double)x), 1, 4 * EPSILON)) return;
    }
    CHECK(bdci_exp(0) == 1);
}

TEST(exp_never_overflows) {
    CHECK(bdci_finite(bdci_exp(BDCI_HUGE)) && bdci_exp(BDCI_HUGE) >= bdci_exp(BDCI_EXP_LIMIT - 1));
    CHECK(bdci_exp(-BDCI_HUGE) == 0);
}

TEST(log_is_right_to_a_few_roundings) {
    for (int i = 0; i < TRIALS; i++) {
        bdc_real x = R(exp((double)(between(-1, 1) * (i % 3 == 0 ? BDCI_EXP_LIMIT : i % 3 == 1 ? 1 : R(1e-4)))));
        if (!CHECK_NEAR(bdci_log(x), log((double)x), 4 * EPSILON * fabs(log((double)x)))) return;
    }
    CHECK(bdci_log(1) == 0);
}

TEST(log_is_finite_everywhere) {
    const bdc_real extremes[] = {0, -1, BDCI_TINY / 4, BDCI_HUGE, R(INFINITY)};
    for (int i = 0; i < COUNT(extremes); i++) CHECK(bdci_finite(bdci_log(extremes[i])));
}

TEST(sine_is_right_after_any_number_of_turns) {
    for (int i = 0; i < TRIALS; i++) {
        bdc_real turns = between(-1, 1) * (i % 2 ? 1 : 10000);
        if (!CHECK_NEAR(bdci_sin(turns), sin(TURN * remainder((double)turns, 1)), 4 * EPSILON)) return;
    }
    CHECK(bdci_sin(BDCI_HUGE) == 0);
}

TEST(powers_and_roots_agree_with_libm) {
    for (int i = 0; i < TRIALS; i++) {
        bdc_real x = between(0.01, 100), exponent = between(-2, 2);
        if (!CHECK_NEAR((double)bdci_power(x, exponent) / pow((double)x, (double)exponent), 1, 32 * EPSILON)) return;
        REQUIRE(bdci_sqrt(x) == R(sqrt((double)x)));
    }
    CHECK(bdci_power(0, R(0.5)) == 0 && bdci_sqrt(-BDCI_EPSILON) == 0);
}

TEST(rounding_agrees_with_libm_at_every_scale) {
    for (int i = 0; i < TRIALS; i++) {
        bdc_real x = R(ldexp((double)between(-1, 1), whole(-4, 70)));
        REQUIRE((double)bdci_floor(x) == floor((double)x));
        REQUIRE((double)bdci_nearest(x) == round((double)x));
    }
}

TEST(only_infinities_and_nan_are_not_finite) {
    CHECK(bdci_finite(0) && bdci_finite(-BDCI_HUGE) && bdci_finite(BDCI_TINY / 4));
    CHECK(!bdci_finite(R(INFINITY)) && !bdci_finite(R(-INFINITY)) && !bdci_finite(R(NAN)));
    CHECK(isnan(bdci_nan()));
}

RUN_TESTS(CASE(exp_is_right_to_a_few_roundings), CASE(exp_never_overflows), CASE(log_is_right_to_a_few_roundings),
          CASE(log_is_finite_everywhere), CASE(sine_is_right_after_any_number_of_turns),
          CASE(powers_and_roots_agree_with_libm), CASE(rounding_agrees_with_libm_at_every_scale),
          CASE(only_infinities_and_nan_are_not_finite))
