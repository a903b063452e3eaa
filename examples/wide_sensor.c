/* Survey with a wide sensor. A thermometer reads the mean temperature of a stretch of a rod, and the
 * study chooses both where to read and how long a stretch: the reading whose outcome has the greatest
 * distance correlation with the whole profile. */
#include "common/must.h"
#include "common/stats.h"

enum { READINGS = 16, WIDTHS = 4, GRID = 200 };

/* The mean over x - width / 2 .. x + width / 2. Averaging a wave only shrinks it, by a sinc. */
static double temperature(double x, double width) {
    double sum = 20;
    for (int k = 1; k <= 12; k++) {
        double frequency = 7.3 * k, half = frequency * width / 2;
        sum += 6 / (k + 2.0) * sin(frequency * x + k * k) * (width > 0 ? sin(half) / half : 1);
    }
    return sum;
}

static double score(bdc_study *study) {
    double truth[GRID], estimate[GRID];
    for (int i = 0; i < GRID; i++) {
        double x = (i + 0.5) / GRID;
        truth[i] = temperature(x, 0);
        must(bdc_predict(study, &x, &estimate[i], NULL));
    }
    return stats_r2(truth, estimate, GRID);
}

int main(void) {
    const bdc_axis rod = {.lower = 0, .upper = 1};
    const bdc_probe sensor[WIDTHS] = {{.shape = BDC_PROBE_POINT},
                                      {.shape = BDC_PROBE_BOX, .size = 0.05},
                                      {.shape = BDC_PROBE_BOX, .size = 0.15},
                                      {.shape = BDC_PROBE_BOX, .size = 0.4}};
    const bdc_config config = {
        .axes = &rod, .dim = 1, .capacity = READINGS, .goal = BDC_ESTIMATE, .probes = sensor, .probe_count = WIDTHS};
    bdc_study *study;
    void *memory = must_init(&study, &config);

    puts("reading      x  width  dcor     R²");
    for (int reading = 1; reading <= READINGS; reading++) {
        double x;
        bdc_probe probe;
        bdc_rival winner = {.dcor = 0}; /* the first reading has no model to choose it, and so no rivals */
        must(bdc_ask_probe(study, &x, &probe));
        if (bdc_rival_count(study) > 0) must(bdc_get_rival(study, 0, NULL, &winner));
        must(bdc_tell_probe(study, &x, &probe, temperature(x, probe.size)));
        printf("%7d %6.3f %6.2f %5.2f %6.2f\n", reading, x, probe.size, winner.dcor, score(study));
    }
    free(memory);
    return 0;
}
