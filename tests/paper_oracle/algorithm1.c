/* The paper's survey: the library against examples/algorithm1.c. */
#define main run_lesson
#include "examples/algorithm1.c" /* NOLINT(bugprone-suspicious-include): the lesson's own code is the oracle */
#undef main
#include "oracle.h"

/* The library models wide readings by a finite series of cosines, and the lesson by a mesh. */
static const double bias = 0.01, variance_tolerance = 0.02;

static double variance_at(int j, int n) {
    double variance = 0;
    for (int a = 0; a < N; a++) variance += G[j][n][a] * dot(Sigma[a], G[j][n], N);
    return variance;
}

static int width_number(bdc_probe probe) {
    int j = 0;
    while (j < J - 1 && w[j] != probe.size) j++;
    return j;
}

static void ask_library(const observation *D, int t, double length, const int *n_tilde, int repeat, findings *found) {
    bdc_probe probes[J], picked;
    for (int j = 0; j < J; j++) probes[j] = (bdc_probe){.shape = BDC_PROBE_BOX, .size = w[j]};
    bdc_config config = paper_config(BDC_ESTIMATE, &length, repeat);
    config.probes = probes;
    config.probe_count = J;
    config.edge = BDC_EDGE_CLAMP;
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < t; i++) must(bdc_tell_probe(study, &(double){x_hat(D[i].n)}, probes + D[i].j, D[i].y));
    double picked_x;
    must(bdc_ask_probe(study, &picked_x, &picked));
    found->pick[repeat] = width_number(picked);
    CHECK(bdc_rival_count(study) == J);
    for (int rank = 0; rank < bdc_rival_count(study); rank++) {
        bdc_rival rival;
        double x;
        must(bdc_get_rival(study, rank, &x, &rival));
        const int j = width_number(rival.probe);
        found->dcor[j][repeat] = rival.dcor;
        CHECK_NEAR(variance_at(j, mesh_number(x)) / variance_at(j, n_tilde[j]), 1, variance_tolerance);
        CHECK(rank > 0 || (j == found->pick[repeat] && x == picked_x));
        CHECK(rival.dcor <= found->dcor[found->pick[repeat]][repeat]);
    }
    free(memory);
}

static void compare(observation *D, int t, double length) {
    static findings library, lesson;
    double f[N], dc_list[J];
    int n_tilde[J];
    rng random = {1};
    memset(G, 0, sizeof G);
    memset(&library, 0, sizeof library);
    for (int i = 0; i < J * N; i++) weigh(i / N, i % N);
    for (int n = 0; n < N; n++) f[n] = truth(x_hat(n));
    for (int i = 0; i < t; i++) D[i].y = dot(G[D[i].j][D[i].n], f, N);
    condition(D, t, length);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        lesson.pick[repeat] = choose(&random, n_tilde, dc_list);
        for (int j = 0; j < J; j++) lesson.dcor[j][repeat] = dc_list[j];
        ask_library(D, t, length, n_tilde, repeat, &library);
    }
    check_correlations(&library, &lesson, J, bias);
    check_picks(&library, &lesson, bias);
}

TEST(a_survey_after_two_points_agrees_with_algorithm_1) {
    observation D[] = {{0, 8, 0}, {0, 35, 0}};
    compare(D, COUNT(D), 0.15);
}

TEST(a_survey_after_many_widths_agrees_with_algorithm_1) {
    observation D[] = {{8, 60, 0}, {4, 20, 0}, {3, 100, 0}, {0, 0, 0}, {1, 117, 0}, {2, 45, 0}, {0, 25, 0}};
    compare(D, COUNT(D), 0.2);
}

RUN_TESTS(CASE(a_survey_after_two_points_agrees_with_algorithm_1),
          CASE(a_survey_after_many_widths_agrees_with_algorithm_1))
