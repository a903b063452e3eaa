/* The benchmark of the user's own question. A run's score is the mean of log10(error), with a floor, after 60%, 80% and
 * all of its budget. On one axis the question is put to the library's own mesh, and on more the coarse mesh is given as
 * `candidates`. */
#include "../../common/clock.h"
#include "../../common/jobs.h"
#include "../../common/stats.h"
#include "../options.h"
#include "asks.h"

static const char usage[] = "bench-asks [--seeds 12] [--first 0] [--methods custom,estimate,random] [--samples N] "
                            "[--task bandwidth,resonance,top_ten,path,failure,robust,table,minimax]";

enum { TASKS = 8, CHECKS = 3, MOST_SEEDS = 1024 };
static const task *const tasks[TASKS] = {&bandwidth_task, &resonance_task, &top_ten_task, &path_task,
                                         &failure_task,   &robust_task,    &table_task,   &minimax_task};

/* Who chooses the readings. The last is BDC_CUSTOM too, with the samples that --samples gives. */
enum { CUSTOM, ESTIMATE, RANDOM, OTHER_SAMPLES, METHODS };
static const char *const method_names[METHODS] = {"custom", "estimate", "random", "samples"};
static int asks_the_question(int method) { return method == CUSTOM || method == OTHER_SAMPLES; }

/* What a run is judged by. */
enum { READINGS_SCORE, ANSWER_SCORE, PERCENT_HELD, SECONDS, FIGURES };

typedef struct {
    seed_range seeds;
    int samples, task_count, method_count;
    int tasks[TASKS], methods[METHODS];                      /* those that are run */
    double figures[FIGURES][METHODS][TASKS + 1][MOST_SEEDS]; /* the last task is the mean of those */
} benchmark;

static void put_question(const bdc_sample *sample, double *answer, void *user) {
    const instance *a = user;
    a->task->question(a, (sampled){a->coarse.fineness, sample->count, sample->points, sample->values}, answer);
}

static bdc_config config_for(instance *a, int method, int seed, int samples) {
    static const bdc_axis unit_cube[MOST_AXES] = {{.upper = 1}, {.upper = 1}, {.upper = 1}, {.upper = 1}};
    const task *t = a->task;
    bdc_config config = {.axes = unit_cube,
                         .dim = t->dim,
                         .capacity = t->budget,
                         .goal = BDC_ESTIMATE,
                         .seed = (uint64_t)seed,
                         .samples = method == OTHER_SAMPLES ? samples : 0,
                         .noise = t->noise > 0 ? BDC_NOISE_PRESENT : BDC_NOISE_UNKNOWN};
    if (t->dim > 1) {
        config.candidates = a->coarse.x;
        config.candidate_count = a->coarse.count;
    }
    if (asks_the_question(method)) {
        config.goal = BDC_CUSTOM;
        config.question = put_question;
        config.answer_dim = t->numbers;
        config.user = a;
    }
    return config;
}

/* A point of the coarse mesh that is not yet taken. */
static void choose_at_random(const instance *a, rng *random, char *taken, double *x) {
    int i = rng_below(random, a->coarse.count);
    while (taken[i]) i = rng_below(random, a->coarse.count);
    taken[i] = 1;
    memcpy(x, a->coarse.x + i * a->task->dim, (size_t)a->task->dim * sizeof *x);
}

static double score_of(const instance *a, const double *answer) {
    const double error = a->task->error(a, answer);
    return log10(isfinite(error) ? fmax(error, a->task->least_error) : 10);
}

/* Judges the readings alone, by putting the question to the model's mean on the fine mesh. */
static double score_readings(const instance *a, bdc_study *study) {
    double means[MOST_POINTS], answer[MOST_NUMBERS];
    for (int i = 0; i < a->fine.count; i++) must(bdc_predict(study, a->fine.x + i * a->task->dim, means + i, NULL));
    a->task->question(a, on_mesh(&a->fine, means), answer);
    return score_of(a, answer);
}

/* The share of an answer's numbers that are within two deviations of the truth. A study with `candidates` is asked
 * about those alone, so its truth is taken on them. */
static double share_held(const instance *a, const double *means, const double *deviations) {
    const task *t = a->task;
    const mesh *m = t->dim > 1 ? &a->coarse : &a->fine;
    double values[MOST_POINTS], truth[MOST_NUMBERS], held = 0;
    for (int i = 0; i < m->count; i++) values[i] = t->function(a, m->x + i * t->dim);
    t->question(a, on_mesh(m, values), truth);
    for (int k = 0; k < t->numbers; k++) held += fabs(means[k] - truth[k]) <= 2 * deviations[k] + 1e-12;
    return held / t->numbers;
}

static void run_study(const instance *a, const bdc_config *config, int method, double *figures) {
    const int budget = a->task->budget;
    char taken[MOST_POINTS] = {0};
    rng random = {a->seed << 32};
    bdc_study *study;
    void *memory = must_init(&study, config);
    for (int count = 1; count <= budget; count++) {
        double x[MOST_AXES], means[MOST_NUMBERS], deviations[MOST_NUMBERS];
        const double began = thread_seconds();
        if (method == RANDOM)
            choose_at_random(a, &random, taken, x);
        else
            must(bdc_ask(study, x));
        figures[SECONDS] += thread_seconds() - began;
        must(bdc_tell(study, x, take_reading(a, x, count - 1)));
        if (count != budget * 3 / 5 && count != budget * 4 / 5 && count != budget) continue;
        figures[READINGS_SCORE] += score_readings(a, study) / CHECKS;
        if (!asks_the_question(method)) continue;
        must(bdc_answer(study, means, deviations));
        figures[ANSWER_SCORE] += score_of(a, means) / CHECKS;
        figures[PERCENT_HELD] += 100 * share_held(a, means, deviations) / CHECKS;
    }
    free(memory);
}

static void run_job(int number, void *context) {
    benchmark *b = context;
    const int run = number % b->seeds.count, seed = b->seeds.first + run, pair = number / b->seeds.count;
    const int k = b->tasks[pair % b->task_count], method = b->methods[pair / b->task_count];
    instance *a = make_instance(tasks[k], (uint64_t)seed * 1000003 + (uint64_t)k);
    const bdc_config config = config_for(a, method, seed, b->samples);
    double figures[FIGURES] = {0};
    run_study(a, &config, method, figures);
    for (int f = 0; f < FIGURES; f++) b->figures[f][method][k][run] = figures[f];
    free(a);
}

static void average_tasks(benchmark *b) {
    for (int f = 0; f < FIGURES; f++)
        for (int method = 0; method < METHODS; method++)
            for (int k = 0; k < b->task_count; k++)
                for (int run = 0; run < b->seeds.count; run++)
                    b->figures[f][method][TASKS][run] += b->figures[f][method][b->tasks[k]][run] / b->task_count;
}

/* A row for each method that has the figure. After the first, each ends in its paired difference from the first. */
static void print_table(const benchmark *b, int figure, const char *title) {
    const int of_answer = figure == ANSWER_SCORE || figure == PERCENT_HELD, decimals = figure == PERCENT_HELD ? 0 : 2;
    int first = -1;
    for (int m = 0; m < b->method_count; m++) {
        const int method = b->methods[m];
        if (of_answer && !asks_the_question(method)) continue;
        if (first < 0) {
            first = method;
            printf("\n%s\n%10s", title, "");
            for (int k = 0; k < b->task_count; k++) printf("%10s", tasks[b->tasks[k]]->name);
            printf("%10s\n", "all");
        }
        const double *means = b->figures[figure][method][TASKS];
        const average all = stats_average(means, b->seeds.count);
        const average difference = stats_paired(means, b->figures[figure][first][TASKS], b->seeds.count);
        printf("  %-8s", method_names[method]);
        for (int k = 0; k < b->task_count; k++)
            printf("%10.*f", decimals, stats_average(b->figures[figure][method][b->tasks[k]], b->seeds.count).mean);
        printf("%10.*f +- %.*f", decimals, all.mean, decimals, all.error);
        if (method != first) printf("  (%+.*f +- %.*f)", decimals, difference.mean, decimals, difference.error);
        putchar('\n');
    }
}

int main(int argc, char **argv) {
    static benchmark b;
    const options given = options_read(argc, argv, usage);
    b.seeds = option_seeds(given, "12");
    if (b.seeds.count > MOST_SEEDS) fail("--seeds", "too many");
    option_numbers("--samples", option_text(given, "--samples", "0"), 0, OPTION_LARGEST, &b.samples, 1);
    for (int k = 0; k < TASKS; k++)
        if (option_has(given, "--task", tasks[k]->name)) b.tasks[b.task_count++] = k;
    for (int method = 0; method < METHODS; method++)
        if (method == OTHER_SAMPLES ? b.samples > 0 : option_has(given, "--methods", method_names[method]))
            b.methods[b.method_count++] = method;
    if (b.task_count == 0 || b.method_count == 0) fail("usage", usage);

    jobs_run("runs", b.method_count * b.task_count * b.seeds.count, run_job, &b);
    average_tasks(&b);
    printf(
        "A score is a mean of log10(error), so lower is better. Each +- is a standard error, and in brackets is the\n"
        "difference from the first row (seeds: %d).\n",
        b.seeds.count);
    print_table(&b, READINGS_SCORE, "The readings' score, with the question put to bdc_predict's mean");
    print_table(&b, ANSWER_SCORE, "The score of bdc_answer's mean");
    print_table(&b, PERCENT_HELD, "The percentage of its numbers that are within two deviations of the truth");
    print_table(&b, SECONDS, "The seconds of CPU that a run's asks take");
    return 0;
}
