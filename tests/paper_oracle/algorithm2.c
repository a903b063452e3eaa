/* The paper's searches, BDC-y and BDC-X: the library against examples/algorithm2.c. */
#define main run_lesson
#include "examples/algorithm2.c" /* NOLINT(bugprone-suspicious-include): the lesson's own code is the oracle */
#undef main
#include "oracle.h"

/* The library may draw its samples in opposite pairs, which shifts a finite sample's distance correlation a little. */
static const double bias = 0.02;

static void ask_library(const observation *D, int t, double length, bdc_rule rule, int repeat, findings *found) {
    const double sign = repeat % 2 ? -1 : 1; /* to minimise -f is the same search */
    bdc_config config = paper_config(sign > 0 ? BDC_MAXIMIZE : BDC_MINIMIZE, &length, repeat);
    config.rule = rule;
    config.noise = BDC_NOISE_PRESENT; /* so that every mesh point is a rival, told or not */
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < t; i++) must(bdc_tell(study, &(double){x_hat(D[i].n)}, sign * D[i].y));
    double x;
    must(bdc_ask(study, &x));
    found->pick[repeat] = mesh_number(x);
    CHECK(bdc_rival_count(study) == N);
    for (int rank = 0; rank < bdc_rival_count(study); rank++) {
        bdc_rival rival;
        must(bdc_get_rival(study, rank, &x, &rival));
        found->dcor[mesh_number(x)][repeat] = rival.dcor;
        CHECK(rank > 0 || mesh_number(x) == found->pick[repeat]);
        CHECK(rival.dcor <= found->dcor[found->pick[repeat]][repeat]);
    }
    free(memory);
}

/* After the first t of these readings. */
static void compare(bdc_rule rule, int t) {
    static findings library, lesson;
    const int places[] = {70, 25, 95, 0, 50, 119, 14, 106};
    const double length = 0.15;
    observation D[COUNT(places)];
    double dc_list[N];
    rng random = {1};
    memset(&library, 0, sizeof library);
    for (int i = 0; i < t; i++) D[i] = (observation){places[i], truth(x_hat(places[i]))};
    condition(D, t, length);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        lesson.pick[repeat] = choose(rule, &random, dc_list);
        for (int n = 0; n < N; n++) lesson.dcor[n][repeat] = dc_list[n];
        ask_library(D, t, length, rule, repeat, &library);
    }
    check_correlations(&library, &lesson, N, bias);
    check_picks(&library, &lesson, bias);
}

TEST(bdc_y_agrees_with_algorithm_2) {
    compare(BDC_RULE_Y, 3);
    compare(BDC_RULE_Y, 8);
}

TEST(bdc_x_agrees_with_algorithm_2) {
    compare(BDC_RULE_X, 3);
    compare(BDC_RULE_X, 8);
}

RUN_TESTS(CASE(bdc_y_agrees_with_algorithm_2), CASE(bdc_x_agrees_with_algorithm_2))
