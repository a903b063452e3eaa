/* The cells of a result: numbers, bounds, pass and fail, and the words for pending and failed. */
#ifndef CLI_RESULTS_H
#define CLI_RESULTS_H
#include "experiment.h"

const char *after_bound_sign(const char *cell); /* the 1 of <1; NULL if it is no bound */
/* Reads the likes of <1 and >99 as 1 and 99. */
int read_bound(const sheet *s, int row, int column, double *value);
void take_as_pass_fail(result_column *r);
/* Fills in the readings' results and states. A row has failed if a result that guides the search says so, and is
 * pending until it has one. */
void read_results(experiment *e);

#endif
