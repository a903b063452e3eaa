/* The playground's side of WebAssembly: a study of one curve on [0, 1], and the questions that can be asked of it.
 * library.js calls every function that is not static. A curve is an array of values at POINTS even steps. */
#include "bdc.h"

enum { POINTS = 129, CAPACITY = 64, WORKSPACE = POINTS * POINTS };
enum { STARTS = 2 };           /* the prior's scale is given, so the model can take over early */
enum { CROSSING_RIVALS = 32 }; /* few enough to draw one by one */
typedef enum { PEAK_HEIGHT, PEAK_PLACE, WHOLE_CURVE, FIRST_CROSSING, BEST_UNDER_LIMIT } question_kind;
typedef enum { CURVE, HEAT, QUANTITIES } quantity; /* what a reading measures; the heat is what the limit is on */

static const bdc_probe sensor[] = {{.shape = BDC_PROBE_BOX, .size = 0.04},
                                   {.shape = BDC_PROBE_BOX, .size = 0.12},
                                   {.shape = BDC_PROBE_BOX, .size = 0.3}};
enum { WIDTHS = sizeof sensor / sizeof *sensor };

static bdc_study *chooser;             /* of the next reading */
static bdc_study *studies[QUANTITIES]; /* what the panels show; without a limit, the curve's is the chooser */
static question_kind question;
static double level; /* to be crossed by the curve, or not to be passed by the heat */
static double grid[POINTS];

int point_count(void) { return POINTS; }
int width_count(void) { return WIDTHS; }
double sensor_width(int number) { return sensor[number].size; }

/* Where JavaScript puts the arrays that it passes. */
double *workspace(void) {
    static double numbers[WORKSPACE];
    return numbers;
}

/* ---- The questions. Each is a plain function of one curve, and gives NaN where there is no answer. ---- */

static double no_answer(void) { return __builtin_nan(""); }

/* Where the line between two neighbouring values meets the level, as a share of the step. */
static double share_to_level(double from, double to) { return (level - from) / (to - from); }

static double first_crossing(const double *values, int count) {
    if (values[0] >= level) return 0;
    for (int i = 1; i < count; i++)
        if (values[i] >= level) return (i - 1 + share_to_level(values[i - 1], values[i])) / (count - 1);
    return no_answer();
}

/* The highest point whose heat keeps the limit, or -1. Without heats there is no limit. */
static int highest(const double *values, const double *heats) {
    int top = -1;
    for (int i = 0; i < POINTS; i++)
        if ((!heats || heats[i] <= level) && (top < 0 || values[i] > values[top])) top = i;
    return top;
}

/* Between the grid's points, the best place is on the limit, or at the vertex of a parabola. */
static double best_place(const double *values, const double *heats) {
    const int top = highest(values, heats);
    if (top < 0) return no_answer();
    for (int side = -1; heats && side <= 1; side += 2) {
        const int next = top + side;
        if (next >= 0 && next < POINTS && values[next] > values[top])
            return (top + side * share_to_level(heats[top], heats[next])) / (POINTS - 1);
    }
    if (top == 0 || top == POINTS - 1) return grid[top];
    const double left = values[top] - values[top - 1], right = values[top] - values[top + 1];
    return left + right > 0 ? (top + (left - right) / (left + right) / 2) / (POINTS - 1) : grid[top];
}

/* The whole curve is its own answer, which is not one number. */
double answer(const double *values, const double *heats) {
    switch (question) {
    case PEAK_HEIGHT: return values[highest(values, NULL)];
    case PEAK_PLACE: return best_place(values, NULL);
    case FIRST_CROSSING: return first_crossing(values, POINTS);
    case BEST_UNDER_LIMIT: return best_place(values, heats);
    default: return no_answer();
    }
}

/* ---- The study ---- */

static void answer_crossing(const bdc_sample *sample, double *place, void *user) {
    (void)user;
    *place = first_crossing(sample->values, sample->count);
}

/* Several results are each in their own units, so the library fits their means and scales, and takes none as given. */
static void pose_limit(bdc_config *config) {
    static bdc_result results[QUANTITIES];
    results[CURVE] = (bdc_result){.role = BDC_ROLE_MAXIMIZE, .noise = config->noise_deviation};
    results[HEAT] = (bdc_result){.role = BDC_ROLE_AT_MOST, .value = level, .noise = config->noise_deviation};
    config->goal = BDC_MINIMIZE; /* which is 0: the results say what is wanted */
    config->results = results;
    config->result_count = QUANTITIES;
    config->signal_deviation = 0;
    config->noise_deviation = 0;
    config->zero_mean = 0;
}

static void pose_question(bdc_config *config) {
    switch (question) {
    case PEAK_HEIGHT:
    case PEAK_PLACE:
        config->goal = BDC_MAXIMIZE;
        config->rule = question == PEAK_HEIGHT ? BDC_RULE_Y : BDC_RULE_X;
        break;
    case WHOLE_CURVE:
        config->goal = BDC_ESTIMATE;
        config->probes = sensor;
        config->probe_count = WIDTHS;
        config->edge = BDC_EDGE_REFLECT;
        break;
    case FIRST_CROSSING:
        config->goal = BDC_CUSTOM;
        config->question = answer_crossing;
        config->rivals = CROSSING_RIVALS;
        config->mesh = POINTS;
        break;
    case BEST_UNDER_LIMIT: pose_limit(config); break;
    }
}

/* Begins again with no readings. The model is the textbook one, of mean 0 and deviation 1. A length of 0 is fitted. */
bdc_status start(question_kind kind, double new_level, double noise, bdc_kernel kernel, double length, unsigned seed) {
    static unsigned char memory[QUANTITIES + 1][8 << 20];
    const bdc_axis axis = {.lower = 0, .upper = 1};
    bdc_config config = {.axes = &axis,
                         .dim = 1,
                         .capacity = CAPACITY,
                         .goal = BDC_ESTIMATE,
                         .seed = seed,
                         .noise = noise > 0 ? BDC_NOISE_PRESENT : BDC_NOISE_NONE,
                         .kernel = kernel,
                         .lengths = length > 0 ? &length : NULL,
                         .signal_deviation = 1,
                         .noise_deviation = noise,
                         .zero_mean = 1,
                         .no_warp = 1,
                         .starts = STARTS};
    question = kind;
    level = new_level;
    for (int i = 0; i < POINTS; i++) grid[i] = (double)i / (POINTS - 1);
    for (int k = 0; question == BEST_UNDER_LIMIT && k < QUANTITIES; k++) {
        const bdc_status status = bdc_init(&studies[k], &config, memory[k], sizeof *memory);
        if (status != BDC_OK) return status;
    }
    pose_question(&config);
    const bdc_status status = bdc_init(&chooser, &config, memory[QUANTITIES], sizeof *memory);
    if (question != BEST_UNDER_LIMIT) studies[CURVE] = chooser;
    return status;
}

bdc_status tell(double x, double width, double y, double heat) {
    const bdc_probe probe = {.shape = width > 0 ? BDC_PROBE_BOX : BDC_PROBE_POINT, .size = width};
    if (question != BEST_UNDER_LIMIT) return bdc_tell_probe(chooser, &x, &probe, y);
    const double results[QUANTITIES] = {[CURVE] = y, [HEAT] = heat};
    bdc_status status = bdc_tell_results(chooser, &x, results);
    for (int k = 0; k < QUANTITIES && status == BDC_OK; k++) status = bdc_tell(studies[k], &x, results[k]);
    return status;
}

/* Writes x and the width. */
bdc_status ask(double *out) {
    bdc_probe probe = {.size = 0};
    const bdc_status status = bdc_ask_probe(chooser, out, &probe);
    out[1] = probe.size;
    return status;
}

int rival_count(void) { return bdc_rival_count(chooser); }

/* Writes x, the width and the distance correlation. */
bdc_status get_rival(int rank, double *out) {
    bdc_rival rival = {.dcor = 0};
    const bdc_status status = bdc_get_rival(chooser, rank, out, &rival);
    out[1] = rival.probe.size;
    out[2] = rival.dcor;
    return status;
}

bdc_status predict(quantity which, double *means, double *deviations) {
    bdc_status status = BDC_OK;
    for (int i = 0; i < POINTS && status == BDC_OK; i++)
        status = bdc_predict(studies[which], grid + i, means + i, deviations + i);
    return status;
}

bdc_status draw(unsigned seed, double *values) { return bdc_draw(studies[CURVE], seed, grid, POINTS, values); }

bdc_status fitted_length(quantity which, double *length) { return bdc_fitted(studies[which], length, NULL); }

/* Given readings of points, hundreds of draws on one grid come far sooner from the posterior covariance's factor than
 * from bdc_draw. Factor the prior covariance of the readings and then the grid: it is the last block. */
bdc_status factor_posterior(bdc_kernel kernel, double length, double noise, double *factor) {
    enum { MOST = CAPACITY + POINTS };
    static double places[MOST], covariance[MOST * MOST], memory[2 * MOST * MOST];
    const double jitter = 1e-9; /* lets a smooth kernel factor on a fine grid */
    int told = 0;
    while (bdc_get(studies[CURVE], told, places + told, NULL) == BDC_OK) told++;
    for (int i = 0; i < POINTS; i++) places[told + i] = grid[i];

    const int n = told + POINTS;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++)
            covariance[i * n + j] = bdc_kernel_value(kernel, 1, __builtin_fabs(places[i] - places[j]) / length);
        covariance[i * n + i] += jitter + (i < told ? noise * noise : 0);
    }
    const bdc_status status = bdc_cholesky(covariance, n, memory, sizeof memory);
    for (int i = 0; i < POINTS; i++)
        for (int j = 0; j <= i; j++) factor[i * POINTS + j] = covariance[(told + i) * n + told + j];
    return status;
}

bdc_status distance_correlation(int count, const double *outcomes, const double *answers, int answer_dim, double *out) {
    static unsigned char memory[1 << 20];
    const bdc_pairs pairs = {.count = (size_t)count, .x = outcomes, .y = answers, .y_dim = answer_dim};
    bdc_dependence dependence = {.dcor = 0};
    const bdc_status status = bdc_dcor(&pairs, memory, sizeof memory, &dependence);
    *out = dependence.dcor;
    return status;
}
