/* What the tasks share: running every method on every seed, and printing figures beside their goals. */
#ifndef QUESTIONS_BENCH_H
#define QUESTIONS_BENCH_H
#include "../../common/terrain.h"
#include "field.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof(array)[0]))
enum { MOST_METHODS = 16, MOST_SEEDS = 1024, MOST_MAPS = 4 };

typedef struct {
    int seeds, first_seed;
    const char *data; /* the folder that holds terrain/ */
    int quick;        /* only one map, and one price list */
} settings;

void bench_crossing(const settings *s);
void bench_zoom(const settings *s);
void bench_contour(const settings *s);
void bench_prices(const settings *s);
void bench_lines(const settings *s);
void bench_crystal(const settings *s);
void bench_calibration(const settings *s);

/* One method's score on the problem that the seed names. */
typedef double trial(int method, int seed, void *context);
typedef struct {
    double of[MOST_METHODS][MOST_SEEDS];
} scores;
void run_trials(const settings *s, int methods, trial *run, void *context, scores *out);

/* Prints a method's mean score and its standard error, and returns them. */
average print_scores(const settings *s, const char *label, const double *values);
/* Prints a goal, and whether it is met. It is if the margin is not negative. */
void print_goal(const settings *s, const char *goal, average margin);
/* The same for the goal that a <= factor * b on average, over the same seeds. */
void print_at_most(const settings *s, const char *goal, const double *a, double factor, const double *b);

/* An elevation map, scaled to mean 0 and variance 1. */
typedef struct {
    const char *name;
    terrain ground;
    double mean, deviation;
} map;

/* Loads the maps that are present, says which are skipped, and returns how many it loaded. */
int load_maps(const settings *s, map *maps);
void free_maps(map *maps, int count);
field map_field(map *m);

#endif
