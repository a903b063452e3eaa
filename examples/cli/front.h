/* Comparing rows by their results as they were measured. */
#ifndef CLI_FRONT_H
#define CLI_FRONT_H
#include "experiment.h"

int is_objective(const result_column *r);
int is_limited(const result_column *r);
int is_modelled(const result_column *r);                /* it guides the search, and is not only recorded */
int is_setting(const result_column *r);                 /* it is a goal, but it is set and not measured */
int has_verdict_limit(const result_column *r);          /* it is pass or fail, and a limit says which it must be */
int is_within_limits(const result_column *r, double y); /* NaN is not */
int wants_no(const result_column *r);                   /* its limit is the likes of burnt=no */
const char *describe_limits(const result_column *r);
int count_objectives(const experiment *e);
int limits_results(const experiment *e);

/* More is better. It is -HUGE_VAL where the result was not measured. */
double merit(const result_column *r, double y);
int keeps_limits(const experiment *e, const reading *r); /* on results; one that was not measured is not kept */
int lacks_objective(const experiment *e, const reading *r);

/* Sorts by the first objective, with the readings that break a limit or have no result last. */
void sort_by_merit(const experiment *e, reading *readings, int count);
/* Of readings so sorted, moves up to `room` that no other beats in every objective to the start. Gives how many. */
int lift_front(const experiment *e, reading *readings, int count, int room);

/* The settings on offer that keep every limit and that no other beats, from the best in the first objective on. Each
 * has the means of its readings, and the row of the first. */
typedef struct {
    reading *places;
    int count;
} front;
front find_front(const experiment *e, const reading *readings, int count);

#endif
