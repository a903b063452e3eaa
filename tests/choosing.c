/* How a study chooses: every goal with every probe, the rivals, and the paper's procedure. */
#include "studies.h"

enum { ORDER = 8 };

static double hill(const bdc_real *x) { return cos(3 * ((double)x[0] - 0.4)) * cos(3 * ((double)x[1] - 0.6)); }

/* What a probe reads of the hill, by its definition. */
static bdc_real measure(const bdc_config *config, point at, const bdc_probe *probe) {
    bdc_real nodes[2 * ORDER * ORDER], weights[ORDER * ORDER];
    double sum = 0;
    if (!CHECK(bdc_quadrature(config, at.x, probe, ORDER, nodes, weights) == BDC_OK)) return 0;
    for (size_t i = 0; i < bdc_quadrature_count(probe, 2, ORDER); i++) sum += (double)weights[i] * hill(nodes + 2 * i);
    return R(sum);
}

static bdc_study *surveyed(const bdc_config *config) {
    bdc_study *study = open_study(config);
    for (int step = 0; step < config->capacity; step++) {
        point at;
        bdc_probe probe;
        if (!CHECK(bdc_ask_probe(study, at.x, &probe) == BDC_OK)) break;
        CHECK(bdc_tell_probe(study, at.x, &probe, measure(config, at, &probe)) == BDC_OK);
    }
    return study;
}

/* The squared correlation of the estimate with the hill. Slopes alone cannot give its height. */
static double likeness(bdc_study *study) {
    double a = 0, b = 0, aa = 0, bb = 0, ab = 0;
    for (int i = 0; i < 100; i++) {
        bdc_real x[] = {R(0.05 + 0.1 * (i % 10)), R(0.05 + 0.1 * floor(i / 10.0))}, mean = 0;
        CHECK(bdc_predict(study, x, &mean, NULL) == BDC_OK);
        double estimate = (double)mean, truth = hill(x);
        a += estimate, b += truth, aa += estimate * estimate, bb += truth * truth, ab += estimate * truth;
    }
    double covariance = 100 * ab - a * b;
    return covariance * fabs(covariance) / ((100 * aa - a * a) * (100 * bb - b * b));
}

static void total(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    for (int i = 0; i < sample->count; i++) *answer += sample->values[i];
}

TEST(every_goal_learns_from_every_probe_at_every_edge) {
    for (int k = 0; k < 5 * 5 * 3; k++) {
        bdc_shape shape = (bdc_shape)(k % 5);
        double size = shape == BDC_PROBE_SLOPE ? 0.04 : 0.15;
        bdc_probe probes[] = {PROBE(shape, size, 0), PROBE(shape, 1.5 * size, 1.5)};
        bdc_config config = search_in(unit_box, 2, 20);
        config.goal = (bdc_goal)(k / 5 % 5), config.edge = (bdc_edge)(k / 25), config.seed = (uint64_t)k;
        config.probes = probes, config.probe_count = 2, config.level = R(0.5), config.question = total;
        config.samples = 16, config.mesh = 48, config.frequencies = 80, config.rivals = 3;
        bdc_study *study = surveyed(&config);
        bdc_real answer = 0, doubt = 0;
        CHECK(bdc_answer(study, &answer, &doubt) == BDC_OK && isfinite(answer) && isfinite(doubt));
        double height = hill(best(study).x); /* from -0.23 to 1, and 0.45 on average */
        double score = config.goal > BDC_MAXIMIZE    ? likeness(study)
                       : config.goal == BDC_MAXIMIZE ? height
                                                     : 0.8 - height;
        if (!CHECK(score > 0.5)) printf("%g for goal %d, shape %d, edge %d\n", score, k / 5 % 5, k % 5, k / 25);
        close_study(study);
    }
}

TEST(every_kernel_fit_and_rule_finds_a_minimum) {
    bdc_config config = search_in(unit_box, 2, 30);
    for (int k = 0; k < 5 * 2 * 3; k++) {
        config.kernel = (bdc_kernel)(k % 5), config.fit = (bdc_fit)(k % 2), config.rule = (bdc_rule)(k % 3);
        config.exponent = R(k % 4 * 0.5), config.seed = (uint64_t)k;
        CHECK_NEAR(best_value(after_run(&config, bowl, 30)), 0, 0.003);
    }
}

TEST(a_contour_is_read_near_its_level) {
    bdc_config config = search_in(unit_box, 1, 14);
    int close = 0;
    config.goal = BDC_CONTOUR, config.level = R(0.25), config.mesh = 64, config.samples = 32;
    bdc_study *study = after_run(&config, parabola, 14);
    for (int i = 0; i < 14; i++) close += fabs((double)told(study, i).x[0] - 0.9) < 0.02;
    CHECK(close >= 3); /* evenly spaced readings would have one at most */
}

static void value_at_the_end(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    for (int i = 1; i < sample->count; i++) REQUIRE(sample->points[i] > sample->points[i - 1]);
    *answer = sample->values[sample->count - 1];
}

TEST(a_question_about_one_place_is_answered_there) {
    bdc_config config = search_in(unit_box, 1, 10);
    config.goal = BDC_CUSTOM, config.question = value_at_the_end, config.mesh = 32;
    bdc_study *study = open_study(&config);
    for (int i = 0; i < 5; i++) tell(study, 0.1 + 0.15 * i, sin(2 * i));
    CHECK_NEAR(asked(study).x[0], 1, 0.05);
}

TEST(of_two_like_probes_the_cheaper_and_the_quieter_is_taken) {
    for (int k = 0; k < 4; k++) {
        bdc_probe probes[] = {PROBE(BDC_PROBE_BOX, 0.1, 0), PROBE(BDC_PROBE_BOX, 0.11, 0)};
        bdc_config config = search_in(unit_box, 1, 10);
        int good = 0;
        *(k < 2 ? &probes[k % 2].cost : &probes[k % 2].noise) = 10;
        config.goal = BDC_ESTIMATE, config.probes = probes, config.probe_count = 2, config.samples = config.mesh = 32;
        bdc_study *study = after_run(&config, ripple, 10);
        for (int i = 0; i < 10; i++) good += same_probe(reading_of(study, i).probe, probes[1 - k % 2]);
        CHECK_NEAR(good, 10, 1);
    }
}

/* Gives how many rivals there are. */
static int check_rivals(bdc_study *study) {
    point chosen = asked(study), at = {{0}};
    bdc_rival rival = {.merit = LARGEST};
    int count = bdc_rival_count(study);
    for (int rank = 0; rank < count; rank++) {
        bdc_real above = rival.merit;
        CHECK(bdc_get_rival(study, rank, at.x, &rival) == BDC_OK && same_point(at, chosen) == (rank == 0));
        CHECK(rival.dcor >= 0 && rival.dcor <= 1 && rival.merit >= 0 && rival.merit <= above);
        CHECK((double)rival.merit <= square((double)rival.dcor) * (1 + 8 * ROUNDING));
    }
    CHECK(bdc_get_rival(study, count, NULL, NULL) == BDC_INVALID &&
          bdc_get_rival(study, -1, NULL, NULL) == BDC_INVALID);
    return count;
}

TEST(the_rivals_explain_the_last_suggestion) {
    bdc_config config = search_in(unit_box, 2, 20);
    int contested = 0;
    config.starts = 5, config.rivals = 6;
    bdc_study *study = open_study(&config);
    for (int step = 0; step < 20; step++) {
        int count = check_rivals(study);
        CHECK((count > 0) == (step >= 5) && count <= 6);
        CHECK(step == 0 || (bdc_headroom(study, NULL) == BDC_OK && bdc_rival_count(study) == count));
        CHECK(run(study, ripple, 1) == BDC_OK && bdc_rival_count(study) == 0);
        contested += count > 1;
    }
    CHECK(contested >= 5);
}

static bdc_config as_in_the_paper(bdc_goal goal) {
    static bdc_real mesh[41];
    bdc_config config = search_in(unit_box, 1, 14);
    for (int i = 0; i < COUNT(mesh); i++) mesh[i] = R(i / 40.0);
    config.candidates = mesh, config.candidate_count = COUNT(mesh), config.goal = goal, config.samples = 64;
    config.procedure = BDC_PROCEDURE_PAPER, config.fit = BDC_FIT_LEAVE_ONE_OUT, config.kernel = BDC_KERNEL_MATERN52;
    config.no_warp = 1, config.noise = BDC_NOISE_NONE;
    return config;
}

TEST(in_the_papers_search_every_untried_candidate_is_a_rival) {
    for (int rule = BDC_RULE_Y; rule <= BDC_RULE_X; rule++) {
        bdc_config config = as_in_the_paper(BDC_MINIMIZE);
        config.rule = (bdc_rule)rule;
        bdc_study *study = open_study(&config);
        for (int step = 0; step < 14; step++) {
            CHECK_NEAR(check_rivals(study), step < 2 ? 0 : 41 - step, 0);
            CHECK(run(study, parabola, 1) == BDC_OK);
        }
        CHECK_NEAR(best(study).x[0], 0.4, 0.08); /* once the optimum is known, it has no reason to read there */
    }
}

TEST(in_the_papers_survey_each_probe_stands_where_its_variance_is_largest) {
    static const bdc_probe probes[] = {PROBE(BDC_PROBE_BOX, 0.05, 0), PROBE(BDC_PROBE_BOX, 0.3, 0)};
    bdc_config config = as_in_the_paper(BDC_ESTIMATE);
    config.probes = probes, config.probe_count = 2;
    bdc_study *study = after_run(&config, ripple, 4);
    asked(study);
    REQUIRE(bdc_rival_count(study) == 2);
    for (int rank = 0; rank < 2; rank++) {
        bdc_rival rival;
        bdc_real x = 0, there = 0, elsewhere = 0;
        REQUIRE(bdc_get_rival(study, rank, &x, &rival) == BDC_OK);
        CHECK_NEAR(rival.merit, square((double)rival.dcor), 4 * ROUNDING);
        CHECK(bdc_predict_probe(study, &x, &rival.probe, NULL, &there) == BDC_OK);
        for (int i = 0; i < config.candidate_count; i++) {
            CHECK(bdc_predict_probe(study, config.candidates + i, &rival.probe, NULL, &elsewhere) == BDC_OK);
            CHECK(elsewhere <= there * R(1.01));
        }
    }
}

/* Line 4 of both algorithms. */
TEST(the_papers_procedure_refits_at_every_step) {
    static const bdc_goal goals[] = {BDC_MAXIMIZE, BDC_ESTIMATE};
    for (int g = 0; g < COUNT(goals); g++) {
        bdc_config config = as_in_the_paper(goals[g]);
        config.capacity = 40;
        config.noise = BDC_NOISE_PRESENT;
        bdc_study *study = open_study(&config);
        bdc_real before = 0, length = 0;
        int stale = 0;
        seed_chance(1);
        for (int count = 1; count <= config.capacity; count++) {
            const bdc_real x = config.candidates[count * 17 % config.candidate_count];
            tell(study, (double)x, ripple(&x) + sin(37 * (double)x) + 0.05 * normal());
            REQUIRE(bdc_fitted(study, &length, NULL) == BDC_OK);
            stale += count > 8 && length == before;
            before = length;
        }
        CHECK(stale <= 2); /* of 32: two fits in a row can both end at their start, or at a bound */
    }
}

RUN_TESTS(CASE(the_papers_procedure_refits_at_every_step), CASE(every_goal_learns_from_every_probe_at_every_edge),
          CASE(every_kernel_fit_and_rule_finds_a_minimum), CASE(a_contour_is_read_near_its_level),
          CASE(a_question_about_one_place_is_answered_there),
          CASE(of_two_like_probes_the_cheaper_and_the_quieter_is_taken), CASE(the_rivals_explain_the_last_suggestion),
          CASE(in_the_papers_search_every_untried_candidate_is_a_rival),
          CASE(in_the_papers_survey_each_probe_stands_where_its_variance_is_largest))
