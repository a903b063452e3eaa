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

#endif
