/* What one column holds, judged from its name and its cells alone. */
#ifndef CLI_INFER_H
#define CLI_INFER_H
#include "axis.h"

typedef enum {
    COLUMN_NUMBERS,
    COLUMN_WORDS,
    COLUMN_UNIQUE_WORDS, /* a screen or the rows' names: only its place can tell */
    COLUMN_SEQUENCE,     /* numbers that count the rows, under a name that does not say so */
    COLUMN_ROW_NUMBERS,
    COLUMN_BATCH_NUMBERS,
    COLUMN_ROW_NAMES,
    COLUMN_PREDICTIONS,
    COLUMN_DATES, /* this and those after it are never ranked by dcor */
    COLUMN_NOTES,
    COLUMN_RECURRING_NOTES, /* words that recur as a setting's do, but are prose, have gaps, or are named so */
    COLUMN_SPARSE,          /* numbers, in under half of the rows */
    COLUMN_BLANK
} column_kind;
column_kind infer_kind(const sheet *s, int column);
const char *describe_kind(column_kind kind);

/* Whether its numbers look read from an instrument, and not chosen by a person. Among results, less shows it. */
int looks_measured(const sheet *s, int column, int is_among_results);
int never_falls(const sheet *s, int column);  /* its numbers, down the rows */
int looks_chosen(const sheet *s, int column); /* its values recur, or are words */
int looks_like_labels(const axis *a);         /* of a list: as 1, 2, 3 or M1, M2, M3 do, or any words under "mix ID" */
int is_word_for_amount(const char *cell);     /* as "none" is, among 5 and 10 */

/* Sets the axis's range or words to those in the sheet and the pool, which may be NULL. */
void infer_range(axis *a, const sheet *s, const sheet *pool);
/* Makes room on a given axis for what the rows have and it does not offer: other words, or other values than the one
 * that it is held at. The model then learns from those rows. */
void admit_rows(axis *a, const sheet *s);

int is_empty(const char *cell);
int is_pending(const char *cell); /* empty, NA and their kin */
int is_missing(const char *cell); /* pending or failed */

#endif
