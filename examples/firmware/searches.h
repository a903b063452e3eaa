/* The searches whose costs are measured: 3 axes and 40 readings, on objectives of different shapes. */
#ifndef SEARCHES_H
#define SEARCHES_H
#include "bdc.h"
#include "plant.h"

enum { READINGS = 40, OBJECTIVES = 7 };

/* Each run has its own seed, and the objectives take turns. This also starts the run's noise afresh. */
bdc_config search_config(int run);
/* The reading at x. NaN is a failed one. */
float search_result(int run, const float *x);
/* How many of the run's suggestions are measured at once. */
static inline int search_batch(int run) { return run % 4 == 3 ? 4 : 1; }

extern const bdc_axis cube[GAINS];
float noise(void); /* uniform from -1 to 1 */
float ripples(const float *x);

#endif
