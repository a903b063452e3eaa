/* Tunes a hearing aid's bass, middle and treble gains. The listener only says which of two settings is better, and
 * judges their difference with 1.5 dB of noise. Dislike is the distance from an ideal, in which overall loudness counts
 * double. The user takes it for the plain distance. */
#include "formulas.h"

enum { COMPARISONS = 40, BANDS = 3, MOST_GAIN = 12, SPECIFICATION = 3 };

typedef struct {
    double ideal[BANDS];
    rng noise;
} listener;

static listener make_listener(int seed) {
    rng random = stream_of(seed, UNIT_STREAM);
    listener l = {.noise = stream_of(seed, NOISE_STREAM)};
    for (int j = 0; j < BANDS; j++) l.ideal[j] = rng_between(&random, -9, 9);
    return l;
}

static double squared_distance(const double *gains, const double *ideal) {
    double sum = 0;
    for (int j = 0; j < BANDS; j++) sum += square(gains[j] - ideal[j]);
    return sum;
}

static double dislike(const listener *l, const double *gains) {
    double loudness = 0;
    for (int j = 0; j < BANDS; j++) loudness += gains[j] - l->ideal[j];
    return sqrt(squared_distance(gains, l->ideal) + square(loudness) / BANDS);
}

/* A pair is the gains of one setting, and then those of the other. */
static double prefers_first(void *unit, const double *pair) {
    listener *l = unit;
    return dislike(l, pair) - dislike(l, pair + BANDS) + 1.5 * rng_normal(&l->noise) < 0;
}

/* The unknowns are the ideal gains, and the listener's doubt in dB. */
static double chance_of_first(const double *pair, const double *unknowns, void *user) {
    const double further = sqrt(squared_distance(pair, unknowns)) - sqrt(squared_distance(pair + BANDS, unknowns));
    (void)user;
    return 1 / (1 + exp(further / unknowns[BANDS]));
}

/* Kiefer and Wolfowitz's method: compares 4 dB more and less in each band in turn, and steps towards the winner, by
 * less in each round. */
static void tune_by_hand(listener *l, double *gains) {
    for (int k = 0; k < COMPARISONS; k++) {
        const int band = k % BANDS, rounds_done = k / BANDS;
        double pair[2 * BANDS];
        for (int j = 0; j < BANDS; j++) pair[j] = pair[BANDS + j] = gains[j];
        pair[band] = clamp(gains[band] + 4, -MOST_GAIN, MOST_GAIN);
        pair[BANDS + band] = clamp(gains[band] - 4, -MOST_GAIN, MOST_GAIN);
        gains[band] += (prefers_first(l, pair) > 0 ? 4 : -4) / (1 + 0.5 * rounds_done);
    }
}

static double final_dislike(int method, int seed, void *context) {
    const bdc_axis gain = {.lower = -MOST_GAIN, .upper = MOST_GAIN};
    const bdc_axis doubt = {.lower = 0.4, .upper = 4, .scale = BDC_SCALE_LOG};
    const bdc_axis pair[] = {gain, gain, gain, gain, gain, gain}, unknowns[] = {gain, gain, gain, doubt};
    const bdc_config config = {.axes = pair,
                               .dim = COUNT(pair),
                               .capacity = COMPARISONS,
                               .noise = BDC_NOISE_PASS_FAIL,
                               .formula = chance_of_first,
                               .parameters = unknowns,
                               .parameter_count = COUNT(unknowns),
                               .wanted = BANDS};
    listener l = make_listener(seed);
    estimate ideal = {{0}, {0}, 0};
    (void)context;
    if (method == BY_HAND)
        tune_by_hand(&l, ideal.means);
    else
        ideal = estimate_unknowns(config, method, seed, prefers_first, &l);
    return dislike(&l, ideal.means);
}

void bench_preference(const settings *s) {
    scores dislikes;
    run_trials(s, METHODS, final_dislike, NULL, &dislikes);
    print_figures(s, &dislikes, "by hand: one band at a time", SPECIFICATION);
}
