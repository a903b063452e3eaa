/* Arithmetic on a row's columns, as --limit and --derive write it: 2*a + b, water/(cement + slag), (Ni>0) + (Fe>0). */
#ifndef CLI_FORMULA_H
#define CLI_FORMULA_H

struct experiment;

typedef struct {
    double number;    /* NaN for a word, unless it is a ratio such as 2:1 */
    const char *word; /* NULL for a number */
} datum;

typedef struct {
    struct formula_step *steps; /* in reverse Polish order */
    struct formula_operand *stack;
    int count;
    int is_linear, has_condition;
    const char *unread; /* the first part that made no sense, which is "" if one is missing; or NULL */
} formula;

typedef struct {
    const char *sign;
    int order; /* -1 if the left is less, 1 if it is more, and 0 if they are equal */
    int is_strict;
} relation;

const relation *relation_at(const char *text); /* that the text starts with, or NULL */
int formula_number(const char *text, double *number);
int formula_column(const struct experiment *e, const char *name); /* or a negative number */
const char *formula_name(const struct experiment *e, int column); /* the reverse */

/* No name stands for the column `except`, so one that is called a/b can be derived as a/b. It may be -1. */
formula formula_parse(const struct experiment *e, const char *text, int except);
/* Stops with the cause if the formula, from this option's argument, made no sense. */
void formula_require(const struct experiment *e, const formula *f, const char *option, const char *argument);

int formula_uses(const formula *f, int column);
/* The row has a value for each column. */
double formula_value(const formula *f, const datum *row);
/* Of a linear formula: a column's coefficient, or for column -1, the constant. */
double formula_weight(const formula *f, int column);

#endif
