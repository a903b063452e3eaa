/* What real experiments add: failures, outliers, noise and runs without end.
 * Usage: experiments SEEDS */
#include "examples/common/stats.h"
#include "search.h"

enum { PROBLEMS = sizeof suite / sizeof suite[0] };

/* Regions that each cover 40% of the unit cube, and a rig that fails now and then. */
static int beyond_wall(const bdc_real *x) { return x[0] > 0.6; }
static int in_corner(const bdc_real *x) { return x[0] + x[1] > 2 - sqrt(0.8); }
static int in_island(const bdc_real *x) { return squared(x[0] - 0.6) + squared(x[1] - 0.6) < 0.4 / pi; }
static int by_chance(const bdc_real *x) { return fmod(1e9 * (x[0] + x[1]) + 0.5, 1) < 0.2; }

static const struct {
    const char *name;
    int (*fails)(const bdc_real *x);
    int dim;
    double centre[2], lowest;
} regions[] = {
    {"optimum clear of a wall", beyond_wall, 2, {0.3, 0.6}, 0},
    {"optimum on a wall", beyond_wall, 2, {0.8, 0.4}, 0.04},
    {"optimum on a wall, 4 axes", beyond_wall, 4, {0.8, 0.4}, 0.04},
    {"optimum on a diagonal", in_corner, 2, {0.8, 0.7}, 0.0777862}, /* (1.5 - (2 - sqrt(0.8)))^2 / 2 */
    {"optimum on a shore", in_island, 2, {0.48, 0.44}, 0.0245940},  /* (sqrt(0.4 / pi) - 0.2)^2 */
    {"20% at random instead", by_chance, 2, {0.3, 0.6}, 0},
};

static void measure_failures(int seeds) {
    enum { STEPS = 60, EARLY = 20 };
    static const bdc_axis axes[] = {{.upper = 1}, {.upper = 1}, {.upper = 1}, {.upper = 1}};
    double *regrets = must_allocate((size_t)seeds, sizeof *regrets);
    printf("\nA bowl where 40%% of the box fails, %d readings\n%44s%16s\n", STEPS, "later failures", "median regret");
    for (size_t k = 0; k < sizeof regions / sizeof regions[0]; k++) {
        int failures = 0;
        for (int seed = 0; seed < seeds; seed++) {
            bdc_study *study;
            bdc_real x[4], y;
            void *memory = must_init(
                &study, &(bdc_config){.axes = axes, .dim = regions[k].dim, .capacity = STEPS, .seed = (uint64_t)seed});
            for (int step = 0; step < STEPS; step++) {
                must(bdc_ask(study, x));
                y = 0;
                for (int j = 0; j < regions[k].dim; j++)
                    y += squared(x[j] - regions[k].centre[j % 2] / (j < 2 ? 1 : 2));
                failures += step >= EARLY && regions[k].fails(x);
                must(regions[k].fails(x) ? bdc_tell_failed(study, x) : bdc_tell(study, x, y));
            }
            must(bdc_best(study, NULL, &y));
            regrets[seed] = y - regions[k].lowest;
            free(memory);
        }
        printf("%-28s%15.0f%%%16.1e\n", regions[k].name, 100.0 * failures / seeds / (STEPS - EARLY),
               stats_median(regrets, seeds));
    }
    free(regrets);
}

/* The score of what bdc_best names, when one reading in the middle of the run is off by `freak`
 * times random search's regret. */
static double score_with_outlier(const problem *p, int seed, double freak) {
    trial t = trial_begin(p, seed);
    bdc_axis axes[PROBLEM_MOST_AXES];
    bdc_real x[PROBLEM_MOST_AXES];
    bdc_config config = trial_config(&t, axes);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    for (int step = 0; step < p->budget; step++) {
        must(bdc_ask(study, x));
        must(bdc_tell(study, x,
                      trial_read(&t, x) + (step == 3 + seed * 7 % (p->budget / 2) ? freak * p->random_regret : 0)));
    }
    must(bdc_best(study, x, NULL));
    free(memory);
    return score_of(trial_regret_at(&t, x), p->random_regret);
}

static void measure_outliers(int seeds) {
    static const double freaks[] = {0, 100, 1e6, -100, -1e6};
    puts("\nThe suite's score for the point that bdc_best names, with one reading off by\n"
         "this many times random search's regret");
    for (size_t f = 0; f < sizeof freaks / sizeof freaks[0]; f++) {
        double sum = 0;
        for (int run = 0; run < seeds * PROBLEMS; run++)
            sum += score_with_outlier(suite + run % PROBLEMS, run / PROBLEMS, freaks[f]);
        printf("%12g%8.2f\n", freaks[f], sum / seeds / PROBLEMS);
    }
}

static void measure_rivalry(int seeds) {
    int modelled = 0, contested = 0;
    for (int run = 0; run < seeds * PROBLEMS; run++) {
        trial t = trial_begin(suite + run % PROBLEMS, run / PROBLEMS);
        bdc_axis axes[PROBLEM_MOST_AXES];
        bdc_real x[PROBLEM_MOST_AXES];
        bdc_config config = trial_config(&t, axes);
        bdc_study *study;
        void *memory = must_init(&study, &config);
        while (!trial_over(&t)) {
            must(bdc_ask(study, x));
            modelled += bdc_rival_count(study) > 0;
            contested += bdc_rival_count(study) > 1;
            must(bdc_tell(study, x, trial_read(&t, x)));
        }
        free(memory);
    }
    printf("\nDistance correlation had more than one rival to choose from in %.0f%% of the suite's steps\n",
           100.0 * contested / modelled);
}

/* The median distance of bdc_best from the optimum, which goes round a circle `laps` times. */
static double endless_error(bdc_forget forget, double laps, double noise, int steps) {
    enum { CAPACITY = 40, EVERY = 10 };
    static const bdc_axis axes[] = {{.upper = 1}, {.upper = 1}};
    double *errors = must_allocate((size_t)steps / EVERY, sizeof *errors);
    bdc_study *study;
    bdc_real x[2];
    rng random = {1};
    void *memory = must_init(&study, &(bdc_config){.axes = axes, .dim = 2, .capacity = CAPACITY, .forget = forget});
    for (int step = 1; step <= steps; step++) {
        double angle = 2 * pi * laps * step / steps, a = 0.5 + 0.3 * cos(angle), b = 0.5 + 0.3 * sin(angle);
        must(bdc_ask(study, x));
        must(
            bdc_tell(study, x, log(1 + 10 * squared(x[0] - a) + 20 * squared(x[1] - b)) + noise * rng_normal(&random)));
        if (step % EVERY != 0) continue;
        must(bdc_best(study, x, NULL));
        errors[step / EVERY - 1] = hypot(x[0] - a, x[1] - b);
    }
    double median = stats_median(errors, steps / EVERY);
    free(memory), free(errors);
    return median;
}

static void measure_forgetting(int steps) {
    static const struct {
        const char *name;
        double laps, noise;
    } plants[] = {
        {"fixed", 0, 0}, {"fixed, noise 0.02", 0, 0.02}, {"drifting", 2, 0}, {"drifting, noise 0.02", 2, 0.02}};
    printf("\n%d steps at a capacity of 40: median distance of bdc_best from the optimum\n%38s%10s\n", steps,
           "least useful", "oldest");
    for (size_t k = 0; k < sizeof plants / sizeof plants[0]; k++)
        printf("%-24s%14.1e%10.1e\n", plants[k].name,
               endless_error(BDC_FORGET_LEAST_USEFUL, plants[k].laps * steps / 5000, plants[k].noise, steps),
               endless_error(BDC_FORGET_OLDEST, plants[k].laps * steps / 5000, plants[k].noise, steps));
}

int main(int argc, char **argv) {
    int seeds = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 20;
    if (seeds < 1) fail("usage", "experiments [SEEDS]");
    measure_failures(seeds);
    measure_outliers(seeds);
    measure_rivalry(seeds);
    measure_forgetting(seeds < 20 ? 250 * seeds : 5000);
    return 0;
}
