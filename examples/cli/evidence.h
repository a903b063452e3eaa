/* What the searches for patterns share: the groups of axes to try, the rows that count as evidence, and the verdict. */
#ifndef CLI_EVIDENCE_H
#define CLI_EVIDENCE_H
#include "experiment.h"

enum { MOST_SAMPLED = 100 }; /* rows; enough to rule out chance, and a pattern is then checked in all the rest */

typedef struct {
    int axes[BDC_MAX_AXES], count;
    int places[BDC_MAX_AXES]; /* in the group that it was drawn from */
    double tries;             /* how many groups were as likely to be the one */
} group;

/* The axes that pass the test. */
group axes_where(const experiment *e, int (*test)(const experiment *e, int j));
/* Steps `g`, which starts with a count of 0, through the groups of this size. If there are more than `most`, it gives
 * only the runs of neighbours. Gives 0 after the last. */
int next_group(const group *among, int size, double most, group *g);
int is_run(const group *g);
const char *join_names(const experiment *e, const group *g, const char *before, const char *after); /* with + */

typedef struct {
    const reading *rows[MOST_SAMPLED];
    int count;
} sample;

/* Rows from all through the file, no two of which have the same settings. */
sample sample_rows(const experiment *e);
/* Those that differ on the group's axes. A row that repeats another there is no new evidence about them. */
sample distinct_on(const sample *s, const group *g);

/* Whether the axis may be worked out from others: the command line has not made it a setting. */
int may_follow(const experiment *e, int j);
/* Whether the command line gives it a range or a limit, which may be meant to go where the rows have not. */
int is_range_stated(const experiment *e, int j);

double setting_in(const experiment *e, const reading *r, int j); /* in the user's own numbers */
span span_in_rows(const experiment *e, int j);
double sum_in(const experiment *e, const reading *r, const group *g);

/* A pattern of a kind that sheets often have, in columns that are neighbours or are named alike, counts as this share
 * of a try. Each such sign makes it about five times as likely. */
#define LIKELY 0.2
/* One pattern replaces another only if its chance, or its miss, is under this share of the other's. */
#define CLEARLY_LESS 0.3

/* Whether a pattern is believed, given the chance that unrelated columns show it, and how many like it were tried. */
int is_beyond_chance(double chance, double tries);

#endif
