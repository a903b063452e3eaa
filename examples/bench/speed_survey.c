/* The steps of a survey by disks, beside filling its covariance matrix once by direct quadrature,
 * which the paper's method does at least 20 times a step. */
#include "speed.h"

enum { READINGS = 50, RADII = 9, ORDER = 8, NODES = ORDER * ORDER, RUNS = 5 };

static double nodes[READINGS][NODES][2], weights[READINGS][NODES];

/* Ridges at several scales. */
static double terrain(const double *x) {
    double height = 0;
    for (int k = 1; k <= 12; k++) height += sin(3 * k * (x[0] * cos(2.4 * k) + x[1] * sin(2.4 * k)) + k) / k;
    return height;
}

/* Runs the survey, and lowers each step's time to this run's. Keeps the readings' nodes. */
static void survey(const bdc_config *config, double *times) {
    bdc_study *study = NULL;
    void *memory = allocate(bdc_size(config));
    must(bdc_init(&study, config, memory, bdc_size(config)));
    for (int i = 0; i < READINGS; i++) {
        double x[2], y = 0, start = seconds();
        bdc_probe disk;
        must(bdc_ask_probe(study, x, &disk));
        double asking = seconds() - start;
        memset(weights[i], 0, sizeof weights[i]); /* a disk of radius 0 has one node */
        must(bdc_quadrature(config, x, &disk, ORDER, nodes[i][0], weights[i]));
        for (int k = 0; k < NODES; k++) y += weights[i][k] * terrain(nodes[i][k]);
        start = seconds();
        must(bdc_tell_probe(study, x, &disk, y));
        times[i] = fmin(times[i], asking + seconds() - start);
    }
    free(memory);
}

/* Matern 5/2, as in the paper. */
static double covariance(int i, int k) {
    double sum = 0;
    for (int a = 0; a < NODES; a++) {
        for (int b = 0; b < NODES; b++) {
            double across = nodes[i][a][0] - nodes[k][b][0], up = nodes[i][a][1] - nodes[k][b][1];
            double z = sqrt(5 / (0.2 * 0.2) * (across * across + up * up));
            sum += weights[i][a] * weights[k][b] * (1 + z + z * z * (1. / 3)) * exp(-z);
        }
    }
    return sum;
}

/* One triangle is enough. */
static void fill_matrix(void *matrix) {
    volatile double *entries = matrix;
    for (int i = 0; i < READINGS; i++)
        for (int k = 0; k <= i; k++) entries[i * READINGS + k] = covariance(i, k);
}

int main(void) {
    static double matrix[READINGS * READINGS];
    const bdc_axis axes[] = {{.upper = 1}, {.upper = 1}};
    bdc_probe disks[RADII];
    for (int k = 0; k < RADII; k++) disks[k] = (bdc_probe){.shape = BDC_PROBE_DISK, .size = 0.05 * k};
    bdc_config config = {.axes = axes, .dim = 2, .capacity = READINGS, .goal = BDC_ESTIMATE, .edge = BDC_EDGE_REFLECT};
    config.probes = disks, config.probe_count = RADII;

    double times[READINGS], mean = 0, dearest = 0;
    for (int i = 0; i < READINGS; i++) times[i] = HUGE_VAL;
    for (int run = 0; run < RUNS; run++) survey(&config, times);
    for (int i = 0; i < READINGS; i++) mean += times[i] / READINGS, dearest = fmax(dearest, times[i]);
    double fill = best_time(fill_matrix, matrix, RUNS);

    printf("A survey by %d disks, beside filling one triangle of its covariance by %d-node quadrature: %.1f ms\n",
           READINGS, NODES, fill * 1e3);
    printf("    the mean step                  %5.1f ms, %.2f of that (goal: < 0.5)\n", mean * 1e3, mean / fill);
    printf("    the dearest step, with its fit %5.1f ms, %.2f of that (goal: < 0.5)\n", dearest * 1e3, dearest / fill);
    return 0;
}
