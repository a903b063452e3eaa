/* The table, on standard error, of what each column was taken for. */
#ifndef CLI_EXPLAIN_H
#define CLI_EXPLAIN_H
#include "experiment.h"

void explain_columns(const experiment *e);

#endif
