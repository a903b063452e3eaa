/* Whether a search is as sure as it should be: bdc_predict and bdc_headroom against the truth, after each quarter of
 * the budget, on the suite and the families, with exact readings and with noisy ones. */
#include "examples/common/jobs.h"
#include "families.h"

static const char usage[] = "bench-calibration [--seeds 10] [--first 0] [--axes 2,3,5,10] [--family NAME,...]";

enum { SUITE = sizeof suite / sizeof suite[0], PROBLEMS = SUITE + FAMILIES, QUARTERS = 4, POINTS = 100 };
enum { EXACT, NOISY, NOISES };
enum { OVER_BOX, NEAR_BEST, PLACES };
/* "Near the best" is within this share of every axis's range of bdc_best. */
static const double near_reach = 0.05;
/* Gains under this share of random search's regret count as none, as in the score. */
static const double least_gain = 1e-3;
/* A user might stop when headroom is under this share of random search's regret. */
static const double stopping_gain = 0.1;
/* Two deviations should hold at least this share of the truths. */
static const double least_held = 0.85;

typedef struct {
    double held[PLACES];   /* the share of truths within two deviations */
    double headroom, left; /* claimed and true, as shares of random search's regret */
} check;

typedef struct {
    int problem; /* the suite's come first, then the families */
    int noise, dim, seed;
    check checks[QUARTERS];
} run;

typedef struct {
    run *runs;
    int count;
} plan;

static const char *name_of(int number) { return number < SUITE ? suite[number].name : families[number - SUITE].name; }

/* At random points within `reach` of each axis's range of the centre, and in the box. */
static double share_held(bdc_study *study, const trial *t, const bdc_real *centre, double reach, rng *random) {
    int held = 0;
    for (int i = 0; i < POINTS; i++) {
        bdc_real x[PROBLEM_MOST_AXES];
        bdc_real mean, deviation;
        for (int j = 0; j < t->task->dim; j++) {
            const double *bounds = problem_bounds(t->task, j);
            const double radius = reach * (bounds[1] - bounds[0]);
            x[j] = rng_between(random, fmax(bounds[0], centre[j] - radius), fmin(bounds[1], centre[j] + radius));
        }
        must(bdc_predict(study, x, &mean, &deviation));
        held += fabs(t->value(t->instance, x) - mean) <= 2 * deviation;
    }
    return (double)held / POINTS;
}

static check check_study(bdc_study *study, const trial *t, rng *random) {
    bdc_real best[PROBLEM_MOST_AXES];
    bdc_real gain;
    check found;
    must(bdc_best(study, best, NULL));
    must(bdc_headroom(study, &gain));
    found.held[OVER_BOX] = share_held(study, t, best, 1, random);
    found.held[NEAR_BEST] = share_held(study, t, best, near_reach, random);
    found.headroom = gain / t->task->random_regret;
    found.left = trial_regret_at(t, best) / t->task->random_regret;
    return found;
}

static void run_one(int number, void *context) {
    run *r = ((plan *)context)->runs + number;
    instance p;
    trial t = r->problem < SUITE ? trial_begin(suite + r->problem, r->seed)
                                 : instance_begin(&p, r->problem - SUITE, r->dim, r->seed);
    problem task = *t.task;
    if (r->noise == EXACT) task.noise = 0;
    if (r->noise == NOISY && task.noise == 0) task.noise = family_noise * task.random_regret;
    t.task = &task;

    bdc_axis axes[PROBLEM_MOST_AXES];
    const bdc_config config = trial_config(&t, axes);
    bdc_study *study;
    void *memory = must_init(&study, &config);
    rng random = {(uint64_t)r->seed};
    for (int quarter = 0; quarter < QUARTERS; quarter++) {
        while (t.count < task.budget * (quarter + 1) / QUARTERS) {
            bdc_real x[PROBLEM_MOST_AXES];
            must(bdc_ask(study, x));
            must(bdc_tell(study, x, trial_read(&t, x)));
        }
        r->checks[quarter] = check_study(study, &t, &random);
    }
    free(memory);
}

typedef struct {
    int checks, stops, sound_stops;
    double held[PLACES], covered, median_ratio;
} summary;

/* Of the problems from `first` up to `end`, with one kind of noise, or with both if `noise` is NOISES. */
static summary summarise(const plan *all, int first, int end, int noise) {
    double *ratios = must_allocate((size_t)all->count, QUARTERS * sizeof *ratios);
    summary s = {0};
    for (const run *r = all->runs; r < all->runs + all->count; r++) {
        if (r->problem < first || r->problem >= end || (noise != NOISES && r->noise != noise)) continue;
        for (const check *c = r->checks; c < r->checks + QUARTERS; c++) {
            ratios[s.checks++] = (c->headroom + least_gain) / (c->left + least_gain);
            for (int place = 0; place < PLACES; place++) s.held[place] += c->held[place];
            s.covered += c->left <= c->headroom + least_gain;
            s.stops += c->headroom < stopping_gain;
            s.sound_stops += c->headroom < stopping_gain && c->left < stopping_gain;
        }
    }
    if (s.checks > 0) {
        for (int place = 0; place < PLACES; place++) s.held[place] /= s.checks;
        s.covered /= s.checks;
        s.median_ratio = stats_median(ratios, s.checks);
    }
    free(ratios);
    return s;
}

/* Returns how many of its shares are too low, which it marks. */
static int print_line(const plan *all, const char *name, int first, int end) {
    int low = 0;
    if (summarise(all, first, end, NOISES).checks == 0) return 0;
    printf("%-18s", name);
    for (int noise = 0; noise < NOISES; noise++) {
        const summary s = summarise(all, first, end, noise);
        printf("  |");
        if (s.checks == 0) {
            printf("%34s", "");
            continue;
        }
        for (int place = 0; place < PLACES; place++) {
            printf("%6.1f%%%c", 100 * s.held[place], s.held[place] < least_held ? '*' : ' ');
            low += s.held[place] < least_held;
        }
        printf("%8.0f%%%9.3g", 100 * s.covered, s.median_ratio);
    }
    putchar('\n');
    return low;
}

static void print_report(const plan *all) {
    int low = 0;
    puts("box, near: truths within two deviations of bdc_predict, over the box and near the best.\n"
         "covered, ratio: checks where bdc_headroom covered what was left to gain, and its median over that.");
    printf("%18s  | %-33s  | %s\n%18s", "", "exact", "noisy", "");
    for (int noise = 0; noise < NOISES; noise++) printf("  |%7s %7s %9s%9s", "box", "near", "covered", "ratio");
    putchar('\n');
    for (int k = 0; k < PROBLEMS; k++) low += print_line(all, name_of(k), k, k + 1);
    print_line(all, "the suite", 0, SUITE);
    print_line(all, "the families", SUITE, PROBLEMS);
    const summary s = summarise(all, 0, PROBLEMS, NOISES);
    printf(
        "\nTwo deviations held %.1f%% over the box and %.1f%% near the best. Problems' shares under %.0f%% (*): %d.\n",
        100 * s.held[OVER_BOX], 100 * s.held[NEAR_BEST], 100 * least_held, low);
    printf("Headroom covered what was left in %.1f%% of %d checks, and its median was %.2f times that.\n",
           100 * s.covered, s.checks, s.median_ratio);
    printf("Where it was under a tenth of random search's regret, so was the truth in %d of %d.\n", s.sound_stops,
           s.stops);
}

int main(int argc, char **argv) {
    const options given = options_read(argc, argv, usage);
    const seed_range seeds = option_seeds(given, "10");
    int dims[FAMILY_MOST_SIZES];
    const int dim_count = option_axes(given, dims);
    plan all = {must_allocate((size_t)seeds.count * (size_t)dim_count, sizeof(run[PROBLEMS][NOISES])), 0};
    for (int k = 0; k < PROBLEMS; k++) {
        if (!option_has(given, "--family", name_of(k))) continue;
        /* The suite's noisy problems are already there without their noise. */
        for (int noise = k < SUITE && suite[k].noise > 0 ? NOISY : EXACT; noise < NOISES; noise++)
            for (int d = 0; d < (k < SUITE ? 1 : dim_count); d++)
                for (int seed = seeds.first; seed < seeds.first + seeds.count; seed++)
                    all.runs[all.count++] = (run){.problem = k, .noise = noise, .dim = dims[d], .seed = seed};
    }
    if (all.count == 0) fail("--family", "there is no such family or problem");
    jobs_run("Calibration", all.count, run_one, &all);
    printf("\nCalibration, %d seeds from %d, after each quarter of the budget\n", seeds.count, seeds.first);
    print_report(&all);
    free(all.runs);
    return 0;
}
