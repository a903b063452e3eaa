/* Flags, written as a shell needs them. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H
#include "experiment.h"

const char *quoted(const char *argument); /* if it needs to be */
const char *column_argument(const experiment *e, int column);
const char *derive_flag(const experiment *e, int column, const char *text);
const char *lookup_flag(const experiment *e, int column, int leader);
const char *fill_flag(const experiment *e, int column, const char *with);

/* Prints those that say all that was guessed, if anything was. */
void print_flags(const experiment *e);

#endif
