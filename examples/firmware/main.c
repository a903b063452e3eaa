/* Tunes three PID gains in 40 trials on a bare Cortex-M4F, and loses its power half way. */
#include "bdc.h"
#include "board.h"
#include "meter.h"
#include "plant.h"
#include "slots.h"

enum { TRIALS = 40 };

/* A real board would feed its watchdog in `poll`. */
static const bdc_config config = {.axes = gain_axes, .dim = GAINS, .capacity = TRIALS, .poll = meter_poll};
static unsigned char memory[BDC_BYTES(GAINS, TRIALS)], scratch[BDC_SAVE_BYTES(GAINS, TRIALS)];
static cost worst_ask;

static uint32_t thousandths(float value) { return (uint32_t)(value * 1000 + 0.5f); }

static void print_trial(const float *gains, int succeeded, float itae) {
    board_print_number("  kp ", thousandths(gains[KP]), 3, "");
    board_print_number("  ki ", thousandths(gains[KI]), 3, "");
    board_print_number("  kd ", thousandths(gains[KD]), 3, succeeded ? "" : "  overheated\n");
    if (succeeded) board_print_number("  ITAE ", thousandths(itae), 3, "\n");
}

/* Carries on from flash. A first start, or the save of another problem, begins afresh. */
static bdc_status power_up(bdc_study **study) {
    bdc_status status = bdc_init(study, &config, memory, sizeof memory);
    if (status != BDC_OK) return status;
    if (slots_load(*study, scratch, sizeof scratch) != BDC_OK) status = slots_clear();
    board_print_number("power on, with ", (uint32_t)bdc_count(*study), 0, " readings in flash\n");
    return status;
}

static bdc_status run_trial(bdc_study *study) {
    float gains[GAINS], itae;
    meter_start();
    bdc_status status = bdc_ask(study, gains);
    meter_stop(&worst_ask);
    if (status != BDC_OK) return status;

    int succeeded = plant_step_response(gains, &itae);
    status = succeeded ? bdc_tell(study, gains, itae) : bdc_tell_failed(study, gains);
    if (status != BDC_OK) return status;
    board_print_number("trial ", (uint32_t)bdc_count(study), 0, "");
    print_trial(gains, succeeded, itae);
    return slots_save(study, scratch, sizeof scratch);
}

static bdc_status tune_until(bdc_study **study, int trials) {
    bdc_status status = power_up(study);
    while (status == BDC_OK && bdc_count(*study) < trials) status = run_trial(*study);
    return status;
}

int main(void) {
    bdc_study *study;
    float gains[GAINS], itae;
    bdc_status status = tune_until(&study, TRIALS / 2);
    if (status == BDC_OK) status = tune_until(&study, TRIALS);
    if (status == BDC_OK) status = bdc_best(study, gains, &itae);
    if (status != BDC_OK) {
        board_print(bdc_strerror(status)), board_print("\n");
        return 1;
    }
    board_print("best");
    print_trial(gains, 1, itae);
    board_print_number("the worst ask took ", worst_ask.instructions, 0, " instructions");
    board_print_number(" and ", worst_ask.stack, 0, " bytes of stack\n");
    return 0;
}
