/* What sums up a list of numbers, or two. */
#ifndef CLI_STATISTICS_H
#define CLI_STATISTICS_H
#include <stddef.h>

typedef enum {
    SUM,
    MEAN,
    MEDIAN,
    DEVIATION,
    POPULATION_DEVIATION,
    STANDARD_ERROR,
    VARIANCE,
    RELATIVE_DEVIATION,
    PERCENT_DEVIATION,
    RANGE,
    LEAST,
    MOST,
    TALLY
} statistic;

/* Sorts the values. There must be at least one. */
double statistic_of(statistic which, double *values, int count);
/* Overwrites both lists. It is NaN if either is constant. */
double pearson(double *x, double *y, size_t count);

#endif
