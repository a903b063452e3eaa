#include "statistics.h"
#include "number.h"
#include <math.h>
#include <stdlib.h>

double statistic_of(statistic which, double *values, int count) {
    double sum = 0, squares = 0;
    qsort(values, (size_t)count, sizeof *values, number_compare);
    for (int i = 0; i < count; i++) sum += values[i];
    for (int i = 0; i < count; i++) squares += pow(values[i] - sum / count, 2);
    switch (which) {
    case SUM: return sum;
    case MEAN: return sum / count;
    case MEDIAN: return (values[(count - 1) / 2] + values[count / 2]) / 2;
    case DEVIATION: return sqrt(squares / (count - 1));
    case POPULATION_DEVIATION: return sqrt(squares / count);
    case STANDARD_ERROR: return sqrt(squares / (count - 1) / count);
    case VARIANCE: return squares / (count - 1);
    case RELATIVE_DEVIATION: return sqrt(squares / (count - 1)) / (sum / count);
    case PERCENT_DEVIATION: return 100 * sqrt(squares / (count - 1)) / (sum / count);
    case RANGE: return values[count - 1] - values[0];
    case LEAST: return values[0];
    case MOST: return values[count - 1];
    default: return count;
    }
}

/* Centres the values and scales them to length 1, in place. Gives 0 if they are constant. */
static int standardise(double *x, size_t count) {
    const double origin = x[0] / 2;
    double mean = 0, length = 0;
    for (size_t i = 0; i < count; i++) x[i] = x[i] / 2 - origin, mean += x[i] / (double)count;
    for (size_t i = 0; i < count; i++) x[i] -= mean, length = hypot(length, x[i]);
    for (size_t i = 0; i < count && length > 0; i++) x[i] /= length;
    return length > 0;
}

double pearson(double *x, double *y, size_t count) {
    double sum = 0;
    if (!standardise(x, count) || !standardise(y, count)) return (double)NAN;
    for (size_t i = 0; i < count; i++) sum += x[i] * y[i];
    return sum;
}
