/* Which spellings in a column are one word: Water is water, but CO is not Co. */
#ifndef CLI_SPELLING_H
#define CLI_SPELLING_H
#include "axis.h"

/* Adds the words of the sheet and the pool, which may be NULL, that the axis lacks. */
void gather_words(axis *a, const sheet *s, const sheet *pool);

#endif
