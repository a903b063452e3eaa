/* One survey experiment: every method, on every seed. */
#ifndef PAPER_SURVEY_H
#define PAPER_SURVEY_H
#include "../common/terrain.h"
#include "curves.h"
#include "paper.h"

enum { WIDTHS = 9, CHECKPOINTS = 3 };

/* Each procedure meets baselines that have its own model, so that only the choice of readings differs. */
typedef enum {
    BY_DEFAULTS,
    BY_RANDOM,
    BY_NARROWEST,
    BY_PAPER,
    BY_PAPER_RANDOM,
    BY_PAPER_NARROWEST,
    BY_PAPER_HALF, /* exponents 0.5 and 1.5 */
    BY_PAPER_THREE_HALVES,
    SURVEY_METHODS
} survey_method;

typedef struct {
    const char *name, *title;
    bdc_shape shape;
    double widths[WIDTHS];
    int runs, readings, samples; /* as in the paper */
    int exponents;               /* whether to try all three */
    double targets[CHECKPOINTS]; /* R^2 that the defaults should reach */
    const terrain *map;          /* or NULL, for random curves */
} survey_plan;

typedef struct {
    survey_plan plan;
    int runs, first_seed;
    int scoring_side; /* of the grid on which a map is scored */
    curve *curves;
    series r2[SURVEY_METHODS];                               /* the score is the mean over the checkpoints */
    int chose[SURVEY_METHODS][MOST_RUNS][MOST_READINGS + 1]; /* the number of each reading's width */
    double seconds[SURVEY_METHODS][MOST_RUNS];               /* of processor time, scoring included */
} survey;

extern const int checkpoints[CHECKPOINTS];

survey *survey_run(const survey_plan *plan, const options *chosen); /* for the caller to free */

#endif
