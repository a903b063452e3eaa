/* Settings with a constant sum, such as the shares of a blend. */
#ifndef CLI_MIXTURE_H
#define CLI_MIXTURE_H
#include "experiment.h"

#define SUM_TOLERANCE 0.025 /* of the total: shares that were rounded add up to 99 or 101 */

void find_mixtures(experiment *e);
const mixture *mixture_of(const experiment *e, int j); /* of an axis, or NULL */

#endif
