/* Summaries of repeated runs. */
#ifndef COMMON_STATS_H
#define COMMON_STATS_H
#include <math.h>
#include <stdlib.h>

typedef struct {
    double mean, error; /* the standard error of the mean; 0 for a single run */
} average;

/* The average of a[i] - b[i], for runs that share their seeds. A NULL b counts as zeros. */
static inline average stats_paired(const double *a, const double *b, int count) {
    double mean = 0, squares = 0;
    for (int i = 0; i < count; i++) {
        double value = b ? a[i] - b[i] : a[i], change = value - mean;
        mean += change / (i + 1);
        squares += change * (value - mean);
    }
    return (average){mean, count > 1 ? sqrt(squares / count / (count - 1)) : 0};
}

static inline average stats_average(const double *values, int count) { return stats_paired(values, NULL, count); }

static inline int stats_compare(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* Sorts the values. */
static inline double stats_median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, stats_compare);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* R^2: the share of the truth's variance that the estimate explains. NaN if the truth is constant. */
static inline double stats_r2(const double *truth, const double *estimate, int count) {
    double mean = stats_average(truth, count).mean, missed = 0, total = 0;
    for (int i = 0; i < count; i++) {
        missed += (truth[i] - estimate[i]) * (truth[i] - estimate[i]);
        total += (truth[i] - mean) * (truth[i] - mean);
    }
    return total > 0 ? 1 - missed / total : (double)NAN;
}

#endif
