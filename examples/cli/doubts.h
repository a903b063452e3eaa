/* Warnings, where the cells cannot show what a column is, and a wrong guess would spoil the advice. */
#ifndef CLI_DOUBTS_H
#define CLI_DOUBTS_H
#include "experiment.h"

/* Each names its column, and the flags that settle it. */
void warn_of_doubts(const experiment *e);
/* Warns of each watched limit that one of these suggestions breaks. */
void warn_of_broken_patterns(const experiment *e, const double *points, int count);

#endif
