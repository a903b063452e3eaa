/* A search for the bottom of a bowl, in what C and C++ share. It includes the header twice on purpose. */
#include "bdc.h"
#include <string.h>

#include "bdc.h" /* NOLINT(readability-duplicate-include) */

int main(void) {
    static unsigned char memory[BDC_BYTES(1, 15)];
    bdc_axis axis = {-2, 5, 0, BDC_SCALE_LINEAR, 0};
    bdc_config config;
    bdc_study *study;
    bdc_real x, y;
    memset(&config, 0, sizeof config);
    config.axes = &axis, config.dim = 1, config.capacity = 15;
    if (bdc_init(&study, &config, memory, sizeof memory) != BDC_OK) return 1;
    for (int i = 0; i < config.capacity; i++)
        if (bdc_ask(study, &x) != BDC_OK || bdc_tell(study, &x, (x - 1) * (x - 1)) != BDC_OK) return 1;
    return bdc_best(study, &x, &y) != BDC_OK || 1000 * y > 1;
}
