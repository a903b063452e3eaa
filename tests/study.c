/* Asking and telling: statuses, cancelling, and what a callback may do. */
#include "studies.h"

static const bdc_probe boxes[] = {PROBE(BDC_PROBE_POINT, 0, 0), PROBE(BDC_PROBE_BOX, 0.3, 0)};

TEST(a_null_study_is_invalid) {
    bdc_real x = 0;
    bdc_probe probe = boxes[0];
    unsigned char bytes[100] = {0};
    const bdc_status statuses[] = {bdc_ask(NULL, &x),
                                   bdc_ask_probe(NULL, &x, &probe),
                                   bdc_tell(NULL, &x, 0),
                                   bdc_tell_probe(NULL, &x, &probe, 0),
                                   bdc_tell_failed(NULL, &x),
                                   bdc_tell_pending(NULL, &x, NULL),
                                   bdc_withdraw(NULL, &x, NULL),
                                   bdc_get(NULL, 0, &x, NULL),
                                   bdc_remove(NULL, 0),
                                   bdc_best(NULL, &x, &x),
                                   bdc_predict(NULL, &x, &x, &x),
                                   bdc_predict_probe(NULL, &x, &probe, &x, &x),
                                   bdc_headroom(NULL, &x),
                                   bdc_importance(NULL, &x),
                                   bdc_fitted(NULL, &x, NULL),
                                   bdc_get_rival(NULL, 0, &x, NULL),
                                   bdc_answer(NULL, &x, &x),
                                   bdc_draw(NULL, 0, &x, 1, &x),
                                   bdc_save(NULL, bytes, sizeof bytes),
                                   bdc_load(NULL, bytes, sizeof bytes)};
    for (int k = 0; k < COUNT(statuses); k++) CHECK_NEAR(statuses[k], BDC_INVALID, 0);
    CHECK(bdc_count(NULL) == 0 && bdc_rival_count(NULL) == 0 && bdc_save_size(NULL) == 0);
}

TEST(a_wrong_argument_is_invalid_and_loses_nothing) {
    bdc_config config = search_in(unit_box, 1, 10);
    bdc_study *study = after_run(&config, ripple, 6);
    snapshot before = saved(study);
    bdc_real x = 0;
    bdc_probe negative = {.noise = -1};
    const bdc_status statuses[] = {bdc_ask(study, NULL),
                                   bdc_tell(study, NULL, 0),
                                   bdc_tell_probe(study, &x, &negative, 0),
                                   bdc_tell_failed(study, NULL),
                                   bdc_tell_pending(study, NULL, NULL),
                                   bdc_tell_pending(study, &x, &negative),
                                   bdc_withdraw(study, NULL, NULL),
                                   bdc_get(study, -1, &x, NULL),
                                   bdc_get(study, 6, &x, NULL),
                                   bdc_remove(study, -1),
                                   bdc_remove(study, 6),
                                   bdc_predict(study, NULL, &x, &x),
                                   bdc_draw(study, 0, NULL, 1, &x),
                                   bdc_draw(study, 0, &x, -1, &x),
                                   bdc_save(study, NULL, 1000),
                                   bdc_load(study, NULL, 1000)};
    for (int k = 0; k < COUNT(statuses); k++) CHECK_NEAR(statuses[k], BDC_INVALID, 0);
    CHECK(unchanged(study, &before));
}

TEST(a_full_study_can_be_asked_but_not_told) {
    for (int capacity = 1; capacity <= 9; capacity += 4) {
        bdc_config config = search_in(unit_box, 1, capacity);
        bdc_study *study = after_run(&config, ripple, capacity);
        snapshot before = saved(study);
        point next = asked(study);
        CHECK(bdc_tell(study, next.x, 0) == BDC_FULL && bdc_tell_failed(study, next.x) == BDC_FULL);
        CHECK(bdc_tell_pending(study, next.x, NULL) == BDC_FULL);
        CHECK(unchanged(study, &before) && same_point(asked(study), next));
        CHECK(bdc_remove(study, 0) == BDC_OK && bdc_tell(study, next.x, 0) == BDC_OK);
    }
}

static double identity(const bdc_real *x) { return (double)x[0]; }

TEST(a_wide_probe_needs_a_config_that_lists_any) {
    const bdc_probe slope = PROBE(BDC_PROBE_SLOPE, 0.05, 0), disk = PROBE(BDC_PROBE_DISK, 0.1, 0);
    const bdc_probe no_width = PROBE(BDC_PROBE_BOX, 0, 0);
    bdc_real x = R(0.5), mean = 0;
    for (int count = 0; count <= 2; count++) {
        bdc_config config = search_in(unit_box, 1, 20);
        bdc_status wide = count > 0 ? BDC_OK : BDC_INVALID;
        config.probes = boxes, config.probe_count = count, config.samples = 16;
        bdc_study *study = after_run(&config, identity, 8);
        CHECK(bdc_tell_probe(study, &x, &no_width, x) == BDC_OK);
        CHECK(bdc_tell_probe(study, &x, &disk, x) == BDC_INVALID);
        CHECK(bdc_tell_probe(study, &x, &slope, 1) == wide && bdc_tell_pending(study, &x, boxes + 1) == wide);
        CHECK(bdc_predict_probe(study, &x, &slope, &mean, NULL) == wide);
        CHECK_NEAR(mean, count > 0, 0.1);
        CHECK(bdc_ask(study, &x) == (count > 0 ? BDC_INVALID : BDC_OK) && run(study, identity, 2) == BDC_OK);
        x = R(0.5), mean = 0;
    }
}

/* ---- Callbacks ---- */

typedef struct {
    bdc_study *study;
    long polls, cancel_at;
} caller;

static int poll(void *user) {
    caller *c = user;
    return ++c->polls == c->cancel_at;
}

static void highest(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    for (int i = 0; i < sample->count; i++)
        if (i == 0 || sample->values[i] > *answer) *answer = sample->values[i];
}

/* Each load makes the model be fitted again, so that the polls of the fit are among those tried. */
static void check_cancelling(bdc_config config, int thinning) {
    caller c = {NULL, 0, 0};
    config.poll = poll, config.user = &c;
    bdc_study *study = after_run(&config, ripple, config.capacity);
    snapshot before = saved(study);
    point wanted = asked(study);
    for (long at = 1;; at += 1 + at / thinning) {
        point out = {{-1}};
        bdc_probe probe;
        REQUIRE(bdc_load(study, before.bytes, before.size) == BDC_OK);
        c.polls = 0, c.cancel_at = at;
        bdc_status status = bdc_ask_probe(study, out.x, &probe);
        if (status == BDC_OK) {
            CHECK(c.polls < at && at > 20);
            return;
        }
        REQUIRE(status == BDC_CANCELLED && c.polls == at && out.x[0] == -1);
        REQUIRE(unchanged(study, &before) && same_point(asked(study), wanted));
    }
}

TEST(an_ask_cancelled_at_any_poll_loses_nothing) {
    bdc_config config = search_in(unit_box, 2, 10);
    check_cancelling(config, 64);
    config.goal = BDC_CUSTOM, config.question = highest, config.mesh = config.rivals = config.samples = 8;
    check_cancelling(config, 64);
    config.goal = BDC_ESTIMATE, config.probes = boxes, config.probe_count = 2, config.frequencies = 28;
    check_cancelling(config, 64);
}

/* A large study is fitted on a sample of its readings, which a cancel must not leave in their place. */
TEST(a_large_study_can_be_cancelled_too) { check_cancelling(search_in(unit_box, 2, 230), 1); }

static int poll_in_slices(void *user) {
    caller *c = user;
    return ++c->polls % c->cancel_at == 0;
}

/* Asks until it is not cancelled, and gives the polls that took. Reports may come between two slices. */
static long ask_in_slices(bdc_study *study, caller *c, const snapshot *save, point *out, int predicts) {
    bdc_probe probe;
    bdc_status status = BDC_CANCELLED;
    CHECK(bdc_load(study, save->bytes, save->size) == BDC_OK);
    for (c->polls = 0; status == BDC_CANCELLED && c->polls < 1000000;) {
        status = bdc_ask_probe(study, out->x, &probe);
        if (predicts) bdc_predict(study, told(study, 0).x, NULL, NULL);
        if (predicts) bdc_best(study, NULL, NULL);
    }
    CHECK(status == BDC_OK);
    return c->polls;
}

/* Polls stand for work: if a slice threw any away, there would be more of them in all. */
static void check_slicing(bdc_config config, int predicts) {
    caller c = {NULL, 0, 1000000};
    config.poll = poll_in_slices, config.user = &c;
    bdc_study *study = after_run(&config, ripple, config.capacity);
    const snapshot save = saved(study);
    point whole = {{0}};
    const long polls = ask_in_slices(study, &c, &save, &whole, 0);
    for (c.cancel_at = 1; c.cancel_at < 200; c.cancel_at *= 3) {
        point sliced = {{0}};
        CHECK(ask_in_slices(study, &c, &save, &sliced, predicts) <= polls || predicts);
        CHECK(same_point(sliced, whole));
    }
}

TEST(a_cancelled_ask_goes_on_where_it_stopped) {
    bdc_config config = search_in(unit_box, 2, 24);
    check_slicing(config, 0);
    for (; config.capacity < 28; config.capacity++) check_slicing(config, 1); /* some of these steps are local */
    config.results = &(const bdc_result){BDC_ROLE_TARGET, R(0.3), 0, 0, 0};
    config.result_count = 1;
    check_slicing(config, 1);
    config.result_count = 0;
    config.goal = BDC_CUSTOM, config.question = highest, config.mesh = config.rivals = config.samples = 8;
    check_slicing(config, 1);
    config.goal = BDC_ESTIMATE, config.probes = boxes, config.probe_count = 2, config.frequencies = 28;
    check_slicing(config, 0);
}

typedef struct {
    caller slices; /* first, for poll_in_slices */
    bdc_real limit;
} limited;

static int is_under_limit(const bdc_real *x, void *user) { return x[0] <= ((limited *)user)->limit; }

TEST(a_sliced_ask_obeys_what_is_allowed_when_it_ends) {
    for (long first_slice = 1; first_slice < 600; first_slice += 7) {
        limited l = {{NULL, 0, 1000000}, 1};
        bdc_config config = search_in(unit_box, 1, 6);
        config.poll = poll_in_slices, config.allowed = is_under_limit, config.user = &l;
        bdc_study *study = after_run(&config, parabola, 6);
        bdc_real x = 0;
        l.slices.polls = 0, l.slices.cancel_at = first_slice;
        bdc_ask(study, &x);
        l.limit = R(0.2), l.slices.cancel_at = 1000000;
        CHECK(bdc_ask(study, &x) == BDC_OK && x <= l.limit);
        close_study(study);
    }
}

/* A callback may read the readings and save them. Any other call on its own study is refused. */
/* The prediction finishes the cancelled ask, at a time when nothing is allowed. */
TEST(an_ask_is_not_exhausted_by_what_was_barred_earlier) {
    limited l = {{NULL, 0, 1000000}, 1};
    bdc_config config = search_in(unit_box, 1, 6);
    config.poll = poll_in_slices, config.allowed = is_under_limit, config.user = &l;
    bdc_study *study = after_run(&config, parabola, 6);
    bdc_real x = 0;
    l.limit = -1, l.slices.polls = 0, l.slices.cancel_at = 5;
    CHECK(bdc_ask(study, &x) == BDC_CANCELLED);
    l.slices.cancel_at = 1000000;
    mean_at(study, 0.5);
    l.limit = 1;
    CHECK(bdc_ask(study, &x) == BDC_OK);
}

static int meddle(void *user) {
    caller *c = user;
    bdc_real x = R(0.5);
    if (c->polls++ % 64) return 0;
    snapshot save = saved(c->study);
    CHECK(bdc_count(c->study) == 0 || bdc_get(c->study, 0, NULL, NULL) == BDC_OK);
    CHECK(bdc_ask(c->study, &x) == BDC_INVALID && bdc_tell(c->study, &x, 0) == BDC_INVALID);
    CHECK(bdc_tell_pending(c->study, &x, NULL) == BDC_INVALID && bdc_remove(c->study, 0) == BDC_INVALID);
    CHECK(bdc_best(c->study, NULL, NULL) == BDC_INVALID && bdc_predict(c->study, &x, NULL, NULL) == BDC_INVALID);
    CHECK(bdc_draw(c->study, 0, &x, 1, NULL) == BDC_INVALID && bdc_answer(c->study, NULL, NULL) == BDC_INVALID);
    CHECK(bdc_load(c->study, save.bytes, save.size) == BDC_INVALID);
    return 0;
}

static int meddle_and_allow(const bdc_real *x, void *user) { return x && !meddle(user); }

static void meddle_and_answer(const bdc_sample *sample, bdc_real *answer, void *user) {
    meddle(user);
    highest(sample, answer, user);
}

TEST(a_callback_cannot_disturb_its_own_study) {
    for (int which = 0; which < 3; which++) {
        bdc_config config = search_in(unit_box, 1, 8);
        caller c = {NULL, 0, 0};
        config.goal = BDC_CUSTOM, config.question = highest, config.mesh = config.rivals = config.samples = 16;
        bdc_study *calm = after_run(&config, ripple, 8);
        config.user = &c;
        if (which == 0) config.poll = meddle;
        if (which == 1) config.allowed = meddle_and_allow;
        if (which == 2) config.question = meddle_and_answer;
        c.study = open_study(&config);
        CHECK(run(c.study, ripple, 8) == BDC_OK && c.polls > 0 && same_path(c.study, calm));
    }
}

/* A measured limit: a second study models the heat, and `allowed` asks it for a margin of two deviations. */
static int is_cool(const bdc_real *x, void *heat) {
    bdc_real mean, deviation;
    return bdc_predict(heat, x, &mean, &deviation) == BDC_OK && mean + 2 * deviation <= 1;
}

static double heat_of(const bdc_real *x) { return (double)x[0] + square((double)x[1]) + 0.3; }

TEST(a_second_study_keeps_a_search_under_a_measured_limit) {
    int oversteps = 0;
    for (int seed = 0; seed < 4; seed++) {
        bdc_config config = search_in(unit_box, 2, 31), limit = config;
        limit.goal = BDC_ESTIMATE, limit.signal_deviation = 1, limit.noise = BDC_NOISE_NONE;
        config.seed = (uint64_t)seed, config.allowed = is_cool, config.user = open_study(&limit);
        bdc_study *study = open_study(&config);
        point at = {{R(0.1), R(0.1)}};
        for (int step = 0; step < 30; step++, at = asked(study)) {
            oversteps += heat_of(at.x) > 1.001;
            CHECK(bdc_tell(config.user, at.x, R(heat_of(at.x))) == BDC_OK);
            CHECK(bdc_tell(study, at.x, R(bowl(at.x))) == BDC_OK);
        }
        CHECK(best_value(study) < 0.02); /* 0.013 on the limit, and 0.45 at the start */
    }
    CHECK(oversteps <= 6);
}

RUN_TESTS(CASE(a_null_study_is_invalid), CASE(a_wrong_argument_is_invalid_and_loses_nothing),
          CASE(a_full_study_can_be_asked_but_not_told), CASE(a_wide_probe_needs_a_config_that_lists_any),
          CASE(an_ask_cancelled_at_any_poll_loses_nothing), CASE(a_large_study_can_be_cancelled_too),
          CASE(a_cancelled_ask_goes_on_where_it_stopped), CASE(a_sliced_ask_obeys_what_is_allowed_when_it_ends),
          CASE(an_ask_is_not_exhausted_by_what_was_barred_earlier), CASE(a_callback_cannot_disturb_its_own_study),
          CASE(a_second_study_keeps_a_search_under_a_measured_limit))
