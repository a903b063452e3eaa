/* The goals that are not searches: on the Jacksboro map, on random curves, and on the memory eye. */
#include "../questions/curve.h"
#include "ablation.h"
#include "examples/common/eye.h"
#include "examples/common/terrain.h"

enum { MAP_READINGS = 40, CURVE_READINGS = 15, EYE_TESTS = 40, SIDE = 48, CELLS = SIDE * SIDE };
static const char map_path[] = "examples/terrain/jacksboro.pgm";

/* Completes the config and runs it. Returns the model's estimate on the grid, for the caller to free. */
static double *survey_map(picker *p, const terrain *map, bdc_config config) {
    config.axes = map->axes;
    config.dim = 2;
    config.capacity = MAP_READINGS;
    config.seed = (uint64_t)p->seed;
    config.edge = BDC_EDGE_REFLECT;
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < MAP_READINGS; i++) {
        double x[2];
        bdc_probe probe;
        ask_and_pick(p, study, x, &probe);
        must(bdc_tell_probe(study, x, &probe, terrain_read(map, x, &probe)));
    }
    double *estimate = terrain_grid(map, study, SIDE);
    free(memory);
    return estimate;
}

static double unexplained_percent(picker *p, const bdc_probe *probes, int count) {
    terrain map = terrain_load(map_path);
    double *truth = terrain_grid(&map, NULL, SIDE);
    double *estimate = survey_map(p, &map, (bdc_config){.goal = BDC_ESTIMATE, .probes = probes, .probe_count = count});
    const double r2 = stats_r2(truth, estimate, CELLS);
    free(estimate);
    free(truth);
    terrain_free(&map);
    return 100 * (1 - r2);
}

double points_estimate_loss(picker *p) { return unexplained_percent(p, NULL, 0); }

double disks_estimate_loss(picker *p) {
    static const bdc_probe disks[] = {{.shape = BDC_PROBE_DISK, .size = 0.05},
                                      {.shape = BDC_PROBE_DISK, .size = 0.1},
                                      {.shape = BDC_PROBE_DISK, .size = 0.2}};
    return unexplained_percent(p, disks, sizeof disks / sizeof *disks);
}

double contour_loss(picker *p) {
    terrain map = terrain_load(map_path);
    double *truth = terrain_grid(&map, NULL, SIDE), sorted[CELLS];
    for (int i = 0; i < CELLS; i++) sorted[i] = truth[i];
    qsort(sorted, CELLS, sizeof *sorted, stats_compare);
    const double level = sorted[CELLS * 3 / 4];
    double *estimate = survey_map(p, &map, (bdc_config){.goal = BDC_CONTOUR, .level = level});
    int wrong = 0;
    for (int i = 0; i < CELLS; i++) wrong += (estimate[i] > level) != (truth[i] > level);
    free(estimate);
    free(truth);
    terrain_free(&map);
    return 100.0 * wrong / CELLS;
}

double crossing_loss(picker *p) {
    const double least_error = 1e-9; /* keeps the logarithm finite */
    const bdc_axis axis = {.upper = 1};
    const bdc_config config = {.axes = &axis,
                               .dim = 1,
                               .capacity = CURVE_READINGS,
                               .goal = BDC_CUSTOM,
                               .seed = (uint64_t)p->seed,
                               .question = first_crossing};
    rng random = {(uint64_t)p->seed};
    curve truth;
    curve_draw_crossing(&truth, &random);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double x = 0, answer = 0;
    for (int i = 0; i < CURVE_READINGS; i++) {
        ask_and_pick(p, study, &x, NULL);
        must(bdc_tell(study, &x, curve_at(&truth, x)));
    }
    must(bdc_answer(study, &answer, NULL));
    free(memory);
    return log10(fmax(fabs(answer - curve_answer(&truth, first_crossing)), least_error));
}

/* A run that recommends nothing, or a point outside the eye, has lost the whole margin. */
double eye_loss(picker *p) {
    const bdc_axis axes[] = {{.upper = EYE_TOP_TAP, .step = 1}, {.upper = EYE_TOP_VREF, .step = 1}};
    const bdc_config config = {.axes = axes,
                               .dim = 2,
                               .capacity = EYE_TESTS,
                               .goal = BDC_CONTOUR,
                               .seed = (uint64_t)p->seed,
                               .noise = BDC_NOISE_PASS_FAIL};
    const eye opening = eye_make((uint64_t)p->seed);
    rng jitter = {(uint64_t)p->seed << 32};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double x[2];
    for (int i = 0; i < EYE_TESTS; i++) {
        ask_and_pick(p, study, x, NULL);
        must(bdc_tell(study, x, eye_passes(&opening, x[0], x[1], &jitter)));
    }
    const double margin = bdc_recommend(study, x, NULL) == BDC_OK ? eye_margin(&opening, x[0], x[1]) : 0;
    free(memory);
    return 100 * (1 - fmax(margin, 0));
}
