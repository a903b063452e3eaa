/* Scores the defaults, some variations and dlib on the search problems. Usage: search SEEDS */
#include "examples/common/clock.h"
#include "examples/common/jobs.h"
#include "examples/common/stats.h"
#include "search.h"

enum { RANDOM_SEEDS = 400, MOST_PROBLEMS = 16 };

#ifndef BDC_FLOAT
static void with_rule_x(trial *t) { search_with(t, BDC_RULE_X, 0, 1); }
static void with_improvement_alone(trial *t) { search_with(t, BDC_RULE_DEFAULT, 1, 1); }
static void with_batches(trial *t) { search_with(t, BDC_RULE_DEFAULT, 0, SEARCH_MOST_BATCH); }
#endif

static const struct {
    const char *name;
    void (*run)(trial *t);
} methods[] = {
#ifdef BDC_FLOAT
    {"float", search_with_defaults},
#else
    {"bdc.h", search_with_defaults},      {"BDC-X", with_rule_x},
    {"EI alone", with_improvement_alone}, {"by fours", with_batches},
#ifdef WITH_DLIB
    {"dlib", search_with_dlib},
#endif
#endif
};
enum { METHODS = sizeof methods / sizeof methods[0] };

static double random_regret(const problem *p) {
    double regrets[RANDOM_SEEDS], x[PROBLEM_MOST_AXES] = {0};
    rng random = {1};
    if (p->random_regret > 0) return p->random_regret;
    for (int seed = 0; seed < RANDOM_SEEDS; seed++) {
        trial t = trial_begin(p, seed);
        while (t.count < p->budget) {
            for (int j = 0; j < p->dim; j++)
                x[j] = rng_between(&random, problem_bounds(p, j)[0], problem_bounds(p, j)[1]);
            trial_measure(&t, x);
        }
        regrets[seed] = t.regret;
    }
    return stats_median(regrets, RANDOM_SEEDS);
}

typedef struct {
    double score[MOST_PROBLEMS], halfway, seconds, evaluations;
} result;

typedef struct {
    const problem *problems;
    int count, seeds;
    double divisors[MOST_PROBLEMS];
    result (*results)[METHODS]; /* for each seed */
} contest;

static void run_seed(int seed, void *context) {
    const contest *c = context;
    for (int k = 0; k < c->count; k++) {
        for (int m = 0; m < METHODS; m++) {
            result *r = &c->results[seed][m];
            trial t = trial_begin(c->problems + k, seed);
            r->seconds -= thread_seconds();
            methods[m].run(&t);
            r->seconds += thread_seconds(), r->evaluations += t.count;
            r->score[k] = score_of(t.regret, c->divisors[k]);
            r->halfway += score_of(t.halfway, c->divisors[k]) / c->count;
        }
    }
}

/* The lines of the table after those of the problems. */
enum { SCORE = MOST_PROBLEMS, ERROR, HALFWAY, MICROSECONDS };

static void print_line(const contest *c, const char *name, int line) {
    double *values = must_allocate((size_t)c->seeds, sizeof *values);
    printf("%-24s", name);
    for (int m = 0; m < METHODS; m++) {
        for (int seed = 0; seed < c->seeds; seed++) {
            const result *r = &c->results[seed][m];
            values[seed] = line < SCORE ? r->score[line] : line == HALFWAY ? r->halfway : 0;
            for (int k = 0; (line == SCORE || line == ERROR) && k < c->count; k++)
                values[seed] += r->score[k] / c->count;
            if (line == MICROSECONDS) values[seed] = 1e6 * r->seconds / r->evaluations;
        }
        average all = stats_average(values, c->seeds);
        printf("%10.*f", line == MICROSECONDS ? 0 : 2, line == ERROR ? all.error : all.mean);
    }
    const problem *p = line < SCORE ? c->problems + line : NULL;
    if (p && p->random_regret > 0) printf("   |%8.2f%8.2f%8.2f", p->optuna, p->botorch, p->dlib);
    putchar('\n');
    free(values);
}

static void hold_contest(const char *title, const problem *problems, int count, int seeds) {
    contest c = {problems, count, seeds, {0}, must_allocate((size_t)seeds, sizeof *c.results)};
    for (int k = 0; k < count; k++) c.divisors[k] = random_regret(problems + k);
    jobs_run(title, seeds, run_seed, &c);
    printf("\n%s, %d seeds. 0 is random search, -1 is ten times closer, -3 is the floor.\n%24s", title, seeds, "");
    for (int m = 0; m < METHODS; m++) printf("%10s", methods[m].name);
    puts(problems->random_regret > 0 ? "   |  Optuna BoTorch    dlib (recorded)" : "");
    for (int k = 0; k < count; k++) print_line(&c, problems[k].name, k);
    print_line(&c, "score", SCORE);
    print_line(&c, "  its standard error", ERROR);
    print_line(&c, "score at half the budget", HALFWAY);
    print_line(&c, "CPU us an evaluation", MICROSECONDS);
    free(c.results);
}

int main(int argc, char **argv) {
    int seeds = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 60;
    if (seeds < 1) fail("usage", "search [SEEDS]");
#if !defined(WITH_DLIB) && !defined(BDC_FLOAT)
    puts("dlib is not installed: skipped");
#endif
    hold_contest("The suite", suite, sizeof suite / sizeof suite[0], seeds);
    hold_contest("Other problems", others, sizeof others / sizeof others[0], seeds);
    return 0;
}
