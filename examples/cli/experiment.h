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
    int is_limited, is_summed; /* a --limit names it; and with other columns */
    int leader;                /* the column that a twin follows */
    double slope, offset;      /* a twin's value from its leader's; if the slope is 0, it is looked up in the rows */
} column_use;

typedef struct {
    const request *request;
    int column;
    int is_pass_fail;         /* its words are read as 1 and 0 */
    double at_least, at_most; /* its limits; these four may be infinite */
    double lower, upper;      /* what it can be */
} result_column;

/* What a --limit says: lower <= the weighted sum of the columns <= upper. */
typedef struct {
    const char *text;
    double *weights; /* one for each column */
    double lower, upper;
    int is_strict;
    int column; /* the only one that it names, whose weight is 1; or -1 */
} limit;

/* The same for the axes, in the user's own numbers. */
typedef struct {
    const char *text;
    double *weights;
    double lower, upper;
    int stray; /* the sheet's number for the one row that misses a mixture's sum, or 0 */
} rule;

/* Settings that add up to the same total in every row. */
typedef struct {
    int *members, count; /* of the axes */
    double total;
    const struct reading *stray; /* the one row that misses it, or NULL */
} mixture;

typedef struct reading {
    double *x;
    double *y;    /* one for each result, and NaN where it was not measured */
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
    limit *limits;     /* on settings */
    rule *rules;       /* one for each of those, and then for the mixtures */
    reading *readings; /* one for each row */
    int column_count, dim, result_count, mixture_count, limit_count, rule_count, count;
} experiment;

/* Gives each column its role, and an empty sheet the columns that the options name. */
experiment *experiment_open(const options *o, sheet *s, sheet *pool);
/* Reads the rows, finds what ties the settings together, and says what each column was taken for. */
void experiment_read_rows(experiment *e);
/* The cells of a new row at x, with empty results, and room for predictions after them. */
const char **experiment_cells(const experiment *e, const double *x);
result_column *experiment_add_result(experiment *e, const request *r, int column);
/* The first result that is not also a setting, or failing that the first. */
const result_column *leading_result(const experiment *e);
const char *experiment_result_name(const experiment *e, int k);
void result_span(const experiment *e, int k, double *edges); /* the least and the most */
int holds_a_setting(const experiment *e);                    /* at one value, where the rows have others */
int experiment_axis_of(const experiment *e, int column);     /* or -1 */

int compare_places(const void *a, const void *b); /* of readings, by x */

#endif
