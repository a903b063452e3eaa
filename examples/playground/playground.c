/* The playground's side of WebAssembly: a study of one curve on [0, 1], and the questions that can be asked of it.
 * library.js calls every function that is not static. A curve is an array of values at POINTS even steps. */
#include "bdc.h"

enum { POINTS = 129, CAPACITY = 64, WORKSPACE = POINTS * POINTS };
enum { STARTS = 2 };    /* the prior's scale is given, so the model can take over early */
enum { SAMPLES = 200 }; /* enough for a scatter to have a shape */
enum { COARSE = 8 };    /* a whole curve is compared with another at every eighth point, which is quicker */
typedef enum { PEAK_HEIGHT, PEAK_PLACE, WHOLE_CURVE, FIRST_CROSSING, BEST_UNDER_LIMIT, RESONANCE } question_kind;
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
int start_count(void) { return STARTS; }
int sample_count(void) { return SAMPLES; }
int width_count(void) { return WIDTHS; }
double sensor_width(int number) { return sensor[number].size; }

/* Where JavaScript puts the arrays that it passes. */
double *workspace(void) {
    static double numbers[WORKSPACE];
    return numbers;
}

/* ---- A formula of one's own: a resonance, whose centre and width are wanted, and whose height is a nuisance. ---- */

enum { CENTRE, WIDTH, HEIGHT, UNKNOWNS };
enum { WANTED = 2 };
static const bdc_axis priors[UNKNOWNS] = {
    [CENTRE] = {.lower = 0, .upper = 1}, [WIDTH] = {.lower = 0.02, .upper = 0.2}, [HEIGHT] = {.lower = 2, .upper = 5}};

static double resonance(const double *x, const double *unknowns, void *user) {
    const double detuning = (*x - unknowns[CENTRE]) / unknowns[WIDTH];
    (void)user;
    return unknowns[HEIGHT] / (1 + detuning * detuning) - 2;
}

int unknown_count(void) { return UNKNOWNS; }

/* ---- The other questions. Each is a plain function of one curve. ---- */

/* Stands for the place of a curve that has no answer: apart from all the others. */
double no_answer(void) { return 1.12; }

/* Where the line between two neighbouring values meets the level, as a share of the step. */
static double share_to_level(double from, double to) { return (level - from) / (to - from); }

/* Upwards or downwards. */
static double first_crossing(const double *values) {
    for (int i = 1; i < POINTS; i++)
        if ((values[i] >= level) != (values[0] >= level))
            return (i - 1 + share_to_level(values[i - 1], values[i])) / (POINTS - 1);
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

int answer_dim(void) { return question == WHOLE_CURVE ? 1 + POINTS / COARSE : question == RESONANCE ? WANTED : 1; }

/* Writes answer_dim numbers. A resonance's answer is in its unknowns, and not in its values. */
void answer(const double *values, const double *heats, double *out) {
    switch (question) {
    case PEAK_HEIGHT: *out = values[highest(values, NULL)]; break;
    case PEAK_PLACE: *out = best_place(values, NULL); break;
    case FIRST_CROSSING: *out = first_crossing(values); break;
    case BEST_UNDER_LIMIT: *out = best_place(values, heats); break;
    case WHOLE_CURVE:
        for (int i = 0; i < POINTS; i += COARSE) *out++ = values[i];
        break;
    case RESONANCE: break;
    }
}

/* ---- The library's own samples. A custom question is shown each one, and keeps the latest for the panels. ---- */

static struct { double values[POINTS], answer[POINTS]; } kept[SAMPLES];
static int samples_seen;

static void answer_and_keep(const bdc_sample *sample, double *out, void *user) {
    const int slot = samples_seen++ % SAMPLES;
    for (int i = 0; i < POINTS; i++)
        kept[slot].values[i] = sample->parameters ? resonance(grid + i, sample->parameters, user) : sample->values[i];
    if (!sample->parameters) answer(sample->values, NULL, out);
    for (int k = 0; k < answer_dim(); k++) {
        if (sample->parameters) out[k] = sample->parameters[k];
        kept[slot].answer[k] = out[k];
    }
}

/* Before the first reading the library draws no unknowns, so these are put at given shares of their priors' ranges. */
void keep_prior_sample(const double *shares) {
    double unknowns[UNKNOWNS], wanted[WANTED];
    const bdc_sample sample = {.dim = 1, .parameters = unknowns};
    for (int k = 0; k < UNKNOWNS; k++) unknowns[k] = priors[k].lower + shares[k] * (priors[k].upper - priors[k].lower);
    answer_and_keep(&sample, wanted, NULL);
}

int kept_count(void) { return samples_seen < SAMPLES ? samples_seen : SAMPLES; }
const double *kept_values(int slot) { return kept[slot].values; }
const double *kept_answer(int slot) { return kept[slot].answer; }

/* ---- The study ---- */

static void pose_custom(bdc_config *config) {
    config->goal = BDC_CUSTOM;
    config->question = answer_and_keep;
    config->answer_dim = answer_dim();
    config->samples = SAMPLES;
}

/* With the grid as its candidates, the library reads each sample there. */
static void pose_on_grid(bdc_config *config) {
    pose_custom(config);
    config->candidates = grid;
    config->candidate_count = POINTS;
    config->rivals = question == WHOLE_CURVE ? 1 : POINTS; /* for each width, as in Algorithm 1; or as in Algorithm 2 */
}

static void pose_formula(bdc_config *config) {
    pose_custom(config);
    config->formula = resonance;
    config->parameters = priors;
    config->parameter_count = UNKNOWNS;
}

/* The textbook Gaussian process, of mean 0 and deviation 1. Without a length, one is fitted. */
static void pose_process(bdc_config *config, bdc_kernel kernel, const double *length) {
    config->kernel = kernel;
    config->lengths = length;
    config->signal_deviation = 1;
    config->zero_mean = 1;
    config->no_warp = 1;
    config->starts = STARTS;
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

/* The paper's procedure is the same whether a question is built in or custom, and only a custom one sees the samples.
 */
static void pose_question(bdc_config *config) {
    if (question == WHOLE_CURVE) {
        config->probes = sensor;
        config->probe_count = WIDTHS;
        config->edge = BDC_EDGE_REFLECT;
    }
    if (question == RESONANCE) {
        pose_formula(config);
    } else if (question == BEST_UNDER_LIMIT) {
        pose_limit(config);
    } else if (question == FIRST_CROSSING || config->procedure == BDC_PROCEDURE_PAPER) {
        pose_on_grid(config);
    } else if (question != WHOLE_CURVE) {
        config->goal = BDC_MAXIMIZE;
        config->rule = question == PEAK_HEIGHT ? BDC_RULE_Y : BDC_RULE_X;
    }
}

/* Begins again with no readings. A length of 0 is fitted. */
bdc_status start(question_kind kind, bdc_procedure procedure, double new_level, double noise, bdc_kernel kernel,
                 double length, unsigned seed) {
    static unsigned char memory[QUANTITIES + 1][8 << 20];
    const bdc_axis axis = {.lower = 0, .upper = 1};
    bdc_config config = {.axes = &axis,
                         .dim = 1,
                         .capacity = CAPACITY,
                         .goal = BDC_ESTIMATE,
                         .seed = seed,
                         .noise = noise > 0 ? BDC_NOISE_PRESENT : BDC_NOISE_NONE,
                         .noise_deviation = noise,
                         .procedure = procedure};
    if (kind != RESONANCE) pose_process(&config, kernel, length > 0 ? &length : NULL);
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
    samples_seen = 0;
    const bdc_status status = bdc_ask_probe(chooser, out, &probe);
    out[1] = probe.size;
    if (status != BDC_OK || question != RESONANCE || samples_seen > 0 || bdc_count(chooser) == 0) return status;
    return bdc_answer(chooser, NULL, NULL); /* an ask that has no rivals draws no unknowns, but this does */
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

bdc_status misfit(double *out) { return bdc_parameters(chooser, NULL, NULL, out); }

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

/* Writes the plain distance correlation, and the one that is corrected for the bias of a small sample. */
bdc_status distance_correlation(int count, const double *outcomes, const double *answers, int dim, double *out) {
    static unsigned char memory[1 << 20];
    const bdc_pairs pairs = {.count = (size_t)count, .x = outcomes, .y = answers, .y_dim = dim};
    bdc_dependence dependence = {.dcor = 0};
    const bdc_status status = bdc_dcor(&pairs, memory, sizeof memory, &dependence);
    out[0] = dependence.dcor;
    out[1] = dependence.dcor2_unbiased > 0 ? __builtin_sqrt(dependence.dcor2_unbiased) : 0;
    return status;
}
