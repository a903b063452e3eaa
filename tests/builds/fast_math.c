/* -ffast-math lets a compiler assume that there is no NaN or infinity. The header must still see them. */
#define BDC_STATIC
#define BDC_IMPLEMENTATION
#include "bdc.h"

#include "../harness.h"

/* On the bits, since this file is compiled under the same assumption. */
static double from_bits(uint64_t bits) {
    volatile uint64_t hidden = bits;
    double value;
    bits = hidden, memcpy(&value, &bits, sizeof value);
    return value;
}

static int is_nan(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    volatile uint64_t hidden = bits;
    return hidden << 1 > UINT64_C(0x7FF) << 53;
}

static void check_study(double bad) {
    static unsigned char memory[BDC_BYTES(1, 20)];
    bdc_axis axis = {.upper = bad};
    bdc_config config = {.axes = &axis, .dim = 1, .capacity = 20};
    bdc_study *study;
    bdc_reading reading;
    double x = 0.95, y;
    CHECK(bdc_check(&config) != NULL);
    axis.upper = 1;
    REQUIRE(bdc_init(&study, &config, memory, sizeof memory) == BDC_OK);
    CHECK(bdc_tell(study, &bad, 1) == BDC_INVALID);
    CHECK(bdc_tell(study, &x, bad) == BDC_OK && bdc_best(study, &x, &y) == BDC_EMPTY);
    CHECK(bdc_get(study, 0, NULL, &reading) == BDC_OK && reading.state == BDC_READING_FAILED && is_nan(reading.y));
    while (bdc_count(study) < config.capacity) {
        REQUIRE(bdc_ask(study, &x) == BDC_OK && !is_nan(x));
        REQUIRE(bdc_tell(study, &x, x > 0.8 ? bad : fabs(x - 0.3)) == BDC_OK);
    }
    CHECK(bdc_best(study, &x, &y) == BDC_OK && !is_nan(y) && fabs(x - 0.3) < 0.05);
}

static void check_parts(double bad) {
    static unsigned char memory[4096];
    double values[] = {4, 0, 1, bad};
    bdc_pairs pairs = {.count = 4, .x = values, .y = values};
    bdc_dependence found;
    CHECK(bdc_dcor(&pairs, memory, sizeof memory, &found) == BDC_INVALID);
    pairs.count = 3;
    CHECK(bdc_dcor(&pairs, memory, sizeof memory, &found) == BDC_OK && is_nan(found.dcor2_unbiased));
    CHECK(bdc_cholesky(values, 2, memory, sizeof memory) == BDC_INVALID);
    CHECK(is_nan(bdc_kernel_value(BDC_KERNEL_MATERN52, 0, bad)));
}

TEST(nan_and_infinities_are_noticed) {
    const uint64_t tops[] = {0x7FF8, 0x7FF0, 0xFFF0};
    for (int k = 0; k < COUNT(tops); k++) check_study(from_bits(tops[k] << 48)), check_parts(from_bits(tops[k] << 48));
}

RUN_TESTS(CASE(nan_and_infinities_are_noticed))
