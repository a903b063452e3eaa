#include "searches.h"
#include <math.h>

static float heater(const float *x) {
    float itae;
    return plant_step_response(x, &itae) ? itae : NAN;
}

static uint32_t noise_state = 1;

float noise(void) {
    noise_state = noise_state * 1664525 + 1013904223;
    return (float)(noise_state >> 8) / (1 << 23) - 1;
}

static float square(float x) { return x * x; }
static float bowl(const float *x) { return square(x[0] - 0.3f) + square(x[1] - x[0]) + 4 * square(x[2] - 0.6f); }
static float valley(const float *x) { return 1e4f * square(square(x[1] - x[0] * x[0]) + x[2]) + square(1 - x[0]); }
float ripples(const float *x) { return sinf(19 * x[0]) * cosf(13 * x[1]) + sinf(7 * x[2] + x[0]); }
static float terraces(const float *x) { return floorf(8 * bowl(x)); }
static float noisy(const float *x) { return bowl(x) + 0.2f * noise(); }
static float cliff(const float *x) { return x[0] + x[1] < 0.9f ? NAN : bowl(x); }

typedef float objective(const float *x);
static objective *const objectives[OBJECTIVES] = {heater, bowl, valley, ripples, terraces, noisy, cliff};

const bdc_axis cube[GAINS] = {{.upper = 1}, {.upper = 1}, {.upper = 1}};

bdc_config search_config(int run) {
    const bdc_axis *axes = objectives[run % OBJECTIVES] == heater ? gain_axes : cube;
    noise_state = (uint32_t)run;
    return (bdc_config){.axes = axes, .dim = GAINS, .capacity = READINGS, .seed = (uint64_t)run};
}

float search_result(int run, const float *x) { return objectives[run % OBJECTIVES](x); }
