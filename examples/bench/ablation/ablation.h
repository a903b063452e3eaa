/* What distance correlation adds. The model and the shortlist are the library's, and only the final pick changes. */
#ifndef ABLATION_ABLATION_H
#define ABLATION_ABLATION_H
#include "examples/common/must.h"
#include "examples/common/rng.h"

typedef enum {
    PICK_CORRELATION, /* the library's own */
    PICK_FAVOURITE,   /* the acquisition function's */
    PICK_RANDOM,
    PICK_WORST, /* the rival of least merit */
    PICKS
} pick;

/* One run's way of picking, and what it had to pick from. */
typedef struct {
    pick how;
    int seed;
    rng random;
    int steps, choices; /* asks, and those with more than one rival */
} picker;

/* bdc_ask_probe, but for the final pick. `probe` may be NULL where the study lists none. */
void ask_and_pick(picker *p, bdc_study *study, double *x, bdc_probe *probe);

/* Each runs its problems on the picker's seed, and returns a loss. */
double suite_loss(picker *p);
double families_loss(picker *p);
double limits_loss(picker *p);
double fronts_loss(picker *p);
double points_estimate_loss(picker *p);
double disks_estimate_loss(picker *p);
double contour_loss(picker *p);
double crossing_loss(picker *p);
double eye_loss(picker *p);

#endif
