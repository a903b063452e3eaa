/* The limits on the settings, from --limit and from the patterns in the rows: keeping them in round numbers. */
#ifndef CLI_RULES_H
#define CLI_RULES_H
#include "experiment.h"

#define SUM_TOLERANCE 0.025 /* of the total: shares that were rounded add up to 99 or 101 */

/* Fills in e->rules, once the axes are final. */
void gather_rules(experiment *e);
int rules_hold(const experiment *e, const double *x);
/* The same for a row that a person wrote, whose shares may add up to 99 or 101. */
int rules_roughly_hold(const experiment *e, const double *x);
/* Gives such a row its exact sum, since the study counts only a row that keeps the rules as the best. */
void mend_sums(const experiment *e, double *x);
/* Restores the equalities after axes j and k were moved, by scaling the others in proportion, as in Cox's trace of a
 * mixture. Gives 0 if they would have to fall below their ranges. */
int rebalance(const experiment *e, int j, int k, double *x);
/* A point near `exact`, rounded as by axis_round. Gives 0 if none with so few digits keeps the rules. */
int round_within_rules(const experiment *e, const double *exact, int digits, double *x);

/* A rule in the study's own numbers. Gives 0 if it is not linear in those, as a list's places are not its values. */
int rule_as_constraint(const experiment *e, const rule *r, bdc_constraint *constraint);
/* Whether hardly any point keeps the rule by chance. */
int rule_is_narrow(const rule *r);
/* Up to `count` rows of e->dim values, spread evenly over the settings that keep the rules. */
double *sample_settings(const experiment *e, int *count);
NEVER_RETURNS void refuse_rules(const rule *rules, int count);

#endif
