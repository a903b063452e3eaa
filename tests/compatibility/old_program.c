/* A program that was compiled against the first release, and is linked with today's library. Its config ends
 * right at an unreadable page, so that reading a field which was appended since is a crash. */
#define _POSIX_C_SOURCE 200809L
#include "page_end.h"
#include "frozen/bdc.h"

static const bdc_axis unit_axis = {.upper = 1};

static bdc_config *at_the_end_of_memory(bdc_config config) {
    /* An appended field could also lie in the old struct's last padding, which holds anything. */
    return memcpy(before_an_unreadable_page(sizeof config), &config,
                  offsetof(bdc_config, frequencies) + sizeof config.frequencies);
}

static bdc_real parabola(bdc_real x) { return (3 * x - 1) * (3 * x - 1); }

TEST(a_search_runs_in_its_old_buffers) {
    static unsigned char memory[2][BDC_BYTES(1, 15)], save[BDC_SAVE_BYTES(1, 15)];
    const bdc_config *config = at_the_end_of_memory((bdc_config){.axes = &unit_axis, .dim = 1, .capacity = 15});
    bdc_study *study, *loaded;
    bdc_real x = 0, y = 1;
    REQUIRE(bdc_check(config) == NULL);
    REQUIRE(bdc_init(&study, config, memory[0], sizeof memory[0]) == BDC_OK);
    REQUIRE(bdc_init(&loaded, config, memory[1], sizeof memory[1]) == BDC_OK);
    for (int i = 0; i < 15; i++) REQUIRE(bdc_ask(study, &x) == BDC_OK && bdc_tell(study, &x, parabola(x)) == BDC_OK);
    CHECK(bdc_save(study, save, sizeof save) == BDC_OK);
    CHECK(bdc_load(loaded, save, sizeof save) == BDC_OK);
    CHECK(bdc_best(loaded, &x, &y) == BDC_OK);
    CHECK_NEAR(x, 1 / 3.0, 0.02);
    CHECK_NEAR(y, 0, 0.004);
}

TEST(a_survey_runs_in_the_memory_that_it_asks_for) {
    const bdc_probe box = {.shape = BDC_PROBE_BOX, .size = (bdc_real)0.25};
    const bdc_config *config = at_the_end_of_memory((bdc_config){
        .axes = &unit_axis, .dim = 1, .capacity = 8, .goal = BDC_ESTIMATE, .probes = &box, .probe_count = 1});
    static unsigned char memory[1 << 24];
    bdc_study *study;
    bdc_real x = 0, nodes[4], weights[4];
    REQUIRE(bdc_size(config) <= sizeof memory && bdc_init(&study, config, memory, bdc_size(config)) == BDC_OK);
    for (int i = 0; i < 8; i++) {
        bdc_probe probe;
        bdc_real y = 0;
        REQUIRE(bdc_ask_probe(study, &x, &probe) == BDC_OK);
        REQUIRE(bdc_quadrature(config, &x, &probe, 4, nodes, weights) == BDC_OK);
        for (int k = 0; k < 4; k++) y += weights[k] * parabola(nodes[k]);
        CHECK(bdc_tell_probe(study, &x, &probe, y) == BDC_OK);
    }
    CHECK(bdc_predict(study, &(bdc_real){(bdc_real)0.5}, &x, NULL) == BDC_OK);
    CHECK_NEAR(x, 0.25, 0.15);
}

TEST(the_last_old_field_is_still_read) {
    const bdc_config *config =
        at_the_end_of_memory((bdc_config){.axes = &unit_axis, .dim = 1, .capacity = 8, .frequencies = -1});
    const char *cause = bdc_check(config);
    CHECK(cause && strstr(cause, "frequencies"));
    CHECK(bdc_size(config) == 0);
}

/* The old macro's value is compiled into the program, so a default search can never need more. */
TEST(the_old_static_buffers_are_large_enough) {
    static bdc_axis axes[BDC_MAX_AXES];
    bdc_config *config = at_the_end_of_memory((bdc_config){.axes = axes});
    for (int j = 0; j < BDC_MAX_AXES; j++) axes[j] = unit_axis;
    for (config->dim = 1; config->dim <= BDC_MAX_AXES; config->dim += 1 + config->dim / 8)
        for (config->capacity = 1; config->capacity <= BDC_MAX_READINGS;
             config->capacity += 1 + config->capacity / 128 * 7) {
            if (CHECK(bdc_size(config) > 0 && bdc_size(config) <= BDC_BYTES(config->dim, config->capacity))) continue;
            printf("with %d axes and %d readings\n", config->dim, config->capacity);
            return;
        }
}

RUN_TESTS(CASE(a_search_runs_in_its_old_buffers), CASE(a_survey_runs_in_the_memory_that_it_asks_for),
          CASE(the_last_old_field_is_still_read), CASE(the_old_static_buffers_are_large_enough))
