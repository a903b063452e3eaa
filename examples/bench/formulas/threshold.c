/* A hearing threshold of 5 to 70 dB, from answers that are right or wrong. The chance of a right one rises as a normal
 * ogive, of deviation 2 to 5 dB, about the threshold. The user takes it for a logistic curve. */
#include "formulas.h"

enum { QUIETEST = -10, LOUDEST = 100, LEVELS = LOUDEST - QUIETEST + 1, SPECIFICATION = 5 };
enum { ZEST = METHODS };

typedef struct {
    int answers;
    double least_chance, most_chance; /* of a right answer, far below the threshold and far above it */
    int right_to_descend;             /* in the staircase, */
    double first_level;               /* which starts here */
} hearing_test;

typedef struct {
    const hearing_test *test;
    double threshold, spread;
    rng noise;
} ear;

static ear make_ear(const hearing_test *test, int seed) {
    rng random = stream_of(seed, UNIT_STREAM);
    ear e = {.test = test, .noise = stream_of(seed, NOISE_STREAM)};
    e.threshold = rng_between(&random, 5, 70);
    e.spread = rng_between(&random, 2, 5);
    return e;
}

static double chance_right(const hearing_test *test, double chance_heard) {
    return test->least_chance + (test->most_chance - test->least_chance) * chance_heard;
}

static double ogive(double z) { return erfc(-z / sqrt(2)) / 2; }

static double play_tone(void *unit, const double *level) {
    ear *e = unit;
    return rng_uniform(&e->noise) < chance_right(e->test, ogive((*level - e->threshold) / e->spread));
}

/* The unknowns are the threshold, and the scale of the slope. */
static double logistic_chance(const double *level, const double *unknowns, void *test) {
    return chance_right(test, 1 / (1 + exp((unknowns[0] - *level) / unknowns[1])));
}

/* Goes up after a wrong answer, and down after enough right ones. Each reversal halves the step, from 16 dB to 2. The
 * estimate is the mean of the last levels. */
static double threshold_by_staircase(ear *e) {
    enum { AVERAGED = 12 };
    double level = e->test->first_level, step = 16, sum = 0;
    int last_direction = 0, right_in_a_row = 0;
    for (int k = 0; k < e->test->answers; k++) {
        const int right = play_tone(e, &level) > 0;
        right_in_a_row += right;
        if (!right || right_in_a_row == e->test->right_to_descend) {
            const int direction = right ? -1 : 1;
            if (direction == -last_direction) step = fmax(step / 2, 2);
            level = clamp(level + direction * step, QUIETEST, LOUDEST);
            last_direction = direction;
            right_in_a_row = 0;
        }
        if (k >= e->test->answers - AVERAGED) sum += level;
    }
    return sum / AVERAGED;
}

/* Keeps a posterior on a grid of 1 dB, for an ogive of deviation 4 dB, and plays each tone at its mean. */
static double threshold_by_zest(ear *e) {
    double posterior[LEVELS], mean = (QUIETEST + LOUDEST) / 2.0;
    for (int i = 0; i < LEVELS; i++) posterior[i] = 1;
    for (int k = 0; k < e->test->answers; k++) {
        const double level = round(mean);
        const int right = play_tone(e, &level) > 0;
        double total = 0, moment = 0;
        for (int i = 0; i < LEVELS; i++) {
            const double threshold = QUIETEST + i, chance = chance_right(e->test, ogive((level - threshold) / 4));
            posterior[i] *= right ? chance : 1 - chance;
            total += posterior[i];
            moment += posterior[i] * threshold;
        }
        mean = moment / total;
    }
    return mean;
}

static double threshold_error(int method, int seed, void *context) {
    static const bdc_axis levels = {.lower = QUIETEST, .upper = LOUDEST, .step = 1};
    static const bdc_axis unknowns[] = {{.lower = QUIETEST, .upper = LOUDEST},
                                        {.lower = 0.6, .upper = 6, .scale = BDC_SCALE_LOG}};
    ear e = make_ear(context, seed);
    const bdc_config config = {.axes = &levels,
                               .dim = 1,
                               .capacity = e.test->answers,
                               .user = context,
                               .noise = BDC_NOISE_PASS_FAIL,
                               .formula = logistic_chance,
                               .parameters = unknowns,
                               .parameter_count = COUNT(unknowns),
                               .wanted = 1};
    const double found = method == BY_HAND ? threshold_by_staircase(&e)
                         : method == ZEST  ? threshold_by_zest(&e)
                                           : estimate_unknowns(config, method, seed, play_tone, &e).means[0];
    return fabs(found - e.threshold);
}

static void bench_hearing_test(const settings *s, hearing_test test) {
    scores errors;
    run_trials(s, ZEST + 1, threshold_error, &test, &errors);
    print_figures(s, &errors, "by hand: a staircase", SPECIFICATION);
    print_figure(s, "by hand: ZEST", errors.of[ZEST], SPECIFICATION);
}

void bench_threshold(const settings *s) {
    const hearing_test yes_or_no = {
        .answers = 25, .least_chance = 0.03, .most_chance = 0.97, .right_to_descend = 1, .first_level = 40};
    bench_hearing_test(s, yes_or_no);
}

void bench_forced_choice(const settings *s) {
    const hearing_test two_intervals = {
        .answers = 50, .least_chance = 0.5, .most_chance = 0.98, .right_to_descend = 3, .first_level = 70};
    bench_hearing_test(s, two_intervals);
}
