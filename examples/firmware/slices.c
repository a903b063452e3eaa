/* Measures asks that are cut into slices, as a main loop would: `poll` cancels, and the caller asks again.
 * A twin study, which is never cancelled, gives the suggestion and the work to compare with. */
#include "board.h"
#include "meter.h"
#include "searches.h"

#ifndef SLICE_INSTRUCTIONS
#define SLICE_INSTRUCTIONS 1000000
#endif
enum { MOST_SLICES = 100 }; /* several times what the budget of a step allows */
enum { FORGETTING_RUN = OBJECTIVES, FORGETTING_CAPACITY = 24 };

typedef struct {
    bdc_study *study;
    unsigned char memory[BDC_BYTES(GAINS, READINGS)];
} twin;

static twin whole, sliced;
static unsigned char save[BDC_SAVE_BYTES(GAINS, READINGS)];
static uint32_t unfinished, different, longest_slice, worst_percent;
static int refusals;

static void expect_ok(bdc_status status) { refusals += status != BDC_OK; }
static uint32_t larger(uint32_t a, uint32_t b) { return a > b ? a : b; }

static int slice_is_over(void *user) {
    (void)user;
    return meter_instructions() >= SLICE_INSTRUCTIONS;
}

/* Adds the ask's instructions to `work`. */
static bdc_status timed_ask(bdc_study *study, float *x, uint32_t *work) {
    meter_start();
    const bdc_status status = bdc_ask(study, x);
    *work += meter_instructions();
    return status;
}

static void ask_both(float *x) {
    float sliced_x[GAINS];
    uint32_t whole_work = 0, sliced_work = 0;
    bdc_status status = BDC_CANCELLED;
    expect_ok(timed_ask(whole.study, x, &whole_work));
    for (int slice = 0; slice < MOST_SLICES && status == BDC_CANCELLED; slice++) {
        const uint32_t before = sliced_work;
        status = timed_ask(sliced.study, sliced_x, &sliced_work);
        longest_slice = larger(longest_slice, sliced_work - before);
    }
    worst_percent = larger(worst_percent, (uint32_t)((100 * (uint64_t)sliced_work + whole_work - 1) / whole_work));
    unfinished += status != BDC_OK;
    for (int j = 0; j < GAINS && status == BDC_OK; j++) different += sliced_x[j] != x[j];
}

static void start(twin *t, bdc_config config, int (*poll)(void *)) {
    config.poll = poll;
    expect_ok(bdc_init(&t->study, &config, t->memory, sizeof t->memory));
}

static void measure_run(int run) {
    bdc_config config = search_config(run);
    float x[GAINS];
    if (run == FORGETTING_RUN) {
        config.forget = BDC_FORGET_LEAST_USEFUL;
        config.capacity = FORGETTING_CAPACITY;
    }
    start(&whole, config, NULL);
    start(&sliced, config, slice_is_over);
    for (int step = 0; step < READINGS && !unfinished; step++) {
        ask_both(x);
        const float y = search_result(run, x);
        expect_ok(bdc_tell(whole.study, x, y));
        expect_ok(bdc_tell(sliced.study, x, y));
    }
    /* The first ask after a load has everything to do. */
    expect_ok(bdc_save(whole.study, save, sizeof save));
    expect_ok(bdc_load(whole.study, save, sizeof save));
    expect_ok(bdc_load(sliced.study, save, sizeof save));
    ask_both(x);
}

int main(void) {
    for (int run = 0; run <= FORGETTING_RUN && !unfinished; run++) measure_run(run);
    board_print_number("slices.unfinished ", unfinished, 0, "\n");
    board_print_number("slices.different ", different, 0, "\n");
    board_print_number("slices.longest ", longest_slice, 0, "\n");
    board_print_number("slices.percent ", worst_percent, 0, "\n");
    return refusals > 0;
}
