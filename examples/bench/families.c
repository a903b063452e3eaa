/* Scores the defaults and the installed peers on the families. */
#include "examples/common/clock.h"
#include "examples/common/jobs.h"
#include "families.h"
#ifdef WITH_NLOPT
#include "search_nlopt.h"
#endif

static const char usage[] = "bench-families [--seeds 20] [--first 0] [--axes 2,3,5,10] [--family NAME,...] "
                            "[--methods bdc.h,float,dlib,BOBYQA,simplex]";

typedef struct {
    const char *name;
    void (*run)(trial *t);
} method;

static const method installed[] = {
    {"bdc.h", search_with_defaults},
#ifdef WITH_FLOAT
    {"float", search_in_float},
#endif
#ifdef WITH_DLIB
    {"dlib", search_with_dlib},
#endif
#ifdef WITH_NLOPT
    {"BOBYQA", search_with_bobyqa},  {"simplex", search_with_simplex},
#endif
};
enum { INSTALLED = sizeof installed / sizeof installed[0], EVERY = -1 };

typedef enum { SCORE, HALFWAY, SECONDS, READINGS, FIGURES } figure;

/* Every method's figures on one instance. */
typedef struct {
    int kind, dim, seed;
    double figures[INSTALLED][FIGURES];
} match;

typedef struct {
    seed_range seeds;
    int dims[FAMILY_MOST_SIZES], dim_count;
    int kinds[FAMILIES], kind_count;
    method methods[INSTALLED];
    int method_count;
    match *matches;
    int match_count;
} contest;

static void play(int number, void *context) {
    const contest *c = context;
    match *played = c->matches + number;
    instance p;
    const trial fresh = instance_begin(&p, played->kind, played->dim, played->seed);
    for (int m = 0; m < c->method_count; m++) {
        double *figures = played->figures[m];
        trial t = fresh;
        const double start = thread_seconds();
        c->methods[m].run(&t);
        figures[SECONDS] = thread_seconds() - start;
        figures[READINGS] = t.count;
        figures[SCORE] = score_of(t.regret, p.task.random_regret);
        figures[HALFWAY] = score_of(t.halfway, p.task.random_regret);
    }
}

/* A figure's mean over one family and one number of axes, or EVERY one, and its standard error between seeds. */
static average mean_of(const contest *c, int m, figure wanted, int kind, int dim) {
    double *by_seed = must_allocate((size_t)c->seeds.count, sizeof *by_seed);
    int counted = 0;
    for (const match *played = c->matches; played < c->matches + c->match_count; played++) {
        if ((kind != EVERY && played->kind != kind) || (dim != EVERY && played->dim != dim)) continue;
        by_seed[played->seed - c->seeds.first] += played->figures[m][wanted];
        counted++;
    }
    for (int i = 0; i < c->seeds.count; i++) by_seed[i] *= (double)c->seeds.count / counted;
    const average all = stats_average(by_seed, c->seeds.count);
    free(by_seed);
    return all;
}

static void print_means(const contest *c, const char *label, figure wanted, int kind, int dim) {
    printf("%-26s", label);
    for (int m = 0; m < c->method_count; m++) printf("%9.2f", mean_of(c, m, wanted, kind, dim).mean);
}

/* After the methods come the best recorded score, how far the first method is behind it, and its score by axes. */
static void print_families(const contest *c) {
    printf("%26s", "");
    for (int m = 0; m < c->method_count; m++) printf("%9s", c->methods[m].name);
    printf("  | recorded  behind  |");
    for (int d = 0; d < c->dim_count; d++) printf("%4d axes", c->dims[d]);
    for (int k = 0; k < c->kind_count; k++) {
        const int kind = c->kinds[k];
        const double recorded = families[kind].best_other;
        putchar('\n');
        print_means(c, families[kind].name, SCORE, kind, EVERY);
        printf("  |%9.2f%+8.2f  |", recorded, mean_of(c, 0, SCORE, kind, EVERY).mean - recorded);
        for (int d = 0; d < c->dim_count; d++) printf("%9.2f", mean_of(c, 0, SCORE, kind, c->dims[d]).mean);
    }
    putchar('\n');
}

static void print_axes(const contest *c, figure wanted) {
    for (int d = 0; d < c->dim_count; d++) {
        char label[32];
        snprintf(label, sizeof label, "  on %d axes", c->dims[d]);
        print_means(c, label, wanted, EVERY, c->dims[d]);
        putchar('\n');
    }
}

static double seconds_of(const contest *c, int m) { return mean_of(c, m, SECONDS, EVERY, EVERY).mean; }

static void print_totals(const contest *c) {
    print_means(c, "score", SCORE, EVERY, EVERY);
    printf("\n%-26s", "  its standard error");
    for (int m = 0; m < c->method_count; m++) printf("%9.2f", mean_of(c, m, SCORE, EVERY, EVERY).error);
    putchar('\n');
    print_axes(c, SCORE);
    print_means(c, "score at half the budget", HALFWAY, EVERY, EVERY);
    putchar('\n');
    print_axes(c, HALFWAY);
    printf("%-26s", "CPU us a reading");
    for (int m = 0; m < c->method_count; m++)
        printf("%9.0f", 1e6 * seconds_of(c, m) / mean_of(c, m, READINGS, EVERY, EVERY).mean);
    for (int peer = 0; peer < c->method_count; peer++) {
        if (strcmp(c->methods[peer].name, "dlib") != 0) continue;
        printf("\n%-26s", "CPU time, over dlib's");
        for (int m = 0; m < c->method_count; m++) printf("%9.2f", seconds_of(c, m) / seconds_of(c, peer));
    }
    putchar('\n');
}

static contest plan_contest(options given) {
    contest c = {.seeds = option_seeds(given, "20")};
    c.dim_count = option_axes(given, c.dims);
    for (int kind = 0; kind < FAMILIES; kind++)
        if (option_has(given, "--family", families[kind].name)) c.kinds[c.kind_count++] = kind;
    for (int m = 0; m < INSTALLED; m++)
        if (option_has(given, "--methods", installed[m].name)) c.methods[c.method_count++] = installed[m];
    if (c.kind_count == 0) fail("--family", "there is no such family");
    if (c.method_count == 0) fail("--methods", "none of them is installed");
    c.matches = must_allocate((size_t)c.seeds.count * (size_t)c.dim_count * FAMILIES, sizeof *c.matches);
    for (int seed = c.seeds.first; seed < c.seeds.first + c.seeds.count; seed++)
        for (int k = 0; k < c.kind_count; k++)
            for (int d = 0; d < c.dim_count; d++)
                c.matches[c.match_count++] = (match){.kind = c.kinds[k], .dim = c.dims[d], .seed = seed};
    return c;
}

int main(int argc, char **argv) {
    contest c = plan_contest(options_read(argc, argv, usage));
#if defined(WITH_FLOAT) && !defined(WITH_DLIB)
    puts("dlib is not installed: skipped");
#endif
#if defined(WITH_FLOAT) && !defined(WITH_NLOPT)
    puts("NLopt is not installed: skipped");
#endif
    jobs_run("The families", c.match_count, play, &c);
    printf("\nThe families, %d seeds from %d. 0 is random search, -1 is ten times closer, -3 is the floor.\n"
           "The recorded score is the best of five optimisers, over 2, 3, 5 and 10 axes. Right of it is %s alone.\n",
           c.seeds.count, c.seeds.first, c.methods[0].name);
    print_families(&c);
    print_totals(&c);
    free(c.matches);
    return 0;
}
