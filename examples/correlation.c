/* Distance correlation against Pearson's. Pearson's r measures only how well a straight line fits.
 * Distance correlation sees any dependence: given rows enough, it is 0 only for independent things. */
#include <math.h>
#include "common/must.h"
#include "common/rng.h"

enum { ROWS = 500 };
typedef enum { LINE, PARABOLA, WAVE, RING, UNRELATED, SHAPES } shape;

static void scatter(shape kind, rng *random, double *x, double *y) {
    for (int i = 0; i < ROWS; i++) {
        double t = rng_between(random, -1, 1), angle = acos(-1.0) * t;
        const double heights[SHAPES] = {t, 2 * t * t, cos(2 * angle), sin(angle), 0};
        x[i] = kind == RING ? cos(angle) : t;
        y[i] = heights[kind] + 0.1 * rng_normal(random);
    }
}

static double pearson(const double *x, const double *y) {
    double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
    for (int i = 0; i < ROWS; i++) mean_x += x[i] / ROWS, mean_y += y[i] / ROWS;
    for (int i = 0; i < ROWS; i++) {
        double dx = x[i] - mean_x, dy = y[i] - mean_y;
        xx += dx * dx, xy += dx * dy, yy += dy * dy;
    }
    return xy / sqrt(xx * yy);
}

int main(void) {
    static const char *const names[SHAPES] = {"line", "parabola", "wave", "ring", "unrelated"};
    double x[ROWS] = {0}, y[ROWS] = {0};
    const bdc_pairs pairs = {.count = ROWS, .x = x, .y = y};
    size_t bytes = bdc_dcor_size(&pairs);
    void *memory = must_allocate(bytes, 1);
    rng random = {1};

    puts("shape      Pearson   dcor  p-value");
    for (shape kind = LINE; kind < SHAPES; kind++) {
        bdc_dependence found;
        double p; /* how often shuffled rows look as dependent */
        scatter(kind, &random, x, y);
        must(bdc_dcor(&pairs, memory, bytes, &found));
        must(bdc_dcor_test(&pairs, 999, 1, memory, bytes, &p));
        printf("%-10s %7.2f %6.2f %8.3f\n", names[kind], pearson(x, y), found.dcor, p);
    }
    free(memory);
    return 0;
}
