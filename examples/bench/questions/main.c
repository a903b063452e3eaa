/* The benchmark of other questions and other sensors. Every study has the default settings. */
#include <string.h>
#include "bench.h"

static const struct {
    const char *name, *title;
    void (*run)(const settings *s);
    int seeds, quick_seeds;
} tasks[] = {
    {"crossing", "where a curve first crosses a level, from 15 readings", bench_crossing, 128, 4},
    {"zoom", "a narrow peak, from 30 readings", bench_zoom, 256, 4},
    {"contour", "the highest quarter of a map, from 60 points", bench_contour, 32, 1},
    {"prices", "a map on a budget; the seeds take the maps in turn", bench_prices, 64, 1},
    {"lines", "a phantom, from 60 lines", bench_lines, 32, 1},
    {"crystal", "a crystal's error over temperature, from 9 readings", bench_crystal, 40, 4},
    {"calibration", "bdc_answer's uncertainty", bench_calibration, 200, 2},
};

static void usage(void) {
    fail(
        "usage",
        "bench-questions DATA [all|quick|crossing|zoom|contour|prices|lines|crystal|calibration] [SEEDS] [FIRST_SEED]");
}

static int number_between(const char *text, int least, int most) {
    char *end = NULL;
    long number = strtol(text, &end, 10);
    if (end == text || *end || number < least || number > most) usage();
    return (int)number;
}

int main(int argc, char **argv) {
    const char *wanted = argc > 2 ? argv[2] : "all";
    int quick = strcmp(wanted, "quick") == 0, done = 0;
    if (argc < 2 || argc > 5) usage();
    for (int k = 0; k < COUNT(tasks); k++) {
        if (!quick && strcmp(wanted, "all") != 0 && strcmp(wanted, tasks[k].name) != 0) continue;
        settings s = {quick ? tasks[k].quick_seeds : tasks[k].seeds, 1, argv[1], quick};
        if (argc > 3) s.seeds = number_between(argv[3], 1, MOST_SEEDS);
        if (argc > 4) s.first_seed = number_between(argv[4], 0, 1000000000);
        if (done++ == 0) puts("Each +- is a standard error. A margin within two of them is a tie.");
        printf("\n%s: %s (seeds: %d)\n", tasks[k].name, tasks[k].title, s.seeds);
        tasks[k].run(&s);
    }
    if (done == 0) usage();
    return 0;
}
