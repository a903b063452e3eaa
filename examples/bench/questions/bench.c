#include "bench.h"
#include "../../common/jobs.h"

typedef struct {
    const settings *settings;
    trial *run;
    void *context;
    scores *out;
} batch;

static void run_trial(int number, void *context) {
    const batch *b = context;
    int method = number / b->settings->seeds, seed = number % b->settings->seeds;
    b->out->of[method][seed] = b->run(method, b->settings->first_seed + seed, b->context);
}

void run_trials(const settings *s, int methods, trial *run, void *context, scores *out) {
    jobs_run("  runs", methods * s->seeds, run_trial, &(batch){s, run, context, out});
}

average print_scores(const settings *s, const char *label, const double *values) {
    average score = stats_average(values, s->seeds);
    printf("  %-52s %7.3f +- %.3f\n", label, score.mean, score.error);
    return score;
}

void print_goal(const settings *s, const char *goal, average margin) {
    const char *verdict = margin.mean >= 0 ? "met" : "MISSED";
    const char *doubt = s->seeds < 8                           ? ", on too few seeds to tell"
                        : fabs(margin.mean) < 2 * margin.error ? ", but a tie"
                                                               : "";
    printf("  goal: %s: %s%s (margin %+.3g +- %.2g)\n", goal, verdict, doubt, margin.mean, margin.error);
}

void print_at_most(const settings *s, const char *goal, const double *a, double factor, const double *b) {
    double limits[MOST_SEEDS] = {0};
    for (int i = 0; i < s->seeds; i++) limits[i] = factor * b[i];
    print_goal(s, goal, stats_paired(limits, a, s->seeds));
}

static int readable(const char *path) {
    FILE *file = fopen(path, "rb");
    return file && fclose(file) == 0;
}

static map load_map(const char *name, const char *path) {
    map m = {name, terrain_load(path), 0, 0};
    const int side = m.ground.image.columns;
    double *heights = terrain_grid(&m.ground, NULL, side);
    const average height = stats_average(heights, side * side);
    m.mean = height.mean, m.deviation = height.error * side;
    free(heights);
    return m;
}

int load_maps(const settings *s, map *maps) {
    static const char *const names[MOST_MAPS] = {"grand_canyon", "jacksboro", "st_helens", "yosemite"};
    int count = 0;
    for (int k = 0; k < MOST_MAPS && !(s->quick && count > 0); k++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/terrain/%s.pgm", s->data, names[k]);
        if (!readable(path)) snprintf(path, sizeof path, "examples/terrain/%s.pgm", names[k]);
        if (!readable(path)) {
            printf("  %s: skipped, as it is not in %s/terrain\n", names[k], s->data);
            continue;
        }
        maps[count++] = load_map(names[k], path);
    }
    return count;
}

void free_maps(map *maps, int count) {
    for (int k = 0; k < count; k++) terrain_free(&maps[k].ground);
}

static double height_at(void *shape, const double *x) {
    const map *m = shape;
    return (terrain_at(&m->ground, x[0], x[1]) - m->mean) / m->deviation;
}

field map_field(map *m) { return (field){height_at, m}; }
