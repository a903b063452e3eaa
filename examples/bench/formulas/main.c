/* The benchmark of the user's own formula. */
#include "../options.h"
#include "formulas.h"

static const char usage[] =
    "bench-formulas [--seeds 100] [--first 0] [--task null,threshold,forced,preference,resonance]";

static const struct {
    const char *name, *title;
    void (*run)(const settings *s);
} tasks[] = {
    {"null", "what is left of a carrier leak after 12 readings, in dB", bench_null},
    {"threshold", "the error of a hearing threshold after 25 answers of yes or no, in dB", bench_threshold},
    {"forced", "the error of a hearing threshold after 50 choices between two intervals, in dB", bench_forced_choice},
    {"preference", "the dislike of a hearing aid's gains after 40 comparisons, in dB", bench_preference},
    {"resonance", "the error of a centre after 40 readings, in % of the half-width", bench_resonance},
};

int main(int argc, char **argv) {
    const options given = options_read(argc, argv, usage);
    const seed_range seeds = option_seeds(given, "100");
    const settings s = {.seeds = seeds.count, .first_seed = seeds.first};
    int done = 0;
    if (s.seeds > MOST_SEEDS) fail("--seeds", "too many");
    for (int k = 0; k < COUNT(tasks); k++) {
        if (!option_has(given, "--task", tasks[k].name)) continue;
        if (done++ == 0) puts("Medians, with standard errors, and the share of runs that are out of specification.");
        printf("\n%s: %s (seeds: %d)\n", tasks[k].name, tasks[k].title, s.seeds);
        tasks[k].run(&s);
    }
    if (done == 0) fail("usage", usage);
    return 0;
}
