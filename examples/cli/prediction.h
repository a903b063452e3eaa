/* The cells that --predict adds to a row. */
#ifndef CLI_PREDICTION_H
#define CLI_PREDICTION_H
#include "search.h"

/* Gives the sheet the columns that it lacks for them. Call it only if its header is still to be written. */
void add_prediction_columns(const experiment *e);
/* Puts them into cells from experiment_cells, and gives the width of the row. One that has no column goes after the
 * last, with its name, where the reader of tables passes over it. */
int add_predictions(const search *s, const double *x, const char **cells);
/* The mean, to the digits that the deviation justifies. */
double round_prediction(double mean, double deviation);

#endif
