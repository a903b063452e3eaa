/* The heater is the lessons' simulation. Only that is in double: the study is in float. */
#include "rig.h"
#include "examples/common/heater.h"

bdc_config rig_config(bdc_axis axes[RIG_SETTINGS]) {
    static const bdc_result results[RIG_RESULTS] = {
        [RIG_ERROR] = {.role = BDC_ROLE_MINIMIZE},
        [RIG_OVERSHOOT] = {.role = BDC_ROLE_AT_MOST, .value = (float)HEATER_LIMIT}};
    for (int j = 0; j < RIG_SETTINGS; j++)
        axes[j] =
            (bdc_axis){.lower = (float)heater_lowest[j], .upper = (float)heater_highest[j], .scale = BDC_SCALE_LOG};
    return (bdc_config){.axes = axes,
                        .dim = RIG_SETTINGS,
                        .capacity = RIG_TRIALS,
                        .results = results,
                        .result_count = RIG_RESULTS,
                        .cautious = 1};
}

void rig_safe_settings(float *settings) {
    for (int j = 0; j < RIG_SETTINGS; j++) settings[j] = (float)heater_safe[j];
}

void rig_trial(uint32_t serial, const float *settings, float *results) {
    static rng noise;
    const heater unit = heater_make(serial);
    double wide[RIG_SETTINGS];
    for (int j = 0; j < RIG_SETTINGS; j++) wide[j] = (double)settings[j];
    const heater_response response = heater_trial(&unit, wide, &noise);
    results[RIG_ERROR] = (float)response.error;
    results[RIG_OVERSHOOT] = (float)response.overshoot;
}
