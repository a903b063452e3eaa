/* A study that has been told an experiment's rows. */
#ifndef CLI_SEARCH_H
#define CLI_SEARCH_H
#include "batch.h"

typedef struct {
    const experiment *experiment;
    bdc_study *study;
    int outputs[BDC_MAX_RESULTS], output_count; /* the result that each of the study's is; one with limits recurs */
    int is_verdict[BDC_MAX_RESULTS]; /* the study's is 1 where a limit such as burnt=no is kept, and else 0 */
    bdc_study *alone[MAX_RESULTS];   /* of one result, where the study cannot answer for it; or NULL */
    int measured[MAX_RESULTS];       /* how often each has been told; 0 for one that is a setting */
    reading *untold;                 /* the rows that a very long file leaves out of the model, sorted by place */
    int untold_count, has_candidates;
    int bars_repeats; /* while asking: passes and fails are always noisy to the study, but the user has not said so */
    batch *batch;     /* set it to spread the coming suggestions out */
} search;

/* With room for `more` readings. The candidates are a pool's rows, or NULL. */
search *search_open(const experiment *e, int more, const double *candidates, int candidate_count);
/* The next point, in round numbers, and now pending. Gives 0 if none is left. */
int search_next(search *s, double *x);
void search_tell(search *s, const reading *r); /* that is done or has failed */
/* Takes back every pending point, so that predictions rest on results alone. */
void search_drop_pending(const search *s);

int search_is_rough(const search *s); /* it has too few results to trust */
/* A mean and a deviation for each result. They are NaN for a result that there is no model of. */
void search_model(const search *s, const double *x, double *means, double *deviations);
/* The same, but NaN also where one reading alone gives the model no scale. */
void search_predict(const search *s, const double *x, double *means, double *deviations);
/* The first of these readings at the best point, and the value expected there. NULL if there is none. */
const reading *search_best(const search *s, const reading *readings, int count, double *y);
/* The setting that the model would use now, in round numbers. Gives 0 if none is likely to keep the limits. */
int search_recommend(const search *s, double *x);

void require(bdc_status status);

#endif
