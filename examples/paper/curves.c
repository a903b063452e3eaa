#include "curves.h"
#include "../common/must.h"
#include "../common/rng.h"

enum { KNOTS = CURVE_SEGMENTS + 1 };

/* The L with L L' = the knots' covariance. */
static double *factor_covariance(void) {
    double *matrix = must_allocate((size_t)KNOTS * KNOTS, sizeof *matrix);
    for (int i = 0; i < KNOTS; i++)
        for (int j = 0; j <= i; j++) {
            double distance = (i - j) / 0.02 / CURVE_SEGMENTS;
            matrix[i * KNOTS + j] =
                bdc_kernel_value(BDC_KERNEL_RATIONAL, 1, distance) + bdc_kernel_value(BDC_KERNEL_MATERN32, 0, distance);
        }
    void *memory = must_allocate(bdc_cholesky_size(KNOTS), 1);
    must(bdc_cholesky(matrix, KNOTS, memory, bdc_cholesky_size(KNOTS)));
    free(memory);
    return matrix;
}

curve *curves_draw(int first_seed, int count) {
    curve *curves = must_allocate((size_t)count, sizeof *curves);
    double *factor = factor_covariance(), normals[KNOTS];
    for (int k = 0; k < count; k++) {
        rng random = {~(uint64_t)(first_seed + k)}; /* not the stream that places the readings */
        curve *f = &curves[k];
        f->highest = -HUGE_VAL;
        for (int i = 0; i < KNOTS; i++) {
            normals[i] = rng_normal(&random);
            for (int j = 0; j <= i; j++) f->knots[i] += factor[i * KNOTS + j] * normals[j];
            f->highest = fmax(f->highest, f->knots[i]);
        }
    }
    free(factor);
    return curves;
}

double curve_at(const curve *f, double x) {
    double along = fmin(fmax(x, 0), 1) * CURVE_SEGMENTS;
    int i = along < CURVE_SEGMENTS ? (int)along : CURVE_SEGMENTS - 1;
    return f->knots[i] + (along - i) * (f->knots[i + 1] - f->knots[i]);
}

static double box_mean(const curve *f, double x, double width) {
    enum { SLICES = 4096 };
    double sum = 0;
    for (int i = 0; i < SLICES; i++) sum += curve_at(f, x + width * ((i + 0.5) / SLICES - 0.5));
    return sum / SLICES;
}

/* Each segment's slope, times the share of the Gaussian that lies over it. */
static double smoothed_slope(const curve *f, double x, double deviation) {
    double sum = 0, scale = deviation * sqrt(2.0), before = erf(-x / scale) / 2;
    for (int i = 1; i < KNOTS; i++) {
        double after = erf(((double)i / CURVE_SEGMENTS - x) / scale) / 2;
        sum += (f->knots[i] - f->knots[i - 1]) * CURVE_SEGMENTS * (after - before);
        before = after;
    }
    return sum;
}

double curve_read(const curve *f, double x, const bdc_probe *probe) {
    if (probe->size == 0) return curve_at(f, x);
    return probe->shape == BDC_PROBE_SLOPE ? smoothed_slope(f, x, probe->size) : box_mean(f, x, probe->size);
}
