/* Does a smooth curve get a smooth model, and do chosen readings beat evenly spaced ones? */
#include "../../common/crystal.h"
#include "bench.h"

enum { READINGS = 9 };
enum { CHOSEN, EVEN, METHODS };
static const double goal_ppm = 1;

/* The model's worst error, in ppm, over the whole degrees. */
static double worst_error(int method, int seed, void *context) {
    static const bdc_axis axis = {.lower = CRYSTAL_COLDEST, .upper = CRYSTAL_HOTTEST};
    const bdc_config config = {
        .axes = &axis, .dim = 1, .capacity = READINGS, .goal = BDC_ESTIMATE, .seed = (uint64_t)seed};
    const crystal cut = crystal_make((uint64_t)seed);
    rng noise = {(uint64_t)seed << 32};
    bdc_study *study;
    void *memory = must_init(&study, &config);
    double worst = 0;
    (void)context;

    for (int i = 0; i < READINGS; i++) {
        double celsius = axis.lower + (axis.upper - axis.lower) * i / (READINGS - 1);
        if (method == CHOSEN) must(bdc_ask(study, &celsius));
        must(bdc_tell(study, &celsius, crystal_ppm(&cut, celsius) + CRYSTAL_NOISE * rng_normal(&noise)));
    }
    for (int degree = CRYSTAL_COLDEST; degree <= CRYSTAL_HOTTEST; degree++) {
        const double celsius = degree;
        worst = fmax(worst, fabs(field_predict(study, &celsius) - crystal_ppm(&cut, celsius)));
    }
    free(memory);
    return worst;
}

void bench_crystal(const settings *s) {
    scores errors;
    run_trials(s, METHODS, worst_error, NULL, &errors);
    const average chosen = print_scores(s, "worst error in ppm, chosen readings", errors.of[CHOSEN]);
    print_scores(s, "worst error in ppm, an even grid", errors.of[EVEN]);
    print_goal(s, "at most 1 ppm", (average){goal_ppm - chosen.mean, chosen.error});
    print_at_most(s, "no worse than an even grid", errors.of[CHOSEN], 1, errors.of[EVEN]);
}
