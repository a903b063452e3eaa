/* Runs the paper's Algorithm 2, our defaults and the baselines, and notes the regret after each reading. */
#include "../common/jobs.h"
#include "../common/rng.h"
#include "search.h"

typedef struct {
    const search *all;
    series *regret;
    int run, readings;
    double best;
} searcher;

static double take_reading(searcher *s, const double *x) {
    const problem *benchmark = s->all->benchmark;
    const curve *f = &s->all->curves[s->run];
    double y = benchmark ? -benchmark->f(x, 2) : curve_at(f, x[0]);
    s->best = fmax(s->best, y);
    double regret = (benchmark ? -benchmark->minimum : f->highest) - s->best;
    s->regret->at[++s->readings][s->run] = regret;
    if (s->readings >= (benchmark ? 4 : 2)) s->regret->score[s->run] += regret;
    return y;
}

static double read_for_brent(double x, void *context) { return take_reading(context, &x); }

/* Every method but Brent's starts from the same two random points. */
static void search_with_study(searcher *s, search_method method) {
    const problem *benchmark = s->all->benchmark;
    const int dim = benchmark ? 2 : 1;
    bdc_axis axes[2] = {{.upper = 1}};
    for (int j = 0; benchmark && j < dim; j++)
        axes[j] = (bdc_axis){.lower = problem_bounds(benchmark, j)[0], .upper = problem_bounds(benchmark, j)[1]};
    rng random = {(uint64_t)(s->all->first_seed + s->run)};
    double mesh[2 * MOST_MESH];
    baseline rule = {.mesh = mesh, .count = fill_mesh(axes, dim, mesh), .dim = dim};
    bdc_config config = {
        .axes = axes, .dim = dim, .capacity = MOST_READINGS, .goal = BDC_MAXIMIZE, .seed = random.state};
    if (method != DEFAULTS) {
        follow_the_paper(&config, mesh, rule.count, s->all->samples);
        config.rule = method == BDC_X ? BDC_RULE_X : BDC_RULE_Y;
    }
    bdc_study *study;
    void *memory = must_init(&study, &config);
    while (s->readings < MOST_READINGS) {
        double x[2] = {0, 0};
        if (s->readings < 2 || method == RANDOM)
            for (int j = 0; j < dim; j++) x[j] = rng_between(&random, axes[j].lower, axes[j].upper);
        else if (method <= MES)
            memcpy(x, baseline_choose(&rule, method, study, s->best), (size_t)dim * sizeof *x);
        else
            must(bdc_ask(study, x));
        must(bdc_tell(study, x, take_reading(s, x)));
    }
    free(memory);
}

static void run_job(int job, void *context) {
    search *all = context;
    search_method method = (search_method)(job % SEARCH_METHODS);
    searcher s = {.all = all, .regret = &all->regret[method], .run = job / SEARCH_METHODS, .best = -HUGE_VAL};
    if (!s.regret->runs) return;
    if (method == BRENT)
        brent_maximise(read_for_brent, &s, MOST_READINGS);
    else
        search_with_study(&s, method);
}

search *search_run(const problem *benchmark, const options *chosen) {
    static const char *const labels[SEARCH_METHODS][2] = {
        {"Random", PLOT_GREY},   {"VarMax", "#8c6d31"},  {"PI", PLOT_PINK},   {"EI", PLOT_GREEN},
        {"GP-UCB", PLOT_ORANGE}, {"GP-MI", "#7b4fa3"},   {"MES", PLOT_INK},   {"BDC-y", PLOT_BLUE},
        {"BDC-X", PLOT_SKY},     {"defaults", PLOT_RED}, {"Brent", "#b5b835"}};
    search *all = must_allocate(1, sizeof *all);
    all->benchmark = benchmark;
    all->runs = count_runs(chosen, benchmark ? 64 : 256);
    all->samples = count_samples(chosen, 300);
    all->first_seed = chosen->first_seed;
    all->curves = curves_draw(all->first_seed, all->runs);
    for (int m = 0; m < (benchmark ? BRENT : SEARCH_METHODS); m++) {
        series *regret = &all->regret[m];
        regret->name = labels[m][0], regret->colour = labels[m][1];
        regret->style = m >= BDC_Y && m <= DEFAULTS ? PLOT_SOLID : PLOT_DASHED;
        regret->runs = !chosen->defaults_only || m == RANDOM || m == DEFAULTS ? all->runs : 0;
    }
    jobs_run(benchmark ? benchmark->name : "curves", SEARCH_METHODS * all->runs, run_job, all);
    free(all->curves);
    all->curves = NULL;
    return all;
}
