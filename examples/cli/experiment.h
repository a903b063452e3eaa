/* A sheet read as an experiment: which columns are the axes and the result, and what each row says. */
#ifndef CLI_EXPERIMENT_H
#define CLI_EXPERIMENT_H
#include "axis.h"

typedef struct {
    const double *x;
    double y, noise; /* noise is the deviation of y, or 0 if unknown */
    bdc_state state;
    int row, dim;
} reading;

typedef struct {
    const options *options;
    sheet *sheet, *pool; /* the pool may be NULL */
    axis axes[BDC_MAX_AXES];
    int dim, result;
    const char **constants; /* for each column, the value that it has in every row, or NULL */
    reading *readings;      /* one for each row */
    int count;
} experiment;

/* Finds the columns, and gives an empty sheet the ones that the options name. */
experiment *experiment_open(const options *o, sheet *s, sheet *pool);
void experiment_read_rows(experiment *e);
/* The cells of a new row at x, with an empty result. */
const char **experiment_cells(const experiment *e, const double *x);

int compare_places(const void *a, const void *b); /* of readings, by x */

#endif
