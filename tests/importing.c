/* bdc_import: the readings of a save whose study had other bounds, steps or goals. */
#include "several.h"

static bdc_status import(bdc_study *study, const snapshot *save) { return bdc_import(study, save->bytes, save->size); }

static int refuses(bdc_study *study, const snapshot *save, bdc_status status) {
    const snapshot before = saved(study);
    return import(study, save) == status && unchanged(study, &before);
}

static uint64_t counter_of(const snapshot *save) {
    uint64_t counter = 0;
    CHECK(bdc_save_counter(save->bytes, save->size, &counter) == BDC_OK);
    return counter;
}

/* Twelve readings on the unit square: the last two are a failed one and a pending one. */
static bdc_study *open_old(void) {
    const bdc_config config = search_in(unit_box, 2, 12);
    const bdc_real failed[] = {R(0.95), R(0.05)}, pending[] = {R(0.05), R(0.05)};
    bdc_study *study = after_run(&config, bowl, 10);
    CHECK(bdc_tell_failed(study, failed) == BDC_OK && bdc_tell_pending(study, pending, NULL) == BDC_OK);
    return study;
}

TEST(importing_is_telling_the_readings_again_whatever_has_changed) {
    static const bdc_axis axes[][2] = {{LINEAR(0.5, 2), STEPPED(0, 1, 0.25)},
                                       {LOGARITHMIC(0.1, 10), CATEGORY(0, 2)},
                                       {LINEAR(0.5, 0.5), LINEAR(-1, 3)}};
    const bdc_study *old = open_old();
    const snapshot save = saved(old);
    for (int k = 0; k < COUNT(axes); k++) {
        bdc_config config = search_in(axes[k], 2, 20);
        config.goal = (bdc_goal)k;
        config.seed = 7;
        config.samples = config.mesh = 32;
        bdc_study *study = after_run(&config, bowl, 5), *twin = after_run(&config, bowl, 5);
        CHECK(bdc_load(study, save.bytes, save.size) == BDC_MISMATCH);
        REQUIRE(import(study, &save) == BDC_OK && bdc_count(study) == 17);
        for (int i = 0; i < 11; i++) CHECK(bdc_tell(twin, told(old, i).x, reading_of(old, i).y) == BDC_OK);
        CHECK(bdc_tell_pending(twin, told(old, 11).x, NULL) == BDC_OK);
        for (int i = 0; i < 17; i++) CHECK(reading_of(study, i).state == reading_of(twin, i).state);
        CHECK(run(study, bowl, 3) == BDC_OK && run(twin, bowl, 3) == BDC_OK && same_path(study, twin));
        CHECK(best(study).x[0] >= axes[k][0].lower && bdc_withdraw(study, told(old, 11).x, NULL) == BDC_OK);
    }
}

TEST(all_are_imported_or_none) {
    const snapshot save = saved(open_old());
    bdc_config config = search_in(unit_box, 2, 14);
    for (config.forget = BDC_FORGET_NOTHING; config.forget <= BDC_FORGET_OLDEST; config.forget++) {
        bdc_study *study = after_run(&config, bowl, 3);
        CHECK(refuses(study, &save, BDC_FULL));
        CHECK(bdc_remove(study, 0) == BDC_OK && import(study, &save) == BDC_OK && bdc_count(study) == 14);
    }
}

TEST(a_damaged_save_or_one_of_another_shape_is_refused) {
    static const bdc_result pair[] = {LOWEST, LOWEST};
    const bdc_config plain = search_in(unit_box, 2, 20), wider = search_in(unit_box, 3, 20);
    const bdc_config several = results_in(unit_box, 2, 20, pair, 2);
    const snapshot of_two = saved(open_study(&several));
    snapshot save = saved(open_old());
    bdc_study *study = after_run(&plain, bowl, 2);
    CHECK(refuses(open_study(&wider), &save, BDC_MISMATCH) && refuses(open_study(&several), &save, BDC_MISMATCH));
    CHECK(refuses(study, &of_two, BDC_MISMATCH));
    CHECK(import(NULL, &save) == BDC_INVALID && bdc_import(study, NULL, save.size) == BDC_INVALID);
    CHECK(bdc_import(study, save.bytes, save.size - 1) == BDC_CORRUPT);
    save.bytes[save.size / 2] ^= 1;
    CHECK(refuses(study, &save, BDC_CORRUPT));
}

TEST(a_wide_reading_needs_a_study_that_takes_probes) {
    static const bdc_probe box = PROBE(BDC_PROBE_BOX, 0.2, 0), slope = PROBE(BDC_PROBE_SLOPE, 0.1, 0);
    const bdc_real x = R(0.5);
    bdc_config config = search_in(unit_box, 1, 4);
    bdc_study *of_points = open_study(&config);
    config.probes = &box;
    config.probe_count = 1;
    bdc_study *old = open_study(&config);
    tell(old, 0.1, 1);
    const snapshot points = saved(old);
    CHECK(bdc_tell_probe(old, &x, &box, 2) == BDC_OK);
    const snapshot wide = saved(old);
    CHECK(refuses(of_points, &wide, BDC_MISMATCH) && import(of_points, &points) == BDC_OK);
    config.probes = &slope;
    bdc_study *study = open_study(&config);
    CHECK(import(study, &wide) == BDC_OK && same_probe(reading_of(study, 1).probe, box));
}

TEST(roles_may_change_and_missing_results_stay_missing) {
    static const bdc_result before[] = {LOWEST, LOWEST}, after[] = {HIGHEST, AT_MOST(5)}, target = TARGET(3);
    bdc_config config = results_in(unit_box, 1, 8, before, 2);
    bdc_study *old = open_study(&config);
    bdc_real y[2];
    tell_pair(old, 0.1, 1, 2);
    tell_pair(old, 0.4, 3, 4);
    tell_pair(old, 0.7, 5, 6);
    tell_pair(old, 0.9, MISSING, 8);
    snapshot save = saved(old);
    config.results = after;
    bdc_study *study = open_study(&config);
    CHECK(bdc_load(study, save.bytes, save.size) == BDC_MISMATCH && import(study, &save) == BDC_OK);
    CHECK(best_value(study) == 3 && bdc_get_results(study, 3, y) == BDC_OK && isnan(y[0]) && y[1] == 8);

    config = search_in(unit_box, 1, 8);
    old = open_study(&config);
    for (int i = 0; i < 4; i++) tell(old, i / 4.0, 1.4 * i);
    save = saved(old);
    config = results_in(unit_box, 1, 8, &target, 1);
    study = open_study(&config);
    CHECK(import(study, &save) == BDC_OK && best(study).x[0] == R(0.5));
}

/* Otherwise the slot that holds the old firmware's save would win at the next start. */
TEST(the_next_save_is_newer_than_both) {
    const snapshot old = saved(open_old());
    const bdc_config config = search_in(unit_box, 2, 30);
    for (int own = 0; own <= 15; own += 15) {
        bdc_study *study = after_run(&config, bowl, own);
        CHECK(import(study, &old) == BDC_OK);
        const snapshot next = saved(study);
        CHECK(counter_of(&next) > counter_of(&old) && counter_of(&next) > (uint64_t)own);
    }
}

RUN_TESTS(CASE(importing_is_telling_the_readings_again_whatever_has_changed), CASE(all_are_imported_or_none),
          CASE(a_damaged_save_or_one_of_another_shape_is_refused), CASE(a_wide_reading_needs_a_study_that_takes_probes),
          CASE(roles_may_change_and_missing_results_stay_missing), CASE(the_next_save_is_newer_than_both))
