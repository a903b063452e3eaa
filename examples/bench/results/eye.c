/* The middle of a memory's data eye, from tests that only pass or fail. */
#include "../../common/eye.h"
#include "results.h"

enum { TESTS = 40 };
enum { BISECTION = FIRST_PEER, METHODS };
static const bdc_axis axes[] = {{.upper = EYE_TOP_TAP, .step = 1}, {.upper = EYE_TOP_VREF, .step = 1}};

typedef struct {
    eye opening;
    rng jitter;
    int tests;
} training;

static int passes(training *t, const double *x) {
    t->tests++;
    return eye_passes(&t->opening, x[0], x[1], &t->jitter);
}

static void train_by_study(training *t, int method, int seed, double *x) {
    const bdc_config config = {.axes = axes,
                               .dim = 2,
                               .capacity = TESTS,
                               .goal = BDC_CONTOUR,
                               .level = 0.5,
                               .noise = BDC_NOISE_PASS_FAIL,
                               .seed = (uint64_t)seed,
                               .rivals = rivals_for(method)};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    while (t->tests < TESTS) {
        must(bdc_ask(study, x));
        must(bdc_tell(study, x, passes(t, x)));
    }
    must(bdc_recommend(study, x, NULL));
    free(memory);
}

/* The edge on one axis, between x, which passed, and a value that is taken to fail. */
static double bisect_edge(training *t, const double *x, int axis, double failing) {
    double at[] = {x[0], x[1]};
    double passing = x[axis];
    while (fabs(failing - passing) > 1 && t->tests < TESTS) {
        at[axis] = floor((passing + failing) / 2);
        if (passes(t, at))
            passing = at[axis];
        else
            failing = at[axis];
    }
    return (passing + failing) / 2;
}

/* Scans the middle 60% of each axis, from the centre, by Roberts's evenly spread sequence, until a test passes. Then it
 * centres each axis in turn between its two edges, for as long as a whole turn can be paid for. */
static void train_by_bisection(training *t, double *x) {
    enum { TESTS_A_TURN = 12 };
    static const double strides[] = {0.7548776662, 0.5698402910};
    do {
        for (int j = 0; j < 2; j++) x[j] = round(axes[j].upper * (0.2 + 0.6 * fmod(0.5 + t->tests * strides[j], 1)));
    } while (!passes(t, x) && t->tests < TESTS);
    for (int turn = 0; t->tests + (turn < 2 ? 1 : TESTS_A_TURN) <= TESTS; turn++) {
        const int j = turn % 2;
        const double low = bisect_edge(t, x, j, -1);
        const double high = bisect_edge(t, x, j, axes[j].upper + 1);
        x[j] = round((low + high) / 2);
    }
}

static double chosen_margin(int method, int seed, void *context) {
    training t = {eye_make((uint64_t)seed), {(uint64_t)seed << 32}, 0};
    double x[2] = {0};
    (void)context;
    if (method == BISECTION)
        train_by_bisection(&t, x);
    else
        train_by_study(&t, method, seed, x);
    return eye_margin(&t.opening, x[0], x[1]);
}

void bench_eye(const settings *s) {
    scores margins;
    run_trials(s, METHODS, chosen_margin, NULL, &margins);
    const average ours = print_median(s, "bdc_recommend", margins.of[DEFAULTS]);
    print_median(s, "the same, after the acquisition alone", margins.of[ACQUISITION_ALONE]);
    print_median(s, "scan, then bisect each axis", margins.of[BISECTION]);
    print_goal(s, "a margin of 0.95", over(ours, 0.95));
}
