/* What every row has in common, found from the cells. Each pattern becomes what a flag could have said: a --derive, a
 * --lookup or a --limit. Where that would overrule the command line, it becomes a warning. */
#ifndef CLI_PATTERNS_H
#define CLI_PATTERNS_H
#include "evidence.h"

/* In the order in which to call them. Each passes over what those before it have explained. */
void find_mixtures(experiment *e, const sample *rows);              /* constant sums */
void find_lookups(experiment *e, const sample *rows, int of_words); /* a column that determines another */
void find_equations(experiment *e, const sample *rows);             /* totals, ratios, products and conversions */
void find_bounds(experiment *e, const sample *rows); /* conditions, few of a group, bounded sums and orders */

/* Whether the leading result is a simple formula of this axis and a few others. */
int is_in_formula_of_result(const experiment *e, int j);

#endif
