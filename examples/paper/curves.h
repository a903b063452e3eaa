/* The paper's random functions on [0, 1]: draws from a Gaussian process whose kernel is a rational
 * quadratic plus a Matern 3/2, both of length 0.02. Past its ends a curve stays level. */
#ifndef PAPER_CURVES_H
#define PAPER_CURVES_H
#include "bdc.h"

enum { CURVE_SEGMENTS = 952 }; /* eight between two points of the mesh */

typedef struct {
    double knots[CURVE_SEGMENTS + 1]; /* joined by straight lines */
    double highest;
} curve;

curve *curves_draw(int first_seed, int count); /* for the caller to free */
double curve_at(const curve *f, double x);
double curve_read(const curve *f, double x, const bdc_probe *probe); /* a point, a box or a slope */

#endif
