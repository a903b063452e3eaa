/* Is the truth within two of bdc_answer's deviations about as often as it should be? */
#include "bench.h"
#include "curve.h"

#define LEVEL 0.5

static void mean_of(const bdc_sample *sample, double *answer, void *user) {
    (void)user;
    *answer = stats_average(sample->values, sample->count).mean;
}

static void maximum_of(const bdc_sample *sample, double *answer, void *user) {
    (void)user;
    *answer = -HUGE_VAL;
    for (int i = 0; i < sample->count; i++) *answer = fmax(*answer, sample->values[i]);
}

static void share_above(const bdc_sample *sample, double *answer, void *user) {
    int above = 0;
    (void)user;
    for (int i = 0; i < sample->count; i++) above += sample->values[i] > LEVEL;
    *answer = (double)above / sample->count;
}

typedef struct {
    const char *name;
    bdc_goal goal;
    void (*question)(const bdc_sample *sample, double *answer, void *user);
} query;

static const query queries[] = {
    {"mean, BDC_ESTIMATE", BDC_ESTIMATE, mean_of},
    {"mean, BDC_CUSTOM", BDC_CUSTOM, mean_of},
    {"maximum, BDC_MAXIMIZE", BDC_MAXIMIZE, maximum_of},
    {"maximum, BDC_CUSTOM", BDC_CUSTOM, maximum_of},
    {"share above 0.5, BDC_CONTOUR", BDC_CONTOUR, share_above},
    {"share above 0.5, BDC_CUSTOM", BDC_CUSTOM, share_above},
};

/* 1 if the truth is within two deviations of the answer, after this many readings. */
static double covers_truth(int method, int seed, void *readings) {
    const query *q = queries + method;
    rng random = {(uint64_t)seed};
    curve truth;
    bdc_study *study;
    bdc_config config = unit_config(1, q->goal, *(int *)readings, seed);
    config.question = q->question, config.level = LEVEL;
    void *memory = must_init(&study, &config);
    double mean = 0, deviation = 0;

    curve_draw(&truth, &random);
    curve_survey(&truth, study, config.capacity);
    must(bdc_answer(study, &mean, &deviation));
    free(memory);
    return fabs(mean - curve_answer(&truth, q->question)) <= 2 * deviation;
}

void bench_calibration(const settings *s) {
    int counts[] = {8, 15};
    average closest = {HUGE_VAL, 0};
    for (int k = 0; k < COUNT(counts); k++) {
        scores covered;
        run_trials(s, COUNT(queries), covers_truth, counts + k, &covered);
        for (int method = 0; method < COUNT(queries); method++) {
            char label[80];
            snprintf(label, sizeof label, "covered, %d readings, %s", counts[k], queries[method].name);
            average share = print_scores(s, label, covered.of[method]);
            double margin = fmin(share.mean - 0.85, 0.99 - share.mean);
            if (margin < closest.mean) closest = (average){margin, share.error};
        }
    }
    print_goal(s, "each from 85% to 99%", closest);
}
