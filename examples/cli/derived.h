/* Columns that follow from the settings, by a formula or as the rows pair them. They are filled in, and not searched.
 */
#ifndef CLI_DERIVED_H
#define CLI_DERIVED_H
#include "experiment.h"

/* Gives an empty sheet a column for each that --derive names. */
void add_derived_columns(experiment *e);
/* Reads --derive and --lookup. */
void read_derivations(experiment *e);
/* Stops if one of those needs a column that has no value in a new row. */
void check_derivations(const experiment *e);

void derive_column(experiment *e, int column, const char *text);
void look_up_column(experiment *e, int column, int leader);
int depends_on(const experiment *e, int column, int source); /* or is it */

/* Each column's value at x, or NaN where it has none. The next call overwrites them. */
const datum *row_values(const experiment *e, const double *x);
const char *derived_cell(const experiment *e, int column, const double *x);

#endif
