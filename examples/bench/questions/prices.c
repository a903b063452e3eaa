/* Three disks, under three price lists that each favour a different one. Can a study tell which? */
#include "bench.h"

enum { DISKS = 3, CHOOSING = DISKS, METHODS }; /* the first methods each use one disk alone */
enum { MOST_READINGS = 80 };
static const double radii[DISKS] = {0.02, 0.08, 0.2};

typedef struct {
    double costs[DISKS], noises[DISKS], budget;
} price_list;

static const price_list lists[] = {
    {{1.5, 1.25, 1}, {0.05, 0.8, 0.8}, 60}, {{4, 2, 1}, {0.05, 0.05, 0.4}, 80}, {{12, 6, 1}, {0.05, 0.05, 0.05}, 60}};

typedef struct {
    map maps[MOST_MAPS];
    int map_count;
    const price_list *list;
} problem;

static double survey_r2(int method, int seed, void *context) {
    problem *p = context;
    bdc_probe disks[DISKS];
    for (int k = 0; k < DISKS; k++)
        disks[k] =
            (bdc_probe){BDC_PROBE_DISK, .size = radii[k], .cost = p->list->costs[k], .noise = p->list->noises[k]};
    const field ground = map_field(p->maps + seed % p->map_count);
    rng random = {(uint64_t)seed};
    bdc_study *study;
    bdc_config config = unit_config(2, BDC_ESTIMATE, MOST_READINGS, seed);
    config.probes = method == CHOOSING ? disks : disks + method;
    config.probe_count = method == CHOOSING ? DISKS : 1;
    void *memory = must_init(&study, &config);
    field_survey(ground, study, p->list->budget, &random);
    double r2 = field_r2(ground, field_estimate(study));
    free(memory);
    return r2;
}

static void bench_list(const settings *s, problem *p) {
    scores r2;
    int best = 0;
    run_trials(s, METHODS, survey_r2, p, &r2);
    for (int k = 0; k < DISKS; k++) {
        char label[80];
        snprintf(label, sizeof label, "R2, radius %g alone, at cost %g and noise %g", radii[k], p->list->costs[k],
                 p->list->noises[k]);
        if (print_scores(s, label, r2.of[k]).mean > stats_average(r2.of[best], s->seeds).mean) best = k;
    }
    print_scores(s, "R2, choosing among them", r2.of[CHOOSING]);
    average lead = stats_paired(r2.of[CHOOSING], r2.of[best], s->seeds);
    print_goal(s, "within 0.02 of the best alone", (average){lead.mean + 0.02, lead.error});
}

void bench_prices(const settings *s) {
    problem p;
    p.map_count = load_maps(s, p.maps);
    for (p.list = lists; p.map_count > 0 && p.list < lists + (s->quick ? 1 : COUNT(lists)); p.list++) bench_list(s, &p);
    free_maps(p.maps, p.map_count);
}
