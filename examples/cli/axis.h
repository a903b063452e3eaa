/* One setting, between the user's words and the study's numbers. */
#ifndef CLI_AXIS_H
#define CLI_AXIS_H
#include "sheet.h"

enum { MAX_LABELS = 1000 };

typedef struct {
    const char *name;
    int column, pool_column;
    int is_given;        /* the command line has its range */
    bdc_axis range;      /* for a list, of the places in it */
    const char **labels; /* a list's words or numbers, or NULL */
    double *levels;      /* their values, ascending, if all are numbers */
    int label_count;
} axis;

axis axis_parse(const char *text);
const char *axis_describe(const axis *a);             /* as --axis would take it */
int axis_find_label(const axis *a, const char *text); /* or -1 */
void axis_add_label(axis *a, const char *text);

/* The study's number for a cell. It is NaN for a word that the axis does not list. */
double axis_read(const axis *a, const sheet *s, int row, int column);
/* The nearest number that a person would write: on a continuous axis, to this many digits of its range. */
double axis_round(const axis *a, double x, int digits);
const char *axis_cell(const axis *a, const sheet *s, double x);
const char *axis_argument(const axis *a, double x);

#endif
