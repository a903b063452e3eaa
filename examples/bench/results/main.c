/* The benchmark of several results, limits, pass or fail, held axes and mixtures. */
#include "../options.h"
#include "results.h"

static const char usage[] = "bench-results [--data FOLDER] [--seeds 30] [--first 0] "
                            "[--task limits,fronts,reactions,heater,eye,solar,mixture]";

static const struct {
    const char *name, *title;
    void (*run)(const settings *s);
} tasks[] = {
    {"limits", "the score on four problems under limits", bench_limits},
    {"fronts", "the score on four fronts", bench_fronts},
    {"reactions", "the share of a table's hypervolume that is missing after 40 rows", bench_reactions},
    {"heater", "40 trials of a PID loop that may overshoot by a degree", bench_heater},
    {"eye", "the median margin of the point chosen after 40 tests of a memory's eye", bench_eye},
    {"solar", "the median percentage of a shaded module's energy that is harvested in 300 ticks", bench_solar},
    {"mixture", "six shares in steps of 0.5 that total 100, from 70 readings", bench_mixture},
};

int main(int argc, char **argv) {
    const options given = options_read(argc, argv, usage);
    const seed_range seeds = option_seeds(given, "30");
    const settings s = {seeds.count, seeds.first, option_text(given, "--data", "."), 0};
    int done = 0;
    if (s.seeds > MOST_SEEDS) fail("--seeds", "too many");
    for (int k = 0; k < COUNT(tasks); k++) {
        if (!option_has(given, "--task", tasks[k].name)) continue;
        if (done++ == 0) puts("Each +- is a standard error. A margin within two of them is a tie.");
        printf("\n%s: %s (seeds: %d)\n", tasks[k].name, tasks[k].title, s.seeds);
        tasks[k].run(&s);
    }
    if (done == 0) fail("usage", usage);
    return 0;
}
