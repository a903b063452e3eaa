/* Tunes a heater's PID loop under a limit on its overshoot, in 40 trials on a bare Cortex-M4F. It loses its power
 * twice, and the second time wakes to new firmware that allows a higher gain. */
#include "bdc.h"
#include "board.h"
#include "meter.h"
#include "rig.h"
#include "slots.h"

enum { SERIAL_NUMBER = 1 };
static const float first_highest_gain = 0.1f; /* before the update */

static unsigned char memory[BDC_RESULTS_BYTES(RIG_SETTINGS, RIG_TRIALS, RIG_RESULTS)];
static unsigned char scratch[BDC_RESULTS_SAVE_BYTES(RIG_SETTINGS, RIG_TRIALS, RIG_RESULTS)];
static cost worst_ask;

static uint32_t rounded(float value) { return (uint32_t)(value + 0.5f); }

static void print_settings(const float *settings, float error) {
    board_print_number("  gain ", rounded(1000 * settings[RIG_GAIN]), 3, "");
    board_print_number("  Ti ", rounded(10 * settings[RIG_INTEGRAL_TIME]), 1, "");
    board_print_number("  Td ", rounded(10 * settings[RIG_DERIVATIVE_TIME]), 1, "");
    board_print_number("  error ", rounded(error), 0, "");
}

/* Carries on from flash. A save with other bounds does not load, but its readings still hold, so they are imported.
 * With nothing usable in flash, it begins afresh. */
static bdc_status power_up(bdc_study **study, const bdc_config *config) {
    bdc_status status = bdc_init(study, config, memory, sizeof memory);
    if (status != BDC_OK) return status;
    status = slots_load(*study, scratch, sizeof scratch);
    const int importing = status == BDC_MISMATCH;
    if (importing) status = slots_import(*study, scratch, sizeof scratch);
    if (status != BDC_OK && bdc_count(*study) == 0) status = slots_clear();
    board_print_number("power on, with ", (uint32_t)bdc_count(*study), 0,
                       importing ? " readings imported\n" : " readings loaded\n");
    return status;
}

/* A cautious study starts from a safe reading. */
static bdc_status choose_settings(bdc_study *study, float *settings) {
    if (bdc_count(study) == 0) {
        rig_safe_settings(settings);
        return BDC_OK;
    }
    meter_start();
    const bdc_status status = bdc_ask(study, settings);
    meter_stop(&worst_ask);
    return status;
}

static bdc_status run_trial(bdc_study *study) {
    float settings[RIG_SETTINGS], results[RIG_RESULTS];
    bdc_status status = choose_settings(study, settings);
    if (status != BDC_OK) return status;
    rig_trial(SERIAL_NUMBER, settings, results);
    status = bdc_tell_results(study, settings, results);
    if (status != BDC_OK) return status;
    board_print_number("trial ", (uint32_t)bdc_count(study), 0, "");
    print_settings(settings, results[RIG_ERROR]);
    board_print_number("  overshoot ", rounded(100 * results[RIG_OVERSHOOT]), 2, "\n");
    return slots_save(study, scratch, sizeof scratch);
}

static bdc_status tune_until(bdc_study **study, int updated, int trials) {
    bdc_axis axes[RIG_SETTINGS];
    bdc_config config = rig_config(axes);
    config.poll = meter_poll; /* a real board would feed its watchdog there */
    if (!updated) axes[RIG_GAIN].upper = first_highest_gain;
    bdc_status status = power_up(study, &config);
    while (status == BDC_OK && bdc_count(*study) < trials) status = run_trial(*study);
    return status;
}

int main(void) {
    bdc_study *study;
    float settings[RIG_SETTINGS], error;
    bdc_status status = tune_until(&study, 0, RIG_TRIALS / 4);
    if (status == BDC_OK) status = tune_until(&study, 0, RIG_TRIALS / 2);
    if (status == BDC_OK) status = tune_until(&study, 1, RIG_TRIALS);
    if (status == BDC_OK) status = bdc_best(study, settings, &error);
    if (status != BDC_OK) {
        board_print(bdc_strerror(status));
        board_print("\n");
        return 1;
    }
    board_print("best within the limit");
    print_settings(settings, error);
    board_print_number("\nthe worst ask took ", worst_ask.instructions, 0, " instructions");
    board_print_number(" and ", worst_ask.stack, 0, " bytes of stack\n");
    return 0;
}
