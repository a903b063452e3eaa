/* Readings at the same place, as one. */
#ifndef CLI_REPEATS_H
#define CLI_REPEATS_H
#include "experiment.h"

/* Merging changes the results, so the copies have their own. */
reading *copy_readings(const experiment *e, const reading *readings, int count);
/* Leaves one reading for each place and state, with the means of the results, and gives how many. Sets `is_noisy`,
 * which may be NULL, if repeats differ. */
int merge_repeats(const experiment *e, reading *readings, int count, int *is_noisy);

/* The successful readings at one place, summed up. */
typedef struct {
    int count;
    double mean, deviation;
} replicates;
replicates sum_up_replicates(const reading *readings, int count, const reading *place, int k); /* of result k */

#endif
