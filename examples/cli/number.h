/* Numbers as people write them: 1234.5, 1,234.5, 1 234,5, 45%, 20 mm, $1.20, 29.9 ± 2.5. */
#ifndef CLI_NUMBER_H
#define CLI_NUMBER_H
#include <math.h>

typedef struct {
    double value;
    int grouped;       /* its thousands were marked */
    const char *unit;  /* the rest of the text, or "" */
    int is_uncertain;  /* it had a ± and a second number, which are passed over */
    unsigned currency; /* the sign that stood before it, or 0 */
} numeral;

/* Whether the text is a finite number when the decimal mark is `decimal`. */
int number_read(const char *text, char decimal, numeral *out);
int number_read_either(const char *text, numeral *out); /* with a point, or else with a comma */
/* Whether it is one, without a unit, for either mark. */
int number_is(const char *text);
int number_starts(const char *text); /* the same, with or without a unit */
/* Reads one from a command line, where either mark will do, as no one marks thousands there. */
int number_read_plain(const char *text, double *value);
/* 1 for pass, yes and true, 0 for fail, no and false, and otherwise NaN. */
double plain_verdict_of(const char *text);
/* The same, and also for OK and NG, Y and N, and the like, which mean that only where a verdict is expected. */
double verdict_of(const char *text);
/* "failed", "nan", "inf" and the like. */
int number_is_failure(const char *text);

/* The least and the most of some numbers. It starts as EMPTY_SPAN, and a NaN does not widen it. */
typedef struct {
    double low, high;
} span;
#define EMPTY_SPAN ((span){HUGE_VAL, -HUGE_VAL})
span widened(span s, double value);

int number_compare(const void *a, const void *b); /* of doubles, for qsort */
/* How far a number may be from what was written: a little over half a unit in the last decimal place. */
double number_rounding(const char *text);

/* The shortest text that reads back as the same number. */
typedef struct {
    char text[32];
} number_text;
number_text number_write(double value, char decimal);
double number_round(double value, int digits);

#endif
