/* Linear and logarithmic scales, for pictures. A number's place is where it lies along an edge. */
#ifndef CLI_SCALE_H
#define CLI_SCALE_H
#include "front.h"
#include "search.h"

typedef struct {
    int is_log; /* the place is then log10(number + shift) */
    int is_whole;
    double shift;
} scale;

scale axis_scale(const axis *a);
double place_on(scale s, double number);
double number_at(scale s, double place);
/* The same for the study's x. A list's values are evenly spaced. */
double place_of(const axis *a, double x);
double x_at_place(const axis *a, double place);

/* What a report draws. All its results, their limits and its model of them are places on the results' scales. */
typedef struct {
    const search *search;
    const experiment *experiment;
    reading through; /* the model is drawn through it */
    front front;
    scale scales[MAX_RESULTS];
} view;

/* A result that spans decades is modelled anew in logarithms, since a model of the numbers knows only the top decade.
 */
view open_view(const search *s, const reading *through, const front *f);

/* The value that result k is to match or to have a contour at, and its limits. Those that it lacks are infinite. */
void find_levels(const experiment *e, int k, double *levels);
/* The least and the most of its rows and those levels. */
span span_with_levels(const experiment *e, int k);

#endif
