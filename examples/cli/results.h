/* The cells of a result: numbers, bounds, pass and fail, and the words for pending and failed. */
#ifndef CLI_RESULTS_H
#define CLI_RESULTS_H
#include "experiment.h"

int is_pending(const char *cell);
/* Reads the likes of <1 and >99 as 1 and 99. */
int read_bound(const sheet *s, int row, int column, double *value);
/* Fills in result k of every reading. The first also gives the readings their state. */
void read_result(experiment *e, int k);

#endif
