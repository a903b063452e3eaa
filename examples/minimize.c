/* Minimise a function: ask where to look, look there, and tell what you saw. */
#include "common/must.h"

enum { READINGS = 40 };

/* Himmelblau's function has four minima, all of them 0. Imagine that each call takes an hour. */
static double measure(const double *x) {
    double a = x[0] * x[0] + x[1] - 11, b = x[0] + x[1] * x[1] - 7;
    return a * a + b * b;
}

int main(void) {
    static unsigned char memory[BDC_BYTES(2, READINGS)]; /* all that the study will ever use */
    const bdc_axis axes[] = {{.lower = -6, .upper = 6}, {.lower = -6, .upper = 6}};
    const bdc_config config = {.axes = axes, .dim = 2, .capacity = READINGS};
    bdc_study *study;
    must(bdc_init(&study, &config, memory, sizeof memory));

    puts("readings      best        at");
    for (int reading = 1; reading <= READINGS; reading++) {
        double x[2], best;
        must(bdc_ask(study, x));
        must(bdc_tell(study, x, measure(x)));

        if (reading % 5 != 0) continue;
        must(bdc_best(study, x, &best));
        printf("%8d %9.5f %9.4f %7.4f\n", reading, best, x[0], x[1]);
    }
    return 0;
}
