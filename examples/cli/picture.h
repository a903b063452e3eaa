/* The report's picture: the progress or the front of a search, or the map of a survey, and the model along each axis.
 */
#ifndef CLI_PICTURE_H
#define CLI_PICTURE_H
#include "front.h"
#include "search.h"

/* The model is drawn through this reading. The front is used only if there are several objectives. */
void draw_report(const char *path, const search *s, const reading *through, const front *f);

#endif
