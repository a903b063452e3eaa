/* Runs studies of every kind, and prints a hash of each number that they return and each byte that they
 * save. With BDC_FLOAT, BDC_NO_SIMD and no fused arithmetic, every processor must print the same. */
#define BDC_IMPLEMENTATION
#include "bdc.h"
#include "examples/firmware/plant.h"
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static unsigned char memory[1 << 18], save[BDC_SAVE_BYTES(3, 40)];
static uint32_t hash;
static int refusals;

static void note(uint32_t word) { hash = ((hash << 5 | hash >> 27) ^ word) * 16777619; }
static void expect_ok(bdc_status status) { refusals += status != BDC_OK; }

static void note_numbers(bdc_status status, const float *numbers, int count) {
    expect_ok(status);
    for (int i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, numbers + i, sizeof bits);
        note(bits);
    }
}

/* No libm here, since each rounds in its own way. */
static float hills(const float *x) {
    float u = x[0] - 0.3f, v = x[1] - 0.6f;
    return 1 / (1 + 30 * u * u + 9 * v * v) + x[0] * (x[0] - 0.5f) * (x[0] - 0.9f) * 4 + x[2] / 10;
}

static bdc_status tell_heater(bdc_study *study, const float *x, const bdc_probe *probe) {
    float itae;
    return plant_step_response(x, &itae) ? bdc_tell_probe(study, x, probe, itae) : bdc_tell_failed(study, x);
}

static bdc_status tell_hills(bdc_study *study, const float *x, const bdc_probe *probe) {
    return bdc_tell_probe(study, x, probe, hills(x));
}

static bdc_status tell_sometimes(bdc_study *study, const float *x, const bdc_probe *probe) {
    return bdc_count(study) == 6 ? bdc_tell_pending(study, x, probe) : tell_hills(study, x, probe);
}

static void highest_value(const bdc_sample *sample, float *answer, void *user) {
    (void)user;
    for (int i = 0; i < sample->count; i++)
        if (i == 0 || sample->values[i] > *answer) *answer = sample->values[i];
}

static void note_reports(bdc_study *study, const bdc_config *config, const float *x) {
    float out[4] = {0};
    note_numbers(bdc_best(study, out, out + 3), out, 4);
    note_numbers(bdc_predict(study, x, out, out + 1), out, 2);
    note_numbers(bdc_fitted(study, out, NULL), out, 3);
    note_numbers(bdc_draw(study, 7, x, 1, out), out, 1);
    note_numbers(bdc_importance(study, out), out, 3);
    if (config->goal <= BDC_MAXIMIZE)
        note_numbers(bdc_headroom(study, out), out, 1);
    else
        note_numbers(bdc_answer(study, out, out + 1), out, 2);
    expect_ok(bdc_save(study, save, sizeof save));
    for (size_t i = 0; i < bdc_save_size(study); i++) note(save[i]);
}

static float peak(const float *x, const float *unknowns, void *user) {
    (void)user;
    return unknowns[1] / (1 + 30 * (x[0] - unknowns[0]) * (x[0] - unknowns[0]));
}

static void note_unknowns(bdc_study *study) {
    float out[4] = {0};
    note_numbers(bdc_parameters(study, out, out + 2, NULL), out, 4);
}

typedef bdc_status teller(bdc_study *study, const float *x, const bdc_probe *probe);

static void replay(const char *name, teller *tell, int steps, bdc_config config) {
    bdc_study *study = NULL;
    bdc_probe probe = {BDC_PROBE_POINT, 0, 0, 0, 0};
    float x[3] = {0};
    hash = 0;
    if (config.capacity == 0) config.capacity = steps;
    if ((config.goal > BDC_MAXIMIZE || config.probes) &&
        !config.memory_limit) /* small enough to emulate in software arithmetic */
        config.samples = 16, config.mesh = 24, config.frequencies = 45, config.rivals = 4;
    expect_ok(bdc_init(&study, &config, memory, sizeof memory));
    for (int step = 0; step < steps; step++) {
        note_numbers(bdc_ask_probe(study, x, &probe), x, 3);
        expect_ok(tell(study, x, &probe));
    }
    printf("%-40s run %08" PRIx32, name, hash);
    config.formula ? note_unknowns(study) : note_reports(study, &config, x);
    printf("  reports %08" PRIx32 "\n", hash);
}

static const bdc_axis square[] = {{.upper = 1}, {.upper = 1}};
static const bdc_axis irregular[] = {{.upper = 1, .step = 0.01f, .max_move = 0.4f},
                                     {.lower = 0.01f, .upper = 1, .scale = BDC_SCALE_LOG},
                                     {.upper = 2, .scale = BDC_SCALE_CATEGORY}};
static const bdc_probe probes[] = {{.shape = BDC_PROBE_BOX, .size = 0.3f, .cost = 2, .noise = 0.01f},
                                   {.shape = BDC_PROBE_SLOPE, .size = 0.05f, .angle = 0.5f},
                                   {.shape = BDC_PROBE_DISK, .size = 0.15f},
                                   {.shape = BDC_PROBE_LINE, .size = 0.5f, .angle = 1}};

int main(void) {
    const bdc_config line = {.axes = square, .dim = 1, .seed = UINT64_MAX}, plane = {.axes = square, .dim = 2};
    bdc_config c = {.axes = gain_axes, .dim = GAINS};
    replay("PID search", tell_heater, 24, c);

    c = (bdc_config){.axes = irregular, .dim = 3, .capacity = 12, .forget = BDC_FORGET_LEAST_USEFUL};
    c.goal = BDC_MAXIMIZE, c.rule = BDC_RULE_X, c.noise = BDC_NOISE_PRESENT;
    replay("irregular axes, pending and forgetting", tell_sometimes, 18, c);

    c = plane, c.kernel = BDC_KERNEL_RATIONAL, c.alpha = 2, c.fit = BDC_FIT_LEAVE_ONE_OUT, c.exponent = 1.5f;
    replay("leave-one-out search", tell_hills, 10, c);

    c = line, c.goal = BDC_ESTIMATE, c.probes = probes, c.probe_count = 2, c.edge = BDC_EDGE_REFLECT;
    replay("survey of a line", tell_hills, 12, c);

    c = plane, c.goal = BDC_ESTIMATE, c.probes = probes, c.probe_count = 4, c.edge = BDC_EDGE_CLAMP;
    replay("survey of a map", tell_hills, 8, c);

    c = plane, c.goal = BDC_MAXIMIZE, c.probes = probes + 2, c.probe_count = 1, c.starts = 4;
    replay("search by disks", tell_hills, 7, c);

    c = plane, c.goal = BDC_CONTOUR, c.level = 0.5f;
    replay("contour", tell_hills, 8, c);

    c = line, c.goal = BDC_CUSTOM, c.question = highest_value, c.kernel = BDC_KERNEL_MATERN32;
    replay("own question", tell_hills, 8, c);

    c = line, c.goal = BDC_ESTIMATE, c.memory_limit = 12000;
    replay("survey within a memory limit", tell_hills, 6, c);

    c = line, c.goal = BDC_ESTIMATE, c.formula = peak, c.parameters = square, c.parameter_count = 2;
    c.samples = 16, c.memory_limit = 20000;
    replay("own formula", tell_hills, 5, c);
    return refusals > 0;
}
