/* The rules that the paper compares its search with. All of them maximise. */
#ifndef PAPER_BASELINES_H
#define PAPER_BASELINES_H
#include "paper.h"

/* In the order of the paper's Table 2. */
typedef enum {
    RANDOM,
    VARMAX,
    PI_RULE,
    EI,
    GP_UCB,
    GP_MI,
    MES,
    BDC_Y,
    BDC_X,
    DEFAULTS,
    BRENT,
    SEARCH_METHODS
} search_method;

enum { MOST_MESH = PLANE_MESH * PLANE_MESH, MES_MAXIMA = 300 };

/* What a rule from VARMAX to MES knows. Start it at zero, with the first three fields set. */
typedef struct {
    const double *mesh;
    int count, dim;
    double mean[MOST_MESH], deviation[MOST_MESH];
    char tried[MOST_MESH];
    double information; /* GP-MI's sum of the chosen points' variances */
    double maxima[MES_MAXIMA];
} baseline;

/* The untried point of the mesh that the rule likes best. */
const double *baseline_choose(baseline *b, search_method rule, bdc_study *study, double best);

/* Brent's method on [0, 1]. It calls f exactly `budget` times. */
void brent_maximise(double (*f)(double x, void *context), void *context, int budget);

#endif
