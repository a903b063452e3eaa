/* Runs varied searches, and prints the bits of every suggestion, rival and report. Each line begins with the search's
 * name and its step, so that a difference between two builds says where they part. */
#include "../studies.h"

enum { AXES = 6, LISTED = 60 };
static const bdc_axis box[AXES] = {LINEAR(0, 1), LINEAR(0, 1), LINEAR(0, 1), LINEAR(0, 1), LINEAR(0, 1), LINEAR(0, 1)};
static const bdc_axis mixed[] = {STEPPED(0, 1, 0.02), LOGARITHMIC(0.01, 1), CATEGORY(0, 2), LINEAR(0.5, 0.5)};
static const bdc_axis slow[] = {{0, 1, 0, BDC_SCALE_LINEAR, R(0.15)}, {0, 1, 0, BDC_SCALE_LINEAR, R(0.15)}};
static bdc_real list[2 * LISTED];

/* Axes that a search lacks are 0. */
static double valley(const bdc_real *x) {
    double sum = square((double)x[0] - 0.4);
    for (int j = 1; j < AXES; j++) sum += (j < 3 ? 30 : 1) * square((double)x[j] - 0.8 * (double)x[j - 1]);
    return sum;
}

static double noisy(const bdc_real *x) { return bowl(x) + 0.05 * normal(); }
static double failing(const bdc_real *x) { return x[0] + x[1] > 1 || below(10) == 0 ? (double)NAN : bowl(x); }
static double glitching(const bdc_real *x) { return bowl(x) - (below(7) == 0 ? 3 : 0); }
static double steep(const bdc_real *x) { return exp(12 * bowl(x)); }
static double spike(const bdc_real *x) { return 1 / (0.003 + bowl(x)); }
static double terraces(const bdc_real *x) { return floor(4 * bowl(x)); }
static double detailed(const bdc_real *x) { return parabola(x) + 0.02 * sin(150 * (double)x[0]); }
static int off_the_middle(const bdc_real *x, void *user) { return (void)user, bowl(x) > 0.01; }

typedef struct {
    const char *name;
    objective *f;
    int steps, batch; /* a batch of 0 tells each result at once */
    bdc_config config;
} search;

static const search searches[] = {
    {"ripple", ripple, 12, 0, {.axes = box, .dim = 1}},
    {"fine_detail", detailed, 36, 0, {.axes = box, .dim = 1}},
    {"valley_2", valley, 20, 0, {.axes = box, .dim = 2}},
    {"valley_3", valley, 22, 0, {.axes = box, .dim = 3, .rule = BDC_RULE_X}},
    {"valley_5", valley, 20, 0, {.axes = box, .dim = 5}},
    {"valley_6", valley, 22, 0, {.axes = box, .dim = 6}},
    {"mixed_axes", valley, 18, 0, {.axes = mixed, .dim = 4}},
    {"list", valley, 12, 0, {.axes = box, .dim = 2, .candidates = list, .candidate_count = LISTED}},
    {"allowed", bowl, 12, 0, {.axes = box, .dim = 2, .allowed = off_the_middle, .noise = BDC_NOISE_NONE}},
    {"noise", noisy, 16, 0, {.axes = box, .dim = 2, .noise = BDC_NOISE_PRESENT}},
    {"stated_noise", noisy, 12, 0, {.axes = box, .dim = 2, .noise_deviation = R(0.05)}},
    {"glitches", glitching, 20, 0, {.axes = box, .dim = 2}},
    {"failures", failing, 20, 0, {.axes = box, .dim = 2}},
    {"steep", steep, 14, 0, {.axes = box, .dim = 2}},
    {"spike", spike, 14, 0, {.axes = box, .dim = 2, .goal = BDC_MAXIMIZE}},
    {"plateau", terraces, 14, 0, {.axes = box, .dim = 2}},
    {"batches", valley, 16, 4, {.axes = box, .dim = 2}},
    {"max_move", valley, 16, 0, {.axes = slow, .dim = 2}},
    {"least_useful", valley, 20, 0, {.axes = box, .dim = 2, .capacity = 12, .forget = BDC_FORGET_LEAST_USEFUL}},
    {"oldest", valley, 16, 0, {.axes = box, .dim = 2, .capacity = 10, .forget = BDC_FORGET_OLDEST}},
    {"own_model", ripple, 10, 0, {.axes = box, .dim = 1, .kernel = BDC_KERNEL_RATIONAL, .zero_mean = 1, .rivals = 12}},
    {"paper",
     bowl,
     8,
     0,
     {.axes = box,
      .dim = 2,
      .candidates = list,
      .candidate_count = LISTED,
      .procedure = BDC_PROCEDURE_PAPER,
      .kernel = BDC_KERNEL_MATERN52,
      .fit = BDC_FIT_LEAVE_ONE_OUT,
      .one_length = 1,
      .no_warp = 1}}};

static const search *current;
static int step;

/* Prints the values, and clears them for the next call. */
static void show(const char *call, bdc_status status, bdc_real *values) {
    printf("%s %d %s %d", current->name, step, call, (int)status);
    for (int j = 0; j < AXES + 4; j++) printf(" %a", (double)values[j]), values[j] = 0;
    printf("\n");
}

static void show_rivals(const bdc_study *study) {
    for (int rank = 0; rank < bdc_rival_count(study); rank++) {
        bdc_real values[AXES + 4] = {0};
        bdc_rival rival;
        const bdc_status status = bdc_get_rival(study, rank, values, &rival);
        values[AXES] = rival.dcor, values[AXES + 1] = rival.merit;
        show("rival", status, values);
    }
}

static void show_reports(bdc_study *study) {
    static const bdc_real x[AXES] = {R(0.3), R(0.6), 1, R(0.5), R(0.2), R(0.7)};
    bdc_real values[AXES + 4] = {0}, *more = values + AXES;
    bdc_summary summary = {0};
    show("best", bdc_best(study, values, more), values);
    show("predict", bdc_predict(study, x, values, more), values);
    show("chance", bdc_chance(study, x, values), values);
    show("recommend", bdc_recommend(study, values, more), values);
    show("headroom", bdc_headroom(study, values), values);
    show("importance", bdc_importance(study, values), values);
    const bdc_status status = bdc_fitted(study, values, &summary);
    more[0] = summary.mean, more[1] = summary.signal_deviation, more[2] = summary.noise_deviation;
    more[3] = summary.log_likelihood;
    show("fitted", status, values);
}

/* Gives whether every ask and tell succeeded. */
static int trace(bdc_study *study) {
    const int batch = current->batch > 0 ? current->batch : 1;
    for (step = 0; step < current->steps; step++) {
        bdc_real x[AXES + 4] = {0};
        if (bdc_ask(study, x) != BDC_OK) return 0;
        show_rivals(study);
        if ((current->batch ? bdc_tell_pending(study, x, NULL) : bdc_tell(study, x, R(current->f(x)))) != BDC_OK)
            return 0;
        show("ask", BDC_OK, x);
        for (int k = 0; current->batch && (step + 1) % batch == 0 && k < batch; k++)
            if (bdc_get(study, step + 1 - batch, x, NULL) != BDC_OK || bdc_tell(study, x, R(current->f(x))) != BDC_OK)
                return 0;
        if (step + 1 == current->steps) show_reports(study);
    }
    return 1;
}

int main(void) {
    seed_chance(1);
    for (int i = 0; i < COUNT(list); i++) list[i] = R(uniform());
    for (int k = 0; k < COUNT(searches); k++) {
        current = searches + k;
        bdc_config config = current->config;
        config.seed = (uint64_t)k;
        if (config.capacity == 0) config.capacity = current->steps;
        seed_chance(k + 1);
        if (trace(open_study(&config))) continue;
        fprintf(stderr, "%s stopped at step %d\n", current->name, step);
        return 1;
    }
    return 0;
}
