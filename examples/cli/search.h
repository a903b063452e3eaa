/* A study that has been told an experiment's rows. */
#ifndef CLI_SEARCH_H
#define CLI_SEARCH_H
#include "experiment.h"

typedef struct {
    const experiment *experiment;
    bdc_study *study;
    reading *untold; /* the rows that a very long file leaves out of the model, sorted by place */
    int untold_count, has_candidates;
} search;

/* With room for `more` readings. There may be no candidates. */
search *search_open(const experiment *e, int more, const double *candidates, int candidate_count);
/* The next point, in round numbers, and now pending. Gives 0 if none is left. */
int search_next(search *s, double *x);
/* The best of these readings at the best point, and the value expected there. NULL if there is none. */
const reading *search_best(const search *s, const reading *readings, int count, double *y);

void require(bdc_status status);

#endif
