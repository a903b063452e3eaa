#include "plant.h"

enum { TICKS = 600, DELAY_TICKS = 10 };
static const float tick = 0.05f, element_lag = 1.5f, body_lag = 4; /* seconds */
static const float full_drive = 3, cut_out = 1.5f;                 /* in units of the set point */

const bdc_axis gain_axes[GAINS] = {
    [KP] = {.lower = 0.2f, .upper = 20, .scale = BDC_SCALE_LOG},
    [KI] = {.lower = 0.02f, .upper = 5, .scale = BDC_SCALE_LOG},
    [KD] = {.lower = 0, .upper = 10},
};

int plant_step_response(const float *gains, float *itae) {
    float on_its_way[DELAY_TICKS] = {0}, element = 0, body = 0, slope = 0, integral = 0;
    *itae = 0;
    for (int t = 0; t < TICKS && body < cut_out; t++) {
        float error = 1 - body, wanted = gains[KP] * error + gains[KI] * integral - gains[KD] * slope;
        float drive = wanted < 0 ? 0 : wanted > full_drive ? full_drive : wanted;
        integral += error * tick;
        element += (on_its_way[t % DELAY_TICKS] - element) / element_lag * tick;
        on_its_way[t % DELAY_TICKS] = drive;
        slope = (element - body) / body_lag;
        body += slope * tick;
        *itae += (float)t * tick * (error < 0 ? -error : error) * tick;
    }
    return body < cut_out;
}
