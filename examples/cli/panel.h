/* What the report's panels share: how an axis is laid along an edge, and which rows are drawn. */
#ifndef CLI_PANEL_H
#define CLI_PANEL_H
#include "search.h"
#include "examples/common/plot.h"

enum { PANEL_WIDTH = 290, PANEL_MARGIN = 80, PANELS_ACROSS = 3 };

/* Edges a little outside the values, which differ however flat the data are. */
void set_edges(double *edges, double low, double high);
/* Where x lies along a panel, and the reverse. A list's values are evenly spaced. */
double place_of(const axis *a, double x);
double x_at_place(const axis *a, double place);
void draw_dot(const plot *p, double x, double y, double radius, const char *colour); /* if it is inside */
int is_drawn(const experiment *e, int i);                      /* a long file's rows are sampled */
const char *name_place(const experiment *e, const reading *r); /* that the model is drawn through */

/* The pixels that an axis's labels need below a panel of this width, beyond a line of text. */
int label_depth(const axis *a, double width);
void draw_axis_labels(const plot *p, const axis *a, int on_y);

#endif
