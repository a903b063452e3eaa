/* What --limit and --range say, and whether a limit is on a result or on settings. */
#ifndef CLI_LIMIT_H
#define CLI_LIMIT_H
#include "experiment.h"

/* Gives an empty sheet a column for each result that only a limit names. */
void add_limited_columns(experiment *e);
/* Fills in e->limits, and marks the columns that they name. */
void read_limits(experiment *e);
/* Once the columns have roles: gives the results their limits and ranges, and leaves in e->limits those on settings. */
void bound_results(experiment *e);

#endif
