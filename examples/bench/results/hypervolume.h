/* The volume that points dominate, up to a reference point, in two or three objectives that are all minimised. */
#ifndef RESULTS_HYPERVOLUME_H
#define RESULTS_HYPERVOLUME_H
#include "../../common/stats.h"

enum { MOST_OBJECTIVES = 3 };

/* Objectives that are not in use are 0. */
typedef struct {
    double of[MOST_OBJECTIVES];
} losses;

/* The area that is dominated in the first two objectives by the points whose third is at most `level`. The points
 * ascend in the first. */
static inline double dominated_area(const losses *points, int count, losses reference, double level) {
    double area = 0;
    double lowest = reference.of[1];
    for (const losses *p = points; p < points + count && p->of[0] < reference.of[0]; p++) {
        if (p->of[2] > level || p->of[1] >= lowest) continue;
        area += (reference.of[0] - p->of[0]) * (lowest - p->of[1]);
        lowest = p->of[1];
    }
    return area;
}

/* Sorts the points. */
static inline double hypervolume(losses *points, int count, int objectives, losses reference) {
    double volume = 0;
    qsort(points, (size_t)count, sizeof *points, stats_compare);
    if (objectives == 2) return dominated_area(points, count, reference, 0);
    for (double top = reference.of[2];;) { /* slab by slab, down the third objective */
        double bottom = -HUGE_VAL;
        for (int i = 0; i < count; i++)
            if (points[i].of[2] < top) bottom = fmax(bottom, points[i].of[2]);
        if (bottom == -HUGE_VAL) return volume;
        volume += (top - bottom) * dominated_area(points, count, reference, bottom);
        top = bottom;
    }
}

#endif
