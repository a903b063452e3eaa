/* A survey's two maps, over the two axes that matter most: the model's mean, and its doubt. */
#ifndef CLI_MAP_H
#define CLI_MAP_H
#include "panel.h"

typedef struct {
    int across, up; /* the axes; `up` is -1 if there are not two to map */
    int height;     /* in pixels, with the labels, and 0 if there is no map */
} map_layout;

map_layout lay_out_maps(const search *s);
void draw_maps(FILE *file, const view *v, map_layout layout);

#endif
