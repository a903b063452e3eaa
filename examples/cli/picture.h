/* The report's picture: the progress, and the model along each axis through the best row. */
#ifndef CLI_PICTURE_H
#define CLI_PICTURE_H
#include "search.h"

void draw_report(const char *path, const search *s, const reading *best);

#endif
