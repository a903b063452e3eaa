/* Runs the README's question and formula, which test.sh has put in readme.h, on a peak whose answers are known. */
#include "bdc.h"
#include <math.h>
#include <stdlib.h>

bdc_axis axis = {.upper = 1};
#if __has_include("readme.h") /* the linters read this file without it */
#include "readme.h"
#else
extern bdc_config crossing, resonance;
#endif

#define CENTRE 0.6
#define WIDTH 0.1

static bdc_study *run(const bdc_config *config) {
    static unsigned char memory[1 << 20];
    bdc_study *study;
    double x;
    if (bdc_init(&study, config, memory, bdc_size(config)) != BDC_OK) exit(1);
    for (int i = 0; i < config->capacity && bdc_ask(study, &x) == BDC_OK; i++)
        bdc_tell(study, &x, 1 / (1 + pow((x - CENTRE) / WIDTH, 2)));
    return study;
}

int main(void) {
    double half_height, found[2];
    if (bdc_answer(run(&crossing), &half_height, NULL) != BDC_OK) return 1;
    if (bdc_parameters(run(&resonance), found, NULL, NULL) != BDC_OK) return 1;
    return !(fabs(half_height - (CENTRE - WIDTH)) < 0.01 && fabs(found[0] - CENTRE) < 0.01 &&
             fabs(found[1] - WIDTH) < 0.01);
}
