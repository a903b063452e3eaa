/* Eight questions that people ask of a function that is dear to read. Each has seeded instances on the unit cube, a
 * budget of readings, and an error. A question is put to a function's values on a mesh: a coarse one, which is small
 * enough to use while choosing readings, or a fine one, which defines the truth. */
#ifndef ASKS_ASKS_H
#define ASKS_ASKS_H
#include "../../common/rng.h"

enum { MOST_AXES = 4, MOST_POINTS = 4096, MOST_NUMBERS = 150, DRAWS = 32, WAVES = 12 };
#define TURN 6.283185307179586

typedef struct {
    int fineness; /* in the task's own measure */
    int count;
    double x[MOST_POINTS * MOST_AXES];
} mesh;

/* A function's values at a mesh's points. */
typedef struct {
    int fineness, count;
    const double *x, *y;
} sampled;

typedef struct instance instance;
typedef struct {
    const char *name;
    int dim, budget, numbers; /* in an answer */
    int coarse, fine;         /* the meshes' fineness */
    double noise, least_error;
    double (*function)(const instance *a, const double *x);
    void (*place)(const instance *a, mesh *m);
    void (*prepare)(instance *a); /* sets the threshold, or is NULL */
    void (*question)(const instance *a, sampled f, double *answer);
    double (*error)(const instance *a, const double *answer);
} task;

struct instance {
    const task *task;
    uint64_t seed;
    double draws[DRAWS]; /* uniform numbers, which shape the function */
    struct {
        double frequencies[MOST_AXES], phase;
    } waves[WAVES];
    double threshold; /* all of these that a question may read */
    mesh coarse, fine;
    double values[MOST_POINTS], truth[MOST_NUMBERS]; /* on the fine mesh */
};

extern const task bandwidth_task, resonance_task, top_ten_task, path_task, failure_task, robust_task, table_task,
    minimax_task;

/* For the caller to free. */
instance *make_instance(const task *t, uint64_t seed);
/* A reading's noise depends only on its number, whoever takes it. */
double take_reading(const instance *a, const double *x, int number);
static inline sampled on_mesh(const mesh *m, const double *y) { return (sampled){m->fineness, m->count, m->x, y}; }

/* ---- What the tasks share ---- */

static inline double square(double x) { return x * x; }
static inline double drawn(const instance *a, int k, double low, double high) {
    return low + (high - low) * a->draws[k];
}
/* A smooth random field of unit variance, which changes over about `length`. */
double random_field(const instance *a, const double *x, double length);
int highest(const double *y, int count);
/* Which of `side` even points from 0 to 1 is nearest to x. */
int nearest_point(double x, int side);
/* The last axis runs fastest. */
void place_grid(mesh *m, int dim, const int *sides);
/* On one axis or two. */
void place_evenly(const instance *a, mesh *m);
double relative_error(const instance *a, const double *answer);

#endif
