/* The report's picture: the progress of a search or the map of a survey, and the model along each axis. */
#ifndef CLI_PICTURE_H
#define CLI_PICTURE_H
#include "search.h"

/* The model is drawn through this row. */
void draw_report(const char *path, const search *s, const reading *through);

#endif
