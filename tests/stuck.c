/* A search never stalls: it leaves a spent basin, turns round, and finds a small region that is allowed. */
#include "studies.h"

/* Asks and tells until a reading is under `enough`. Gives 0 if the study fills or refuses first. */
static int gets_under(bdc_study *study, objective *f, double enough) {
    while (run(study, f, 1) == BDC_OK)
        if ((double)reading_of(study, bdc_count(study) - 1).y < enough) return 1;
    return 0;
}

static int search_gets_under(const bdc_config *config, objective *f, double enough) {
    bdc_study *study = open_study(config);
    const int found = gets_under(study, f, enough);
    close_study(study);
    return found;
}

static double well[2];

/* The slope is lowest, at 0, in a corner. Only the well, which shows on about 4% of the box, goes under that. */
static double slope_with_a_well(const bdc_real *x) {
    const double radius_squared = square((double)x[0] - well[0]) + square((double)x[1] - well[1]);
    return (double)x[0] + (double)x[1] - 3.5 * exp(-square(radius_squared / 0.012));
}

TEST(a_spent_corner_is_left_for_a_hidden_well) {
    bdc_config config = search_in(unit_box, 2, 80);
    int found = 0;
    seed_chance(1);
    for (config.seed = 0; config.seed < 40; config.seed++) {
        for (int j = 0; j < 2; j++) well[j] = 0.35 + 0.4 * uniform();
        found += search_gets_under(&config, slope_with_a_well, -0.1);
    }
    CHECK_NEAR(found, 40, 4);
}

static double flat_method_or_bowl(const bdc_real *x) {
    return x[2] == 0 ? 1 : 20 * (square((double)x[0] - 0.3) + square((double)x[1] - 0.65));
}

TEST(a_flat_category_is_left_for_one_that_began_worse) {
    static const bdc_axis axes[] = {LINEAR(0, 1), LINEAR(0, 1), CATEGORY(0, 1)};
    bdc_config config = search_in(axes, 3, 60);
    int found = 0;
    for (config.seed = 0; config.seed < 40; config.seed++)
        found += search_gets_under(&config, flat_method_or_bowl, 0.05);
    CHECK_NEAR(found, 40, 4);
}

static double destination;

static double from_destination(const bdc_real *x) { return square((double)x[0] - destination); }

static const bdc_axis one_step_at_a_time = {.upper = 63, .step = 1, .max_move = 1};

/* From 30, to a destination on the side that the seed picks. */
static bdc_study *begin_walk(const bdc_config *config) {
    bdc_study *study = open_study(config);
    destination = config->seed % 2 ? 20 : 40;
    tell(study, 30, square(30 - destination));
    return study;
}

static void check_walk_arrives(bdc_study *study) {
    const int start = bdc_count(study);
    CHECK(gets_under(study, from_destination, 0.5));
    for (int i = start; i < bdc_count(study); i++) CHECK_NEAR(told(study, i).x[0], told(study, i - 1).x[0], 1);
}

TEST(a_walk_that_sets_off_the_wrong_way_turns_round) {
    bdc_config config = search_in(&one_step_at_a_time, 1, 60);
    for (config.seed = 0; config.seed < 12; config.seed++) {
        bdc_study *study = begin_walk(&config);
        check_walk_arrives(study);
        close_study(study);
    }
}

TEST(a_walk_comes_back_from_an_end_over_its_own_trail) {
    const bdc_config config = search_in(&one_step_at_a_time, 1, 60);
    bdc_study *study = open_study(&config);
    destination = 45;
    for (int x = 52; x <= 63; x++) tell(study, x, square(x - destination));
    check_walk_arrives(study);
    close_study(study);
}

TEST(a_walk_goes_on_through_a_point_that_failed_by_chance) {
    bdc_config config = search_in(&one_step_at_a_time, 1, 100);
    for (config.seed = 0; config.seed < 8; config.seed++) {
        bdc_study *study = begin_walk(&config);
        CHECK(bdc_tell_failed(study, asked(study).x) == BDC_OK);
        check_walk_arrives(study);
        close_study(study);
    }
}

enum { MANY_AXES = 9 };

static double sum_from(const bdc_real *x, int first) {
    double sum = 0;
    for (int j = first; j < MANY_AXES; j++) sum += (double)x[j];
    return sum;
}

/* Each of these admits under 3 millionths of the box. */
static int near_the_origin(const bdc_real *x, void *user) {
    (void)user;
    return sum_from(x, 0) <= 1;
}

static int near_the_far_corner(const bdc_real *x, void *user) {
    (void)user;
    return sum_from(x, 0) >= MANY_AXES - 1;
}

static int along_an_edge(const bdc_real *x, void *user) {
    (void)user;
    return x[0] > R(0.3) && x[0] < R(0.7) && sum_from(x, 1) <= 0.5;
}

static int round_the_middle(const bdc_real *x, void *user) {
    double sum = 0;
    (void)user;
    for (int j = 0; j < MANY_AXES; j++) sum += square((double)x[j] - 0.5);
    return sum < square(0.1);
}

TEST(a_small_allowed_region_is_found) {
    static int (*const regions[])(const bdc_real *, void *) = {near_the_origin, near_the_far_corner, along_an_edge,
                                                               round_the_middle};
    enum { READINGS = 25 };
    bdc_axis axes[MANY_AXES];
    for (int j = 0; j < MANY_AXES; j++) axes[j] = unit_box[0];
    for (int k = 0; k < COUNT(regions); k++) {
        bdc_config config = search_in(axes, MANY_AXES, READINGS);
        config.allowed = regions[k];
        bdc_study *study = after_run(&config, bowl, READINGS);
        bdc_real x[MANY_AXES];
        for (int i = 0; bdc_get(study, i, x, NULL) == BDC_OK; i++) CHECK(regions[k](x, NULL));
        close_study(study);
    }
}

static double slope_to_a_corner(const bdc_real *x) {
    return (double)(x[0] - 2 * x[1] + x[2] * x[0] - x[3]) + (double)x[2];
}

TEST(a_search_that_shuns_walls_still_follows_a_slope_into_a_corner) {
    bdc_config config = search_in(unit_box, 4, 20);
    for (config.seed = 0; config.seed < 8; config.seed++) CHECK(search_gets_under(&config, slope_to_a_corner, -2.999));
}

RUN_TESTS(CASE(a_spent_corner_is_left_for_a_hidden_well), CASE(a_flat_category_is_left_for_one_that_began_worse),
          CASE(a_walk_that_sets_off_the_wrong_way_turns_round), CASE(a_walk_comes_back_from_an_end_over_its_own_trail),
          CASE(a_walk_goes_on_through_a_point_that_failed_by_chance), CASE(a_small_allowed_region_is_found),
          CASE(a_search_that_shuns_walls_still_follows_a_slope_into_a_corner))
