/* Searches under limits and for fronts, beside Optuna's recorded scores. */
#include "trades.h"
#include "../../common/clock.h"
#include "results.h"

enum { METHODS = FIRST_PEER };
static const double optuna_milliseconds = 500; /* a reading, on another machine */

typedef struct {
    const trade *problem;
    int first_seed;
    double seconds[MOST_SEEDS]; /* with the defaults, summed over the problems so far */
} contest;

static double score_run(int method, int seed, void *context) {
    contest *c = context;
    const trade *p = c->problem;
    bdc_axis axes[TRADE_MOST_AXES];
    bdc_result results[TRADE_MOST_RESULTS];
    bdc_config config = trade_config(p, seed, axes, results);
    config.rivals = rivals_for(method);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    feasible_readings feasible = {0};
    const double start = thread_seconds();
    for (int i = 0; i < p->budget; i++) {
        double x[TRADE_MOST_AXES], y[TRADE_MOST_RESULTS] = {0};
        must(bdc_ask(study, x));
        p->measure(x, y);
        must(bdc_tell_results(study, x, y));
        trade_record(p, y, &feasible);
    }
    if (method == DEFAULTS) c->seconds[seed - c->first_seed] += thread_seconds() - start;
    free(memory);
    return trade_score(p, trade_regret(p, &feasible));
}

/* How far the defaults are behind Optuna, on average and on their worst problem. */
typedef struct {
    average mean_behind, most_behind, milliseconds;
} standing;

static void print_line(const char *label, average defaults, average alone, double optuna) {
    printf("  %-16s%8.2f +- %.2f%12.2f +- %.2f%19.2f\n", label, defaults.mean, defaults.error, alone.mean, alone.error,
           optuna);
}

static standing hold_contest(const settings *s, const trade *problems) {
    contest c = {.first_seed = s->first_seed};
    scores each;
    double means[METHODS][MOST_SEEDS] = {{0}};
    double optuna = 0;
    int readings = 0;
    standing found = {.most_behind = {-HUGE_VAL, 0}};
    printf("  %32s%20s%19s\n", "bdc.h", "acquisition alone", "Optuna (recorded)");
    for (c.problem = problems; c.problem < problems + TRADES; c.problem++) {
        run_trials(s, METHODS, score_run, &c, &each);
        const average ours = stats_average(each.of[DEFAULTS], s->seeds);
        const average behind = over(ours, c.problem->optuna);
        print_line(c.problem->name, ours, stats_average(each.of[ACQUISITION_ALONE], s->seeds), c.problem->optuna);
        if (behind.mean > found.most_behind.mean) found.most_behind = behind;
        for (int m = 0; m < METHODS; m++)
            for (int i = 0; i < s->seeds; i++) means[m][i] += each.of[m][i] / TRADES;
        optuna += c.problem->optuna / TRADES;
        readings += c.problem->budget;
    }
    const average mean = stats_average(means[DEFAULTS], s->seeds);
    print_line("mean", mean, stats_average(means[ACQUISITION_ALONE], s->seeds), optuna);
    found.mean_behind = over(mean, optuna);
    for (int i = 0; i < s->seeds; i++) c.seconds[i] *= 1000.0 / readings;
    found.milliseconds = print_scores(s, "CPU ms a reading", c.seconds);
    return found;
}

void bench_limits(const settings *s) {
    const standing found = hold_contest(s, under_limits);
    print_goal(s, "a mean within 0.05 of Optuna's", under(found.mean_behind, 0.05));
    print_goal(s, "a hundredth of its time, which was recorded on another machine",
               under(found.milliseconds, optuna_milliseconds / 100));
}

void bench_fronts(const settings *s) {
    const standing found = hold_contest(s, with_fronts);
    print_goal(s, "a better mean than Optuna's", under(found.mean_behind, 0));
    print_goal(s, "none more than 0.15 behind it", under(found.most_behind, 0.15));
}
