/* Cells that were left empty on purpose: under a merged cell, or for an ingredient that was not used. */
#ifndef CLI_GAPS_H
#define CLI_GAPS_H
#include "experiment.h"

/* Fills them in, as --fill says. In the columns that the command line does not name, it guesses. */
void fill_gaps(experiment *e);

#endif
