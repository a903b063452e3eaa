/* What the report's panels share: how an axis is laid along an edge, and which rows are drawn. */
#ifndef CLI_PANEL_H
#define CLI_PANEL_H
#include "search.h"
#include "examples/common/plot.h"

enum { PANEL_WIDTH = 290, PANEL_MARGIN = 80, PANELS_ACROSS = 3 };

/* How numbers are laid along an edge. On a logarithmic scale, a number's place is log10(number + shift). */
typedef struct {
    int is_log, is_whole;
    double shift;
    double floor; /* the lowest place; a model may fall to 0 and below, where a logarithm has none */
} scale;

scale axis_scale(const axis *a);
scale result_scale(const experiment *e, int k); /* logarithmic if its values span decades */
double place_on(scale s, double number);
double number_at(scale s, double place);
/* The same for the study's x. A list's values are evenly spaced. */
double place_of(const axis *a, double x);
double x_at_place(const axis *a, double place);
/* Edges a little outside these places, which differ however flat the data are. */
void set_edges(double *edges, double low, double high);

/* The value that result k is to match or to have a contour at, and its limits. Those that it lacks are infinite. */
void find_levels(const experiment *e, int k, double *levels);

const char *fitted(const char *text, double pixels, int font_size); /* cut short if it is wider */
void draw_ticks(const plot *p, scale s, int on_y);
void draw_dot(const plot *p, double x, double y, double radius, const char *colour); /* if it is inside */
int is_drawn(const experiment *e, int i);                      /* a long file's rows are sampled */
const char *name_place(const experiment *e, const reading *r); /* that the model is drawn through */

/* The pixels that an axis's labels need below a panel of this width, beyond a line of text. */
int label_depth(const axis *a, double width);
void draw_axis_labels(const plot *p, const axis *a, int on_y);
void draw_result_labels(const plot *p, const experiment *e, int k, int on_y); /* its ticks and its name */

#endif
