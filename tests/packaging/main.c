/* A user's program, in the common part of C and C++. It succeeds if the search does. */
#define BDC_IMPLEMENTATION
#include <bdc.h>
#include <stdio.h>

int main(void) {
    static unsigned char memory[BDC_BYTES(1, 15)];
    static bdc_axis axis;
    static bdc_config config;
    bdc_study *study;
    double x = 0;
    axis.upper = 1;
    config.axes = &axis, config.dim = 1, config.capacity = 15;
    if (bdc_init(&study, &config, memory, sizeof memory) != BDC_OK) return 1;
    for (int i = 0; i < 15 && bdc_ask(study, &x) == BDC_OK; i++) bdc_tell(study, &x, (x - 0.3) * (x - 0.3));
    printf("%d.%d.%d\n", BDC_VERSION_MAJOR, BDC_VERSION_MINOR, BDC_VERSION_PATCH);
    return bdc_best(study, &x, NULL) != BDC_OK || x < 0.28 || x > 0.32;
}
