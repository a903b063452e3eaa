/* Which reading is the least useful: one that another nearly repeats, however old the others are. */
#include "studies.h"

static bdc_config forgetful(bdc_goal goal, int capacity) {
    bdc_config config = search_in(unit_box, 1, capacity);
    config.goal = goal, config.forget = BDC_FORGET_LEAST_USEFUL, config.mesh = config.frequencies = 16;
    return config;
}

static int holds(const bdc_study *study, double x) {
    int count = 0;
    for (int i = 0; i < bdc_count(study); i++) count += told(study, i).x[0] == R(x);
    return count;
}

TEST(a_crowd_of_new_readings_does_not_push_out_an_old_outline) {
    for (int goal = BDC_MINIMIZE; goal <= BDC_CONTOUR; goal++) {
        const bdc_config config = forgetful((bdc_goal)goal, 8);
        bdc_study *study = open_study(&config);
        for (int i = 0; i <= 4; i++) tell(study, i / 4.0, square(i / 4.0 - 0.3));
        for (int i = 0; i < 20; i++) tell(study, 0.6 + 0.001 * i, square(0.3 + 0.001 * i));
        for (int i = 0; i <= 4; i++) CHECK(holds(study, i / 4.0) == 1);
    }
}

TEST(a_success_does_not_stand_in_for_a_failure_beside_it) {
    const bdc_config config = forgetful(BDC_ESTIMATE, 4);
    bdc_study *study = open_study(&config);
    tell(study, 0.81, (double)NAN);
    tell(study, 0.8, 1);
    for (int i = 0; i < 5; i++) tell(study, 0.1 + 0.05 * i, i);
    CHECK(holds(study, 0.81) == 1 && holds(study, 0.8) == 1);
}

TEST(nor_does_a_wide_reading_for_a_point_in_its_middle) {
    static const bdc_probe probes[] = {PROBE(BDC_PROBE_POINT, 0, 0), PROBE(BDC_PROBE_BOX, 0.4, 0)};
    bdc_config config = forgetful(BDC_ESTIMATE, 4);
    config.probes = probes, config.probe_count = 2;
    bdc_study *study = open_study(&config);
    for (int k = 0; k < 2; k++) CHECK(bdc_tell_probe(study, (bdc_real[]){R(0.7)}, probes + k, R(k)) == BDC_OK);
    for (int i = 0; i < 5; i++) tell(study, 0.1 + 0.01 * i, i);
    CHECK(holds(study, 0.7) == 2);
}

RUN_TESTS(CASE(a_crowd_of_new_readings_does_not_push_out_an_old_outline),
          CASE(a_success_does_not_stand_in_for_a_failure_beside_it),
          CASE(nor_does_a_wide_reading_for_a_point_in_its_middle))
