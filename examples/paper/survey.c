/* Runs the paper's Algorithm 1, our defaults and the two baselines, and scores each reading by R^2. */
#define _POSIX_C_SOURCE 200809L
#include "../common/clock.h"
#include "../common/jobs.h"
#include "../common/rng.h"
#include "survey.h"

enum { SCORING_POINTS = 400 };
const int checkpoints[CHECKPOINTS] = {10, 20, 35};

typedef struct {
    const survey_plan *plan;
    const curve *f;
    bdc_config config;
    bdc_study *study;
    bdc_probe probes[WIDTHS];
    double mesh[2 * PLANE_MESH * PLANE_MESH];
    int mesh_count;
    rng random;
} surveyor;

static int keeps_to_narrowest(survey_method method) { return method == BY_NARROWEST || method == BY_PAPER_NARROWEST; }

static void configure(surveyor *s, survey_method method) {
    static const bdc_axis unit = {.upper = 1};
    const terrain *map = s->plan->map;
    for (int k = 0; k < WIDTHS; k++) s->probes[k] = (bdc_probe){.shape = s->plan->shape, .size = s->plan->widths[k]};
    s->config = (bdc_config){.axes = map ? map->axes : &unit,
                             .dim = map ? 2 : 1,
                             .capacity = s->plan->readings,
                             .goal = BDC_ESTIMATE,
                             .seed = s->random.state,
                             .probes = s->probes,
                             .probe_count = keeps_to_narrowest(method) ? 1 : WIDTHS,
                             .edge = map ? BDC_EDGE_REFLECT : BDC_EDGE_CLAMP};
    s->mesh_count = fill_mesh(s->config.axes, s->config.dim, s->mesh);
    if (method >= BY_PAPER) follow_the_paper(&s->config, s->mesh, s->mesh_count, s->plan->samples);
    if (method >= BY_PAPER_HALF) s->config.exponent = method == BY_PAPER_HALF ? 0.5 : 1.5;
}

static void find_largest_variance(const surveyor *s, const bdc_probe *probe, double *x) {
    double largest = -1, deviation;
    for (int i = 0; i < s->mesh_count; i++) {
        const double *point = s->mesh + i * s->config.dim;
        must(bdc_predict_probe(s->study, point, probe, NULL, &deviation));
        if (deviation <= largest) continue;
        largest = deviation;
        memcpy(x, point, (size_t)s->config.dim * sizeof *x);
    }
}

/* Slopes start with both ends' values. Otherwise the defaults pick their own start, and the rest
 * share two random places. */
static bdc_probe choose(surveyor *s, survey_method method, int reading, double *x) {
    bdc_probe probe = s->probes[rng_below(&s->random, s->config.probe_count)];
    for (int j = 0; j < s->config.dim; j++) x[j] = rng_between(&s->random, 0, s->config.axes[j].upper);
    if (reading <= 2 && s->plan->shape == BDC_PROBE_SLOPE) {
        x[0] = reading - 1;
        return (bdc_probe){.shape = BDC_PROBE_POINT};
    }
    if ((reading <= 2 && method != BY_DEFAULTS) || method == BY_RANDOM || method == BY_PAPER_RANDOM) return probe;
    if (keeps_to_narrowest(method))
        find_largest_variance(s, &probe, x);
    else
        must(bdc_ask_probe(s->study, x, &probe));
    return probe;
}

static double score_estimate(const surveyor *s, int side) {
    double truth[SCORING_POINTS], estimate[SCORING_POINTS];
    if (s->plan->map) return terrain_r2(s->plan->map, s->study, side);
    for (int i = 0; i < SCORING_POINTS; i++) {
        double x = (i + 0.5) / SCORING_POINTS;
        truth[i] = curve_at(s->f, x);
        must(bdc_predict(s->study, &x, &estimate[i], NULL));
    }
    return stats_r2(truth, estimate, SCORING_POINTS);
}

static void run_method(survey *all, survey_method method, int run) {
    surveyor s = {.plan = &all->plan, .f = &all->curves[run], .random = {(uint64_t)(all->first_seed + run)}};
    series *r2 = &all->r2[method];
    double began = thread_seconds();
    configure(&s, method);
    void *memory = must_init(&s.study, &s.config);
    for (int reading = 1; reading <= s.plan->readings; reading++) {
        double x[2] = {0, 0};
        bdc_probe probe = choose(&s, method, reading, x);
        double y = s.plan->map ? terrain_read(s.plan->map, x, &probe) : curve_read(s.f, x[0], &probe);
        must(bdc_tell_probe(s.study, x, &probe, y));
        r2->at[reading][run] = score_estimate(&s, all->scoring_side);
        for (int k = 0; k < WIDTHS; k++) all->chose[method][run][reading] += s.plan->widths[k] < probe.size;
    }
    for (int k = 0; k < CHECKPOINTS; k++) r2->score[run] += r2->at[checkpoints[k]][run] / CHECKPOINTS;
    all->seconds[method][run] = thread_seconds() - began;
    free(memory);
}

static void run_job(int job, void *context) {
    survey *all = context;
    if (all->r2[job % SURVEY_METHODS].runs)
        run_method(all, (survey_method)(job % SURVEY_METHODS), job / SURVEY_METHODS);
}

survey *survey_run(const survey_plan *plan, const options *chosen) {
    static const char *const labels[SURVEY_METHODS][2] = {{"defaults", PLOT_RED},
                                                          {"random", PLOT_ORANGE},
                                                          {"narrowest", PLOT_PINK},
                                                          {"paper's procedure", PLOT_BLUE},
                                                          {"random, paper's model", PLOT_GREY},
                                                          {"narrowest, paper's model", PLOT_INK},
                                                          {"paper's, exponent 0.5", PLOT_SKY},
                                                          {"paper's, exponent 1.5", PLOT_GREEN}};
    survey *all = must_allocate(1, sizeof *all);
    all->plan = *plan;
    all->runs = count_runs(chosen, plan->runs);
    all->plan.samples = count_samples(chosen, plan->samples);
    all->scoring_side = chosen->quick ? 16 : 40;
    all->first_seed = chosen->first_seed;
    all->curves = curves_draw(all->first_seed, all->runs);
    int methods = chosen->defaults_only ? BY_PAPER : plan->exponents ? SURVEY_METHODS : BY_PAPER_HALF;
    for (int m = 0; m < methods; m++) {
        series *r2 = &all->r2[m];
        r2->name = labels[m][0], r2->colour = labels[m][1], r2->runs = all->runs;
        r2->style = m == BY_DEFAULTS || m == BY_PAPER || m >= BY_PAPER_HALF ? PLOT_SOLID : PLOT_DASHED;
    }
    jobs_run(plan->name, SURVEY_METHODS * all->runs, run_job, all);
    free(all->curves);
    all->curves = NULL;
    return all;
}
