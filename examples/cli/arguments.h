/* A trial's command lines, with the axes' values in the place of their {names}. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H
#include "experiment.h"

/* Each list ends with NULL. */
char **program_arguments(const experiment *e, const double *x);
char **build_arguments(const experiment *e, const double *x);
/* Warns of an axis that neither of them can see. */
void check_placeholders(const experiment *e);

#endif
