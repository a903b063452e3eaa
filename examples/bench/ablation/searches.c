/* Searches, with one result and with several. A loss is the mean score of the problems, as in their own benchmarks,
 * except that the floor is lower: at the usual one, picks that all reach it would tie. */
#include "../families.h"
#include "../results/trades.h"
#include "ablation.h"

enum { FAMILY_AXES = 3 };
static const double least_ratio = 1e-6; /* of a regret to random search's */

static double search_score(picker *p, trial t) {
    bdc_axis axes[PROBLEM_MOST_AXES];
    const bdc_config config = trial_config(&t, axes);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    while (!trial_over(&t)) {
        double x[PROBLEM_MOST_AXES];
        ask_and_pick(p, study, x, NULL);
        must(bdc_tell(study, x, trial_measure(&t, x)));
    }
    free(memory);
    return log10(fmax(t.regret / t.task->random_regret, least_ratio));
}

static int is_listed(const char *name, const char *const *list) {
    while (*list && strcmp(*list, name) != 0) list++;
    return *list != NULL;
}

double suite_loss(picker *p) {
    static const char *const names[] = {"goldstein_price", "eggholder", "ackley4", "branin_noisy", NULL};
    double sum = 0;
    int count = 0;
    for (size_t k = 0; k < sizeof suite / sizeof *suite; k++) {
        if (!is_listed(suite[k].name, names)) continue;
        sum += search_score(p, trial_begin(suite + k, p->seed));
        count++;
    }
    return sum / count;
}

double families_loss(picker *p) {
    static const char *const names[] = {"banana", "wells", "noisy_valley", NULL};
    double sum = 0;
    int count = 0;
    for (int kind = 0; kind < FAMILIES; kind++) {
        instance made;
        if (!is_listed(families[kind].name, names)) continue;
        sum += search_score(p, instance_begin(&made, kind, FAMILY_AXES, p->seed));
        count++;
    }
    return sum / count;
}

static double results_score(picker *p, const trade *task) {
    bdc_axis axes[TRADE_MOST_AXES];
    bdc_result results[TRADE_MOST_RESULTS];
    const bdc_config config = trade_config(task, p->seed, axes, results);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    feasible_readings feasible = {0};
    for (int i = 0; i < task->budget; i++) {
        double x[TRADE_MOST_AXES], y[TRADE_MOST_RESULTS] = {0};
        ask_and_pick(p, study, x, NULL);
        task->measure(x, y);
        must(bdc_tell_results(study, x, y));
        trade_record(task, y, &feasible);
    }
    free(memory);
    return log10(fmin(fmax(trade_regret(task, &feasible) / task->random_regret, least_ratio), 10));
}

/* The first two of a list are its quickest. */
static double first_two_score(picker *p, const trade *tasks) {
    const double first = results_score(p, tasks);
    return (first + results_score(p, tasks + 1)) / 2;
}

double limits_loss(picker *p) { return first_two_score(p, under_limits); }
double fronts_loss(picker *p) { return first_two_score(p, with_fronts); }
