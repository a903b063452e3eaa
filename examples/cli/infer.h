/* What a column is, judged from its name and its cells. */
#ifndef CLI_INFER_H
#define CLI_INFER_H
#include "axis.h"

typedef enum { COLUMN_NUMBERS, COLUMN_WORDS, COLUMN_NOTES, COLUMN_ROW_NUMBERS, COLUMN_BLANK } column_role;
column_role infer_role(const sheet *s, int column);
/* Whether a column holds settings. If it holds something else, this says so. */
int is_setting(column_role role, const char *name);

/* Sets the axis's range or words to those in the sheet and the pool, which may be NULL. */
void infer_range(axis *a, const sheet *s, const sheet *pool);

int is_missing(const char *cell); /* NA and its kin */

#endif
