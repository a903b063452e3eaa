/* Settings with a constant sum, such as the shares of a blend. */
#ifndef CLI_MIXTURE_H
#define CLI_MIXTURE_H
#include "experiment.h"

void find_mixtures(experiment *e);
const mixture *mixture_of(const experiment *e, int j); /* of an axis, or NULL */
/* Rows of e->dim values that keep every sum: some anywhere, and some near the best readings. */
double *sample_mixtures(const experiment *e, int *count);

#endif
