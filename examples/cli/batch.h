/* Keeps a large batch, such as a plate of 96 wells, from being spent on one guess at the optimum. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H
#include "experiment.h"

typedef struct batch batch;

/* NULL if the batch is too small to need spreading, or no axis has numbers to spread it along. */
batch *batch_open(const experiment *e, int size);
int batch_has_room(const batch *b, const double *x);
void batch_add(batch *b, const double *x);
/* For when nothing has room: makes the spots smaller. Gives 0 once they are gone. */
int batch_relax(batch *b);

#endif
