/* One search experiment: every method, on every seed. */
#ifndef PAPER_SEARCH_H
#define PAPER_SEARCH_H
#include "../bench/problems.h"
#include "baselines.h"
#include "curves.h"

typedef struct {
    const problem *benchmark; /* maximised upside down; or NULL, for random curves */
    int runs, first_seed, samples;
    curve *curves;
    series regret[SEARCH_METHODS]; /* the score is the sum from reading 2 on curves, and from reading 4 otherwise */
} search;

search *search_run(const problem *benchmark, const options *chosen); /* for the caller to free */

#endif
