/* The generator and its distributions. Statistical checks allow five standard errors. */
#include "parts.h"

enum { DRAWS = 200000 };

/* The mean of x^power over many draws, in standard errors from what is expected. */
static double surprise(bdc_real (*draw)(bdci_random *), int power, double expected) {
    double sum = 0, squares = 0;
    for (int i = 0; i < DRAWS; i++) {
        double excess = pow((double)draw(&dice), power) - expected;
        sum += excess, squares += excess * excess;
    }
    return sum / sqrt(squares);
}

TEST(the_generator_is_splitmix64) {
    bdci_random random = {0}; /* its well-known first outputs */
    CHECK(bdci_next(&random) == UINT64_C(0xE220A8397B1DCDAF));
    CHECK(bdci_next(&random) == UINT64_C(0x6E789E6AA1B965F4));
}

TEST(neighbouring_streams_share_no_number) {
    uint64_t seen[8 * 8 * 8];
    for (int i = 0; i < COUNT(seen); i += 8) {
        bdci_random random = bdci_stream((uint64_t)i / 64, (uint64_t)i / 8 % 8);
        for (int k = 0; k < 8; k++) seen[i + k] = bdci_next(&random);
    }
    for (int i = 0; i < COUNT(seen); i++)
        for (int k = 0; k < i; k++) REQUIRE(seen[i] != seen[k]);
}

TEST(uniforms_are_even_and_never_0_or_1) {
    for (int power = 1; power <= 4; power++) CHECK_NEAR(surprise(bdci_uniform, power, 1. / (power + 1)), 0, 5);
    for (int i = 0; i < 20000000; i++) { /* enough to meet both ends in float */
        bdc_real u = bdci_uniform(&dice);
        REQUIRE(u > 0 && u < 1);
    }
}

TEST(whole_numbers_are_equally_likely) {
    int counts[7] = {0};
    for (int i = 0; i < DRAWS; i++) {
        int k = bdci_below(&dice, COUNT(counts));
        REQUIRE(k >= 0 && k < COUNT(counts));
        counts[k]++;
    }
    for (int k = 0; k < COUNT(counts); k++) CHECK_NEAR(counts[k], DRAWS / 7., 5 * sqrt(DRAWS * 6. / 49));
}

TEST(normals_have_a_normals_moments) {
    const double moments[] = {1, 0, 1, 0, 3, 0, 15};
    for (int power = 1; power <= 6; power++) CHECK_NEAR(surprise(bdci_normal, power, moments[power]), 0, 5);
    for (int power = 1; power <= 3; power++) CHECK_NEAR(surprise(bdci_nearly_normal, power, moments[power]), 0, 5);
}

RUN_TESTS(CASE(the_generator_is_splitmix64), CASE(neighbouring_streams_share_no_number),
          CASE(uniforms_are_even_and_never_0_or_1), CASE(whole_numbers_are_equally_likely),
          CASE(normals_have_a_normals_moments))
