/* tune's log, which is its whole state: a row for each measured run. */
#ifndef CLI_LOG_H
#define CLI_LOG_H
#include "experiment.h"

/* Reads what the log holds, and leaves it locked and ready for more. `log` is NULL if the options name none. */
experiment *log_resume(const options *o, FILE **log);
/* A run's cells, as experiment_cells gives them, with its results. */
const char **log_cells(const experiment *e, const reading *run);
/* Puts what was written on the disk. Gives 0, or an errno. */
int log_flush(FILE *log);

#endif
