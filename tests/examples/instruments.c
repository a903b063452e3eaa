/* The examples' figures are only as good as what measures them: each is checked against a closed form. */
#include "tests/harness.h"
#include "examples/common/jobs.h"
#include "examples/common/rng.h"
#include "examples/common/terrain.h"
#include "examples/paper/baselines.h"
#include "examples/paper/curves.h"
#include "examples/paper/wilcoxon.h"

TEST(statistics_match_their_definitions) {
    double a[] = {9, 1, 5, 3}, b[] = {8, 1, 3, 2};
    average gap = stats_paired(a, b, 4); /* of 1, 0, 2 and 1 */
    CHECK_NEAR(gap.mean, 1, 1e-12);
    CHECK_NEAR(gap.error, sqrt(2.0 / 3 / 4), 1e-12);
    CHECK_NEAR(stats_r2(a, b, 4), 1 - 6.0 / 35, 1e-12);
    CHECK_NEAR(stats_median(a, 4), 4, 0);
}

TEST(wilcoxon_shares_ranks_and_drops_zeros) {
    const double a[] = {0, 1, -1, 2, 3, 4}, zeros[6] = {0}; /* signed ranks 1.5, -1.5, 3, 4 and 5 */
    CHECK_NEAR(wilcoxon(a, zeros, 6), erfc(12 / sqrt(2 * 54.5)), 1e-12);
    CHECK_NEAR(wilcoxon(a, a, 6), 1, 0);
}

TEST(normals_have_unit_variance) {
    rng random = {1};
    double sum = 0, squares = 0;
    for (int i = 0; i < 100000; i++) {
        double z = rng_normal(&random);
        sum += z, squares += z * z;
    }
    CHECK_NEAR(sum / 100000, 0, 0.015);
    CHECK_NEAR(squares / 100000, 1, 0.02);
}

static void count_call(int job, void *calls) { ((int *)calls)[job]++; }

TEST(every_job_runs_once) {
    int calls[1000] = {0};
    jobs_run("counting", COUNT(calls), count_call, calls);
    for (int i = 0; i < COUNT(calls); i++) CHECK(calls[i] == 1);
}

/* The height is 100 x. Mirrored at x = 0, its mean over a disk there is 100 * 4 r / (3 pi). */
TEST(a_disk_reads_a_mirrored_ramp) {
    uint16_t pixels[200];
    for (int i = 0; i < 200; i++) pixels[i] = (uint16_t)(i % 100);
    terrain map = {.image = {100, 2, pixels}, .axes = {{.upper = 1}, {.upper = 0.02}}};
    bdc_probe disk = {.shape = BDC_PROBE_DISK, .size = 0.3};
    CHECK_NEAR(terrain_read(&map, (double[]){0.6, 0.01}, &disk) + 0.5, 60, 1e-9);
    CHECK_NEAR(terrain_read(&map, (double[]){0, 0.01}, &disk) + 0.5, 40 / acos(-1.0), 0.02);
}

TEST(probes_read_a_clamped_ramp) {
    curve ramp;
    for (int i = 0; i <= CURVE_SEGMENTS; i++) ramp.knots[i] = (double)i / CURVE_SEGMENTS;
    bdc_probe box = {.shape = BDC_PROBE_BOX, .size = 0.4}, slope = {.shape = BDC_PROBE_SLOPE, .size = 0.05};
    CHECK_NEAR(curve_read(&ramp, 0, &box), 0.05, 1e-6);
    CHECK_NEAR(curve_read(&ramp, 0.5, &slope), 1, 1e-9);
    CHECK_NEAR(curve_read(&ramp, 1, &slope), 0.5, 1e-9);
}

/* Half the mean squared change over one length is k(0) - k(1), summed over the two kernels. */
TEST(curves_have_the_papers_covariance) {
    enum { CURVES = 100, LAG = 19 };
    curve *curves = curves_draw(0, CURVES);
    double sum = 0;
    for (int k = 0; k < CURVES; k++)
        for (int i = LAG; i <= CURVE_SEGMENTS; i++) sum += pow(curves[k].knots[i] - curves[k].knots[i - LAG], 2) / 2;
    CHECK_NEAR(sum / CURVES / (CURVE_SEGMENTS + 1 - LAG), 2 - 1 / 1.5 - (1 + sqrt(3.0)) * exp(-sqrt(3.0)), 0.06);
    free(curves);
}

static double hill(double x, void *nearest) {
    *(double *)nearest = fmin(*(double *)nearest, fabs(x - 0.8));
    return -cosh(3 * (x - 0.8));
}

TEST(brent_outruns_golden_sections) {
    double nearest = 1;
    brent_maximise(hill, &nearest, 10);
    CHECK(nearest < 1e-5); /* ten golden sections leave 0.005 */
}

/* After readings at 0.1, 0.4 and 0.5 that peak at 0.4, PI stays beside the peak and VarMax goes far away. */
TEST(baselines_explore_or_exploit) {
    const bdc_axis axis = {.upper = 1};
    const double mesh[] = {0.11, 0.39, 0.3, 1}, length = 0.2;
    const bdc_config config = {
        .axes = &axis, .dim = 1, .capacity = 3, .goal = BDC_MAXIMIZE, .lengths = &length, .no_warp = 1};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < 3; i++) must(bdc_tell(study, (double[]){0.1, 0.4, 0.5} + i, i == 1));
    const search_method rules[] = {PI_RULE, EI, MES, GP_UCB, VARMAX};
    const double wanted[] = {0.39, 0.3, 0.3, 0.3, 1};
    for (int k = 0; k < COUNT(rules); k++) {
        baseline rule = {.mesh = mesh, .count = COUNT(mesh) - (rules[k] == GP_UCB), .dim = 1};
        CHECK_NEAR(*baseline_choose(&rule, rules[k], study, 1), wanted[k], 0);
    }
    free(memory);
}

RUN_TESTS(CASE(statistics_match_their_definitions), CASE(wilcoxon_shares_ranks_and_drops_zeros),
          CASE(normals_have_unit_variance), CASE(every_job_runs_once), CASE(a_disk_reads_a_mirrored_ramp),
          CASE(probes_read_a_clamped_ramp), CASE(curves_have_the_papers_covariance),
          CASE(brent_outruns_golden_sections), CASE(baselines_explore_or_exploit))
