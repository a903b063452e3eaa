/* A sheet read as an experiment: what role each column has, and what each row says. */
#ifndef CLI_EXPERIMENT_H
#define CLI_EXPERIMENT_H
#include "formula.h"
#include "infer.h"

typedef enum {
    ROLE_UNNAMED, /* there are axes on the command line, and it is not one of them */
    ROLE_SETTING,
    ROLE_RESULT,
    ROLE_OTHER_RESULT, /* measured, but not asked about */
    ROLE_CONSTANT,
    ROLE_DERIVED,     /* it follows from the settings, as a total does, or a code from a name */
    ROLE_BOOKKEEPING, /* notes, row numbers and the like */
    ROLE_IGNORED
} column_role;

typedef struct {
    column_role role;
    column_kind kind;
    const char *constant;
    int is_stated;             /* the command line gives its role */
    int is_limited, is_summed; /* a --limit names it; and with other columns */
    int is_share, is_leader;   /* of a constant sum in the rows; of a column that is looked up */
    const char *derivation;    /* the text of a derived column's formula */
    formula formula;
    int leader;         /* the column that it is looked up by, or -1 */
    const char *strays; /* the rows that miss a formula that was found, as in " but row 4"; or NULL */
    const char *fill;   /* what its gaps were guessed to hold, where "" is the cell above; or NULL */
    const char *doubt;  /* a warning, which follows its name; or NULL */
} column_use;

typedef struct {
    const request *request;
    int column;
    int is_pass_fail;         /* its words are read as 1 and 0 */
    double at_least, at_most; /* its limits; these four may be infinite */
    double lower, upper;      /* what it can be */
    int needs_verdict;        /* a limit says ok=pass, or burnt=no */
} result_column;

/* A limit is from --limit, or was found in the rows. One that is only watched is not kept, but warned of. */
typedef enum { LIMIT_STATED, LIMIT_FOUND, LIMIT_WATCHED } limit_origin;

/* A comparison of two formulas. If they are linear, it is also lower <= the weighted sum of the columns <= upper. */
typedef struct {
    const char *text;
    formula left, right;
    const relation *relation;
    double *weights; /* one for each column, or NULL */
    double lower, upper;
    int column;     /* the only one that it names, whose weight is 1; or -1 */
    int is_verdict; /* it is the likes of ok=pass, and its bound lies between a fail's 0 and a pass's 1 */
    limit_origin origin;
    const char *strays; /* as for a column */
} limit;

/* A limit on the axes, in the user's own numbers. If it is not linear in them, its weights are all 0. */
typedef struct {
    const limit *limit;
    int is_linear;
    double *weights;
    double lower, upper;
} rule;

typedef struct reading {
    double *x;
    double *y;    /* one for each result, and NaN where it was not measured */
    double noise; /* the deviation of the first, or 0 if unknown */
    bdc_state state;
    int row, dim;
} reading;

typedef struct experiment {
    const options *options;
    sheet *sheet, *pool; /* the pool may be NULL */
    column_use *columns; /* one for each that the file has */
    axis axes[BDC_MAX_AXES];
    result_column results[MAX_RESULTS];
    limit *limits;      /* on settings; those that were stated come first */
    rule *rules;        /* one for each of those that suggestions keep */
    reading *readings;  /* one for each row */
    datum *scratch_row; /* for row_values */
    int column_count, dim, result_count, limit_count, rule_count, count;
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
int first_result_column(const experiment *e);              /* the leftmost that is measured */
result_column *result_in(const experiment *e, int column); /* or NULL */
int first_setting_column(const experiment *e);
const char *experiment_result_name(const experiment *e, int k);
span result_span(const experiment *e, int k);
int holds_a_setting(const experiment *e);                /* at one value, where the rows have others */
column_use *use_of(const experiment *e, int j);          /* axis j's column */
int experiment_axis_of(const experiment *e, int column); /* or -1 */

int compare_places(const void *a, const void *b); /* of readings, by x */

#endif
