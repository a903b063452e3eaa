/* A sheet read as an experiment: what role each column has, and what each row says. */
#ifndef CLI_EXPERIMENT_H
#define CLI_EXPERIMENT_H
#include "infer.h"

typedef enum {
    ROLE_UNNAMED, /* there are axes on the command line, and it is not one of them */
    ROLE_SETTING,
    ROLE_RESULT,
    ROLE_OTHER_RESULT, /* measured, but not asked about */
    ROLE_CONSTANT,
    ROLE_TWIN,        /* it follows from a setting, as a code does from a name */
    ROLE_BOOKKEEPING, /* notes, row numbers and the like */
    ROLE_IGNORED
} column_role;

typedef struct {
    column_role role;
    column_kind kind;
    const char *constant;
    int leader;           /* the column that a twin follows */
    double slope, offset; /* a twin's value from its leader's; if the slope is 0, it is looked up in the rows */
} column_use;

typedef struct {
    const request *request;
    int column;
    int is_pass_fail; /* its words are read as 1 and 0 */
} result_column;

/* Settings that add up to the same total in every row. */
typedef struct {
    int *members, count; /* of the axes */
    double total;
} mixture;

typedef struct {
    double *x;
    double *y;    /* one for each result, and NaN where it was not measured; the state is that of the first */
    double noise; /* the deviation of the first, or 0 if unknown */
    bdc_state state;
    int row, dim;
} reading;

typedef struct {
    const options *options;
    sheet *sheet, *pool; /* the pool may be NULL */
    column_use *columns; /* one for each that the file has */
    axis axes[BDC_MAX_AXES];
    result_column results[MAX_RESULTS];
    mixture mixtures[BDC_MAX_AXES / 2];
    reading *readings; /* one for each row */
    int column_count, dim, result_count, mixture_count, count;
} experiment;

/* Gives each column its role, and an empty sheet the columns that the options name. */
experiment *experiment_open(const options *o, sheet *s, sheet *pool);
/* Reads the rows, finds what ties the settings together, and says what each column was taken for. */
void experiment_read_rows(experiment *e);
/* The cells of a new row at x, with empty results, and room for predictions after them. */
const char **experiment_cells(const experiment *e, const double *x);
const char *experiment_result_name(const experiment *e, int k);
void result_span(const experiment *e, double *edges);    /* the least and the most of the first result */
int experiment_axis_of(const experiment *e, int column); /* or -1 */

/* The successful readings at one place, summed up. */
typedef struct {
    int count;
    double mean, deviation;
} replicates;
replicates sum_up_replicates(const reading *readings, int count, const reading *place, int k); /* of result k */

int compare_places(const void *a, const void *b); /* of readings, by x */

#endif
