/* The roles of the columns that the command line does not name, judged from the sheet as a whole. */
#ifndef CLI_ROLES_H
#define CLI_ROLES_H
#include "experiment.h"

/* Gives a role to each column that is still ROLE_UNNAMED. */
void judge_roles(experiment *e);
/* Stops if a goal looks like a setting, since suggestions would leave it empty. */
void question_goals(const experiment *e);
/* The column of the pool that matches one of the sheet, or a negative number. */
int find_in_pool(const experiment *e, int column);

/* How a column of numbers compares with the leading result. Distances are shares of the result's own from its mean. */
typedef struct {
    int rows;
    double distance, scaled_distance; /* the second is after scaling the column to the result's mean */
    double correlation;
} agreement;
agreement compare_with_result(const experiment *e, int column);
int is_in_proportion_to_result(const experiment *e, int column); /* as a product's mass is to its yield */
/* Whether it looks measured, while most settings look chosen. */
int stands_out_as_measured(const experiment *e, int column);

#endif
