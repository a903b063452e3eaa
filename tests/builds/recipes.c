/* Runs the recipes of the manual, which recipes.awk has put in recipes.h. Each config must be accepted, and so must
 * each call that a recipe makes. */
#define BDC_IMPLEMENTATION
#include "bdc.h"
#include <stdio.h>
#include <stdlib.h>

/* What the recipes take for granted. */
bdc_axis axes[3];
bdc_config config;
bdc_study *study;
bdc_probe probe;
bdc_real x[3], y[3], batch[4][3], mesh[120 * 3], known_to_be_safe[3], means[2], deviations[2];
bdc_real mean, deviation, misfit, gain, worth_a_reading, yield = 40, temperature = 0.5, film_held = 1;
bdc_real measure(const bdc_real *at) { return at[0]; }
void stop(void) {}

static void must(bdc_status status) {
    if (status == BDC_OK) return;
    fprintf(stderr, "%s; %s\n", bdc_strerror(status), bdc_check(&config) ? bdc_check(&config) : "the config is right");
    exit(1);
}

/* Makes the study, and takes a few readings. The first is safe, since a cautious study needs one. */
static void start(void) {
    static unsigned char memory[1 << 23];
    must(bdc_init(&study, &config, memory, sizeof memory));
    for (int i = 0; i < 6; i++) {
        if (i > 0 || !config.cautious) must(bdc_ask_probe(study, x, &probe));
        const bdc_real results[] = {config.noise == BDC_NOISE_PASS_FAIL ? x[0] > 0.2 : measure(x), 0, 1};
        must(config.results ? bdc_tell_results(study, x, results) : bdc_tell_probe(study, x, &probe, results[0]));
    }
}

#define bdc_narrow(...) must(bdc_narrow(__VA_ARGS__))
#define bdc_recommend(...) must(bdc_recommend(__VA_ARGS__))
#define bdc_tell_results(...) must(bdc_tell_results(__VA_ARGS__))
#define bdc_answer(...) must(bdc_answer(__VA_ARGS__))
#define bdc_parameters(...) must(bdc_parameters(__VA_ARGS__))
#if __has_include("recipes.h") /* the linters read this file without it */
#include "recipes.h"
#else
static void (*const recipes[])(void) = {start};
#endif

int main(void) {
    const int count = sizeof recipes / sizeof *recipes;
    for (int i = 0; i < 120 * 3; i++) mesh[i] = (i * 37 % 101) / 100.0;
    for (int k = 0; k < count; k++) {
        for (int j = 0; j < 3; j++) axes[j] = (bdc_axis){.upper = 1};
        config = (bdc_config){.axes = axes, .dim = 3, .capacity = 12};
        probe = (bdc_probe){.shape = BDC_PROBE_POINT};
        recipes[k]();
    }
    return count < 10; /* or the manual was misread */
}
