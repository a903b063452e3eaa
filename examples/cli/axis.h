/* One setting, between the user's words and the study's numbers. */
#ifndef CLI_AXIS_H
#define CLI_AXIS_H
#include "sheet.h"

enum { MAX_LABELS = 1000 };
#define EMPTY_LABEL "(none)" /* stands for an empty value, since an empty cell looks like an oversight */

typedef struct {
    const char *name;
    int column, pool_column;
    int is_given;        /* the command line has its range */
    bdc_axis range;      /* for a list, of the places in it */
    double shift;        /* the study has the user's number plus this, so that a log scale can reach 0 */
    const char **labels; /* a list's words or numbers, or NULL */
    double *levels;      /* their values, ascending, if all are numbers */
    int label_count;
    int retired;      /* how many of the last labels are in the rows, but are never to be suggested */
    const char *held; /* the one number that is on offer, where the rows have others too; or NULL */
    double held_at;
    int is_context; /* it is recorded, and not set */
} axis;

axis axis_parse(const char *text);
const char *axis_values(const axis *a, int most);     /* as --axis takes them, with at most so many of a list */
const char *axis_describe(const axis *a);             /* its name and the first of those */
int axis_find_label(const axis *a, const char *text); /* or -1 */
void axis_add_label(axis *a, const char *text);
/* Makes a list of distinct numbers an ordered one. */
void axis_order_levels(axis *a);
int axis_has_words(const axis *a);
int axis_moves(const axis *a); /* it offers more than one value */
/* Whether x is within the bounds, and neither a retired word nor off a held value; and whether also on the steps. */
int axis_spans(const axis *a, double x);
int axis_offers(const axis *a, double x);
/* On an axis of numbers: the user's number for the study's, and the study's for the nearest one on offer. */
double axis_value(const axis *a, double x);
double axis_nearest(const axis *a, double value);
double axis_place(const axis *a, double value); /* on offer or not */
/* As axis_value, but for words too: 2 for the ratio 2:1, and NaN for any other. */
double axis_number(const axis *a, double x);
/* How far along the axis x is, from 0 to 1, and the reverse. */
double axis_share(const axis *a, double x);
double axis_at_share(const axis *a, double share);

/* The study's number for a cell. It is NaN for a word that the axis does not list. */
double axis_read(const axis *a, const sheet *s, int row, int column);
/* The nearest number that a person would write: on a continuous axis, to this many digits of its range. */
double axis_round(const axis *a, double x, int digits);
double axis_last_digit(const axis *a, double x, int digits); /* the unit that it rounds to */
const char *axis_cell(const axis *a, const sheet *s, double x);
const char *axis_argument(const axis *a, double x);

#endif
