/* Does a sensor that can zoom find a peak that points miss? */
#include "bench.h"
#include "peak.h"

enum { READINGS = 30 };
enum { ZOOMING, POINTS, METHODS };

/* 1 if the model's maximum is within the peak's width of it. */
static double finds_peak(int method, int seed, void *context) {
    static const double radii[] = {0, 0.05, 0.1, 0.2};
    bdc_probe disks[COUNT(radii)];
    for (int k = 0; k < COUNT(radii); k++)
        disks[k] = (bdc_probe){.shape = BDC_PROBE_DISK, .size = radii[k], .noise = 0.005};
    rng random = {(uint64_t)seed};
    peak truth = peak_draw(&random);
    bdc_study *study;
    bdc_config config = unit_config(2, BDC_MAXIMIZE, READINGS, seed);
    config.probes = disks, config.probe_count = method == ZOOMING ? COUNT(disks) : 1;
    void *memory = must_init(&study, &config);
    double summit[2];
    (void)context;

    field_survey((field){peak_at, &truth}, study, READINGS, &random);
    field_summit(field_estimate(study), summit);
    free(memory);
    return peak_distance(&truth, summit) <= PEAK_WIDTH;
}

void bench_zoom(const settings *s) {
    scores found;
    run_trials(s, METHODS, finds_peak, NULL, &found);
    average zooming = print_scores(s, "share found, choosing among four disks", found.of[ZOOMING]);
    print_scores(s, "share found, points only", found.of[POINTS]);
    print_goal(s, "found in 80% of runs", (average){zooming.mean - 0.8, zooming.error});
    print_at_most(s, "three times as often as with points", found.of[POINTS], 1.0 / 3, found.of[ZOOMING]);
}
