/* The least program that searches, and saves its search. It is only weighed, with the whole library: since its config
 * is a constant, the linker leaves out every other goal. */
#include "bdc.h"

enum { GAINS = 3, READINGS = 40 };
static const bdc_axis axes[GAINS] = {{.upper = 1}, {.upper = 1}, {.upper = 1}};
static const bdc_config config = {.axes = axes, .dim = GAINS, .capacity = READINGS};
static unsigned char memory[BDC_BYTES(GAINS, READINGS)], slot[BDC_SAVE_BYTES(GAINS, READINGS)];
static volatile float sensor;

int main(void) {
    bdc_study *study;
    float x[GAINS];
    if (bdc_init(&study, &config, memory, sizeof memory) != BDC_OK) return 1;
    bdc_load(study, slot, sizeof slot);
    while (bdc_ask(study, x) == BDC_OK && bdc_tell(study, x, sensor) == BDC_OK) bdc_save(study, slot, sizeof slot);
    return bdc_best(study, x, NULL) != BDC_OK;
}
