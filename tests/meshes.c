/* The points at which a survey reads its sampled functions stand for the whole box. */
#include "studies.h"

enum { WIDEST = 64 };

static bdc_config survey_of_cube(bdc_axis *axes, int dim, int capacity, bdc_goal goal) {
    for (int j = 0; j < dim; j++) axes[j] = unit_box[0];
    bdc_config config = search_in(axes, dim, capacity);
    config.goal = goal;
    return config;
}

static void tell_at_random(bdc_study *study, int dim, objective *f, int count) {
    for (int i = 0; i < count; i++) {
        bdc_real x[WIDEST] = {0};
        for (int j = 0; j < dim; j++) x[j] = R(uniform());
        CHECK(bdc_tell(study, x, R(f(x))) == BDC_OK);
    }
}

enum { POINTS_A_CELL = 24, FINEST_SIDE = 8 };

static int slice_of(bdc_real x, int side) { return x < 1 ? (int)((double)x * side) : side - 1; }

/* Cuts each pair of axes into a grid of cells. Gives the points in the emptiest, over an even share of them. */
static double emptiest_cell(const bdc_sample *sample) {
    const int side = (int)fmin(fmax(sqrt((double)sample->count / POINTS_A_CELL), 2), FINEST_SIDE);
    int fewest = sample->count;
    for (int a = 0; a < sample->dim; a++) {
        for (int b = 0; b < a; b++) {
            int cells[FINEST_SIDE * FINEST_SIDE] = {0};
            for (int i = 0; i < sample->count; i++) {
                const bdc_real *x = sample->points + i * sample->dim;
                cells[side * slice_of(x[a], side) + slice_of(x[b], side)]++;
            }
            for (int k = 0; k < side * side; k++) fewest = cells[k] < fewest ? cells[k] : fewest;
        }
    }
    return (double)(side * side * fewest) / sample->count;
}

static void inspect_mesh(const bdc_sample *sample, bdc_real *answer, void *user) {
    double *emptiest = user;
    if (*emptiest < 0) *emptiest = emptiest_cell(sample);
    *answer = sample->values[0];
}

/* Random points would pass: a cell expects 24 or more, and 2 or fewer come once in a hundred million. */
TEST(a_mesh_fills_every_pair_of_axes) {
    static const int dims[] = {2, 3, 4, 5, 6, 7, 8, 10, 13, 20, 33, WIDEST};
    static const int meshes[] = {0, 300, 1600};
    for (int run = 0; run < COUNT(dims) * COUNT(meshes); run++) {
        bdc_axis axes[WIDEST];
        bdc_config config = survey_of_cube(axes, dims[run / COUNT(meshes)], 4, BDC_CUSTOM);
        double emptiest = -1;
        config.mesh = meshes[run % COUNT(meshes)];
        config.samples = 16;
        config.question = inspect_mesh;
        config.user = &emptiest;
        bdc_study *study = open_study(&config);
        bdc_real mean = 0;
        seed_chance(run);
        tell_at_random(study, config.dim, bowl, 4);
        CHECK(bdc_answer(study, &mean, NULL) == BDC_OK);
        if (!CHECK(emptiest > 0.1)) printf("  on %d axes, with a mesh of %d\n", config.dim, config.mesh);
        close_study(study);
    }
}

static int centred_axis, edge_axis;

static double bump_by_an_edge(const bdc_real *x) {
    return exp(-(square((double)x[centred_axis] - 0.5) + square((double)x[edge_axis] - 0.05)) / 0.08);
}

TEST(a_contour_has_its_share_on_any_two_of_five_axes) {
    static const int pairs[][2] = {{1, 4}, {0, 3}, {4, 2}};
    /* The region above 0.7 is a disk, less the segment that lies past the edge. */
    const double radius = sqrt(-0.08 * log(0.7));
    const double share = square(radius) * acos(-0.05 / radius) + 0.05 * sqrt(square(radius) - square(0.05));
    for (int k = 0; k < COUNT(pairs); k++) {
        bdc_axis axes[5];
        bdc_config config = survey_of_cube(axes, 5, 150, BDC_CONTOUR);
        config.level = R(0.7);
        bdc_study *study = open_study(&config);
        bdc_real mean = 0;
        centred_axis = pairs[k][0];
        edge_axis = pairs[k][1];
        seed_chance(k + 1);
        tell_at_random(study, 5, bump_by_an_edge, 150);
        CHECK(bdc_answer(study, &mean, NULL) == BDC_OK);
        CHECK_NEAR(mean, share, 0.02);
        close_study(study);
    }
}

typedef enum { BY_ROWS, BY_COLUMNS, SHUFFLED, ORDERS } order;
enum { SIDE = 256, CELLS = SIDE * SIDE };

static bdc_config survey_of_grid(order listed, int capacity, bdc_goal goal) {
    static bdc_real grid[CELLS][2];
    seed_chance(1);
    for (int i = 0; i < CELLS; i++) {
        const int row = i / SIDE;
        const int place = listed == SHUFFLED ? below(i + 1) : i;
        memmove(grid[i], grid[place], sizeof grid[i]);
        grid[place][listed == BY_COLUMNS] = R((double)row / (SIDE - 1));
        grid[place][listed != BY_COLUMNS] = R((double)(i % SIDE) / (SIDE - 1));
    }
    bdc_config config = search_in(unit_box, 2, capacity);
    config.goal = goal;
    config.candidates = grid[0];
    config.candidate_count = CELLS;
    return config;
}

static double tilted_waves(const bdc_real *x) {
    return sin(6 * (double)x[0]) * cos(5 * (double)x[1]) + 2 * (double)x[1];
}

TEST(an_estimate_ignores_the_order_of_its_candidates) {
    enum { READINGS = 40 };
    const double integral = (1 - cos(6.0)) / 6 * sin(5.0) / 5 + 1;
    for (int listed = 0; listed < ORDERS; listed++) {
        const bdc_config config = survey_of_grid((order)listed, READINGS, BDC_ESTIMATE);
        bdc_study *study = after_run(&config, tilted_waves, READINGS);
        bdc_real mean = 0;
        int quadrants[4] = {0};
        CHECK(bdc_answer(study, &mean, NULL) == BDC_OK);
        CHECK_NEAR(mean, integral, 0.05);
        for (int i = 0; i < bdc_count(study); i++) {
            const point at = told(study, i);
            quadrants[2 * (at.x[0] > R(0.5)) + (at.x[1] > R(0.5))]++;
        }
        for (int k = 0; k < 4; k++) CHECK(quadrants[k] >= READINGS / 8);
        close_study(study);
    }
}

static double plane(const bdc_real *x) { return (double)x[0] + 2 * (double)x[1]; }

TEST(a_contour_ignores_the_order_of_its_candidates) {
    for (int listed = 0; listed < ORDERS; listed++) {
        bdc_config config = survey_of_grid((order)listed, 30, BDC_CONTOUR);
        config.level = 2;
        bdc_study *study = open_study(&config);
        bdc_real share = 0;
        seed_chance(2);
        tell_at_random(study, 2, plane, 30);
        CHECK(bdc_answer(study, &share, NULL) == BDC_OK);
        CHECK_NEAR(share, 0.25, 0.04); /* a triangle with sides of 1 and 1/2 */
        close_study(study);
    }
}

RUN_TESTS(CASE(a_mesh_fills_every_pair_of_axes), CASE(a_contour_has_its_share_on_any_two_of_five_axes),
          CASE(an_estimate_ignores_the_order_of_its_candidates), CASE(a_contour_ignores_the_order_of_its_candidates))
