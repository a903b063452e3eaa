/* What --limit and --range say, and whether a limit is on a result or on settings. */
#ifndef CLI_LIMIT_H
#define CLI_LIMIT_H
#include "experiment.h"

#define ROUNDING 1e-12 /* of a sum's size */

limit parse_limit(const experiment *e, const char *text); /* of two sides */
int limit_uses(const limit *l, int column);
int continues_limit(const experiment *e, const limit *l);                /* as the second half of 2<=ph<=5 does */
double limit_miss(const experiment *e, const limit *l, const double *x); /* 0 if x keeps it */
void add_found_limit(experiment *e, const char *text, limit_origin origin, const char *strays);

/* Gives an empty sheet a column for each result that only a limit names. */
void add_limited_columns(experiment *e);
/* Fills in e->limits, and marks the columns that they name. */
void read_limits(experiment *e);
/* Once the columns have roles: gives the results their limits and ranges, and leaves in e->limits those on settings. */
void bound_results(experiment *e);

#endif
