/* Whether a large batch spreads out, or piles up on the model's favourite spot. */
#include "examples/common/jobs.h"
#include "examples/common/stats.h"
#include "options.h"
#include "search.h"

enum { RESULTS = 8, BATCH = 96 };
/* A spot reaches this share of every axis's range to each side of a point. */
static const double spot_reach = 0.05;

static double level_bowl(const double *x, int dim) {
    double sum = 0;
    for (int j = 0; j < dim; j++) sum += squared(x[j] - (j % 2 ? 0.6 : 0.3));
    return sum;
}

static double slope(const double *x, int dim) {
    double sum = 0;
    for (int j = 0; j < dim; j++) sum += x[j];
    return sum;
}

static const problem problems[] = {
    {.name = "a bowl", .f = level_bowl, .dim = 2, .even = {0, 1}, .odd = {0, 1}},
    {.name = "a bowl, 3 axes", .f = level_bowl, .dim = 3, .even = {0, 1}, .odd = {0, 1}},
    {.name = "a noisy bowl", .f = level_bowl, .dim = 2, .noise = 0.03, .even = {0, 1}, .odd = {0, 1}},
    {.name = "a slope into a corner", .f = slope, .dim = 2, .even = {0, 1}, .odd = {0, 1}},
    {.name = "branin", .f = branin, .dim = 2, .even = {-5, 10}, .odd = {0, 15}},
    {.name = "hartmann6", .f = hartmann, .dim = 6, .even = {0, 1}, .odd = {0, 1}},
};
enum { PROBLEMS = sizeof problems / sizeof problems[0] };

typedef struct {
    seed_range seeds;
    double *crowds; /* for each problem, for each seed */
} runs;

static int same_spot(const bdc_config *config, const bdc_real *a, const bdc_real *b) {
    for (int j = 0; j < config->dim; j++)
        if (fabs(a[j] - b[j]) > spot_reach * (config->axes[j].upper - config->axes[j].lower)) return 0;
    return 1;
}

static void ask_batch(int number, void *context) {
    const runs *r = context;
    trial t = trial_begin(problems + number / r->seeds.count, r->seeds.first + number % r->seeds.count);
    bdc_axis axes[PROBLEM_MOST_AXES];
    bdc_real x[BATCH][PROBLEM_MOST_AXES];
    bdc_config config = trial_config(&t, axes);
    bdc_study *study;
    config.capacity = RESULTS + BATCH;
    void *memory = must_init(&study, &config);
    for (int i = 0; i < RESULTS; i++) {
        must(bdc_ask(study, x[0]));
        must(bdc_tell(study, x[0], trial_read(&t, x[0])));
    }
    for (int i = 0; i < BATCH; i++) {
        must(bdc_ask(study, x[i]));
        must(bdc_tell_pending(study, x[i], NULL));
    }
    for (int i = 0; i < BATCH; i++) {
        int crowd = 0;
        for (int k = 0; k < BATCH; k++) crowd += same_spot(&config, x[i], x[k]);
        r->crowds[number] = fmax(r->crowds[number], crowd);
    }
    free(memory);
}

int main(int argc, char **argv) {
    const seed_range seeds = option_seeds(options_read(argc, argv, "bench-batches [--seeds 20] [--first 0]"), "20");
    runs r = {seeds, must_allocate((size_t)seeds.count * PROBLEMS, sizeof(double))};
    jobs_run("Batches", seeds.count * PROBLEMS, ask_batch, &r);
    printf("\nA batch of %d from %d results, %d seeds from %d: the most within %g%% of every axis of one point\n",
           BATCH, RESULTS, seeds.count, seeds.first, 100 * spot_reach);
    printf("%35s%10s\n", "median", "worst");
    for (int k = 0; k < PROBLEMS; k++) {
        double *crowds = r.crowds + k * seeds.count;
        const double median = stats_median(crowds, seeds.count);
        printf("%-26s%9.0f%10.0f\n", problems[k].name, median, crowds[seeds.count - 1]);
    }
    free(r.crowds);
    return 0;
}
