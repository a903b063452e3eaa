/* Measures the library on a Cortex-M4F, for budgets.sh to judge. Each line is a name and a number.
 * A build runs one of the measure_ functions, which PART names. */
#include "bdc.h"
#include "board.h"
#include "examples/common/eye.h"
#include "meter.h"
#include "rig.h"
#include "searches.h"
#include <math.h>

#ifndef PART
#define PART measure_searches
#endif
#ifndef WORST_RUN
#define WORST_RUN 0
#endif
#ifndef SEEDS
#define SEEDS 1
#endif
enum { MOST_AXES = 20 };

static unsigned char memory[1 << 20], save[1 << 15];
static int refusals; /* a call that gave up early would look cheap */

#define MEASURE(worst, call) (meter_start(), refusals += (call) != BDC_OK, meter_stop(worst))

static void report(const char *name, uint32_t number) { board_print(name), board_print_number(" ", number, 0, "\n"); }

static void report_cost(const char *name, cost worst) {
    board_print(name), report(".instructions", worst.instructions);
    board_print(name), report(".unpolled", worst.unpolled);
    board_print(name), report(".stack", worst.stack);
}

static bdc_study *open_study(bdc_config config) {
    bdc_study *study = NULL;
    config.poll = meter_poll;
    refusals += bdc_init(&study, &config, memory, sizeof memory) != BDC_OK;
    return study;
}

/* ---- Running studies ---- */

typedef struct {
    cost ask, tell;
} step_costs;

static void report_steps(step_costs worst) {
    report_cost("ask", worst.ask);
    report_cost("tell", worst.tell);
}

/* With a batch above 1, results come that many at a time, and until then are pending. */
static void search(bdc_study *study, int run, int steps, int batch, step_costs *worst) {
    float x[4][GAINS];
    for (int step = 0; step < steps; step += batch) {
        for (int k = 0; k < batch; k++) {
            MEASURE(&worst->ask, bdc_ask(study, x[k]));
            if (batch > 1) MEASURE(&worst->tell, bdc_tell_pending(study, x[k], NULL));
        }
        for (int k = 0; k < batch; k++) {
            float y = search_result(run, x[k]);
            MEASURE(&worst->tell, bdc_tell(study, x[k], y));
        }
    }
}

void measure_searches(void) {
    step_costs worst = {0};
    cost best = {0}, saving = {0}, loading = {0}, resuming = {0};
    float x[GAINS];
    int worst_run = 0;
    for (int run = 0; run < 2 * OBJECTIVES * SEEDS; run++) {
        bdc_config config = search_config(run);
        bdc_study *study = open_study(config);
        const uint32_t longest_ask = worst.ask.instructions;
        search(study, run, READINGS, search_batch(run), &worst);
        if (worst.ask.instructions > longest_ask) worst_run = run;
        MEASURE(&best, bdc_best(study, x, NULL));
        MEASURE(&saving, bdc_save(study, save, sizeof save));
        MEASURE(&loading, bdc_load(study, save, sizeof save));
        MEASURE(&resuming, bdc_ask(study, x));
        if (run == 0) report("search.bytes", bdc_size(&config)), report("search.save_bytes", bdc_save_size(study));
    }
    report("search.worst_run", (uint32_t)worst_run);
    report("search.static_bytes", BDC_BYTES(GAINS, READINGS));
    report_steps(worst);
    report_cost("best", best);
    report_cost("save", saving), report_cost("load", loading), report_cost("resume", resuming);
}

void measure_forgetting(void) {
    step_costs worst = {0};
    for (int run = 0; run < 4 * SEEDS; run++) {
        bdc_config config = search_config(3 * run);
        config.forget = run % 2 ? BDC_FORGET_OLDEST : BDC_FORGET_LEAST_USEFUL;
        search(open_study(config), 3 * run, READINGS + 20, 1, &worst);
    }
    report_steps(worst);
}

/* A profile along one axis, read through a sharp window or a wide one. */
void measure_survey(void) {
    static const bdc_probe probes[] = {{.shape = BDC_PROBE_POINT}, {.shape = BDC_PROBE_BOX, .size = 0.2f}};
    bdc_config config = {.axes = cube, .dim = 1, .capacity = 24, .goal = BDC_ESTIMATE, .probes = probes};
    config.probe_count = 2, config.samples = 32, config.mesh = 32, config.frequencies = 32, config.rivals = 2;
    step_costs worst = {0};
    for (; config.seed < 4 * SEEDS; config.seed++) {
        bdc_study *study = open_study(config);
        float rate = 5 + 7 * (float)(config.seed % 4), x;
        bdc_probe probe;
        for (int step = 0; step < config.capacity; step++) {
            MEASURE(&worst.ask, bdc_ask_probe(study, &x, &probe));
            float half = rate * probe.size / 2, y = sinf(rate * x) * (half > 0 ? sinf(half) / half : 1);
            MEASURE(&worst.tell, bdc_tell_probe(study, &x, &probe, y));
        }
    }
    report("bytes", bdc_size(&config));
    report_steps(worst);
}

/* Every call that uses the model, on a study told `capacity` readings at random. */
static void call_every_report(bdc_config config, cost *worst) {
    float x[MOST_AXES], numbers[MOST_AXES];
    bdc_study *study;
    bdc_probe probe;
    config.poll = meter_poll;
    MEASURE(worst, bdc_init(&study, &config, memory, sizeof memory));
    for (int i = 0; i < config.capacity; i++) {
        for (int j = 0; j < MOST_AXES; j++) x[j] = (1 + noise()) / 2;
        float y = ripples(x);
        MEASURE(worst, bdc_tell_probe(study, x, config.probes ? config.probes + i % config.probe_count : NULL, y));
    }
    MEASURE(worst, bdc_ask_probe(study, x, &probe));
    MEASURE(worst, bdc_best(study, x, numbers));
    MEASURE(worst, bdc_predict(study, x, numbers, numbers + 1));
    MEASURE(worst, bdc_fitted(study, numbers, NULL));
    MEASURE(worst, bdc_draw(study, 1, x, 1, numbers));
    if (config.goal == BDC_MINIMIZE) MEASURE(worst, bdc_headroom(study, numbers));
    if (config.dim > GAINS) return; /* the rest would take long, and go no deeper */
    MEASURE(worst, bdc_importance(study, numbers));
    MEASURE(worst, bdc_answer(study, numbers, numbers + 1));
}

void measure_reports(void) {
    static const bdc_probe probes[] = {{.shape = BDC_PROBE_DISK, .size = 0.2f},
                                       {.shape = BDC_PROBE_SLOPE, .size = 0.1f}};
    static bdc_axis axes[MOST_AXES];
    cost small = {0}, large = {0};
    for (int j = 0; j < MOST_AXES; j++) axes[j].upper = 1;
    bdc_config map = {.axes = axes, .dim = 2, .capacity = 12, .probes = probes, .probe_count = 2};
    map.edge = BDC_EDGE_CLAMP, map.samples = 16, map.mesh = 32, map.frequencies = 64;
    call_every_report(search_config(1), &small);
    call_every_report((bdc_config){.axes = axes, .dim = MOST_AXES, .capacity = 120}, &large);
    call_every_report(map, &large);
    report_cost("small", small);
    report_cost("large", large);
}

/* Processors without an FPU are slow to emulate, so they repeat only the search that had the longest ask. */
void measure_no_fpu(void) {
    step_costs worst = {0};
    search(open_study(search_config(WORST_RUN)), WORST_RUN, READINGS, search_batch(WORST_RUN), &worst);
    report_steps(worst);
}

void measure_heater(void) {
    step_costs worst[2] = {0}; /* bold, and cautious */
    for (uint32_t run = 0; run < 4 * SEEDS; run++) {
        bdc_axis axes[RIG_SETTINGS];
        bdc_config config = rig_config(axes);
        float x[RIG_SETTINGS], y[RIG_RESULTS];
        config.cautious = run % 2 == 1;
        config.seed = run;
        bdc_study *study = open_study(config);
        rig_safe_settings(x);
        for (int trial = 0; trial < RIG_TRIALS; trial++) {
            if (trial > 0) MEASURE(&worst[config.cautious].ask, bdc_ask(study, x));
            rig_trial(run, x, y);
            MEASURE(&worst[config.cautious].tell, bdc_tell_results(study, x, y));
        }
        if (run != 1) continue;
        report("bytes", bdc_size(&config));
        report("save_bytes", bdc_save_size(study));
    }
    report("static_bytes", BDC_RESULTS_BYTES(RIG_SETTINGS, RIG_TRIALS, RIG_RESULTS));
    report_steps(worst[0]);
    report_cost("cautious_ask", worst[1].ask);
    report_cost("cautious_tell", worst[1].tell);
}

void measure_eye(void) {
    static const bdc_axis axes[] = {{.upper = EYE_TOP_TAP, .step = 1}, {.upper = EYE_TOP_VREF, .step = 1}};
    bdc_config config = {.axes = axes, .dim = 2, .capacity = 40, .goal = BDC_CONTOUR, .noise = BDC_NOISE_PASS_FAIL};
    step_costs worst = {0};
    cost recommending = {0};
    for (; config.seed < SEEDS; config.seed++) {
        const eye opening = eye_make(config.seed);
        rng jitter = {config.seed};
        bdc_study *study = open_study(config);
        float x[2];
        for (int test = 0; test < config.capacity; test++) {
            MEASURE(&worst.ask, bdc_ask(study, x));
            const float passed = (float)eye_passes(&opening, (double)x[0], (double)x[1], &jitter);
            MEASURE(&worst.tell, bdc_tell(study, x, passed));
        }
        MEASURE(&recommending, bdc_recommend(study, x, NULL));
    }
    report("bytes", bdc_size(&config));
    report_steps(worst);
    report_cost("recommend", recommending);
}

/* A resonance's centre, half-width, height and background. */
static float resonance(const float *x, const float *unknowns, void *user) {
    const float detuning = (x[0] - unknowns[0]) / unknowns[1];
    (void)user;
    return unknowns[2] / (1 + detuning * detuning) + unknowns[3];
}

void measure_formula(void) {
    static const bdc_axis unknowns[] = {{.lower = 0.1f, .upper = 0.9f},
                                        {.lower = 0.01f, .upper = 0.05f, .scale = BDC_SCALE_LOG},
                                        {.lower = 0.5f, .upper = 1.5f},
                                        {.upper = 0.4f}};
    bdc_config config = {.axes = cube, .dim = 1, .capacity = 40, .goal = BDC_ESTIMATE, .noise_deviation = 0.02f};
    step_costs worst = {0};
    cost resuming = {0};
    config.formula = resonance, config.parameters = unknowns, config.parameter_count = 4;
    for (; config.seed < SEEDS; config.seed++) {
        const float truth[] = {0.5f + 0.3f * noise(), 0.02f, 1, 0.1f};
        bdc_study *study = open_study(config);
        float x;
        for (int step = 0; step < config.capacity; step++) {
            MEASURE(&worst.ask, bdc_ask(study, &x));
            const float y = resonance(&x, truth, NULL) + 0.03f * noise();
            MEASURE(&worst.tell, bdc_tell(study, &x, y));
        }
        refusals += bdc_save(study, save, sizeof save) != BDC_OK || bdc_load(study, save, sizeof save) != BDC_OK;
        MEASURE(&resuming, bdc_ask(study, &x));
    }
    report("bytes", bdc_size(&config));
    report_steps(worst);
    report_cost("resume", resuming);
}

int main(void) {
    PART();
    if (refusals > 0) report("refusals", (uint32_t)refusals);
    return refusals > 0;
}
