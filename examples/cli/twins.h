/* Columns that determine each other, such as a solvent's name and its code. One is searched, and the others follow. */
#ifndef CLI_TWINS_H
#define CLI_TWINS_H
#include "experiment.h"

/* Takes each follower out of the axes and the readings, so mixtures must be found again. Their members are no twins. */
void find_twins(experiment *e);
const char *twin_cell(const experiment *e, int column, const double *x);

#endif
