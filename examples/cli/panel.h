/* What the report's panels share: how an axis is laid along an edge, and which rows are drawn. */
#ifndef CLI_PANEL_H
#define CLI_PANEL_H
#include "scale.h"
#include "examples/common/plot.h"

enum { PANEL_WIDTH = 290, PANEL_MARGIN = 80, PANELS_ACROSS = 3 };

/* Edges a little outside these places, which differ however flat the data are. */
void set_edges(double *edges, span places);

const char *fitted(const char *text, double pixels, int font_size);                  /* cut short if it is wider */
double draw_ticks(const plot *p, scale s, int on_y);                                 /* gives the width of the widest */
void draw_dot(const plot *p, double x, double y, double radius, const char *colour); /* if it is inside */
int is_drawn(const experiment *e, int i);                      /* a long file's rows are sampled */
const char *name_place(const experiment *e, const reading *r); /* that the model is drawn through */

/* The pixels that an axis's labels need below a panel of this width, beyond a line of text. */
int label_depth(const axis *a, double width);
void draw_axis_labels(const plot *p, const axis *a, int on_y);
void draw_result_axis(const plot *p, const view *v, int k, int on_y); /* its ticks, its name and its levels */

#endif
